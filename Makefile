# `make demo` and `make test` each build their own virtual environment.
PYTHON ?= python3
BIN = .venv/bin

.PHONY: demo test lint

demo: .venv-demo/installed
	test -d demo || .venv-demo/bin/dockopt init airport demo
	.venv-demo/bin/dockopt solve demo/scenario.toml --out demo/plan.xlsx --report demo/plan.html

test: .venv/installed
	$(BIN)/pytest -n 2 $(PYTEST_FLAGS)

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
