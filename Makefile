# `make demo` and `make test` each build their own virtual environment.
PYTHON ?= python3
BIN = .venv/bin

.PHONY: demo test lint

demo: .venv-demo/installed
	.venv-demo/bin/dockopt solve docs/demo.json

test: .venv/installed
	$(BIN)/pytest

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@

.venv-demo/installed: pyproject.toml
	$(PYTHON) -m venv .venv-demo
	.venv-demo/bin/pip install --quiet --editable .
	touch $@
