"""Plugins that are installed as pip would install them: a module and its metadata on the path."""

import sys
from importlib import invalidate_caches
from pathlib import Path
from textwrap import dedent

import pytest

from tests.plugins.installing import write_distribution

EXAMPLE = Path(__file__).parents[2] / "plugins" / "example"


@pytest.fixture
def install(tmp_path, monkeypatch):
    """`install(name, source)` adds the distribution dockopt-NAME 1.2, ahead of all others."""
    modules = []

    def add(name, source):
        site = tmp_path / f"site{len(modules)}"
        modules.append(write_distribution(site, name, dedent(source)))
        monkeypatch.syspath_prepend(site)
        invalidate_caches()

    yield add
    for module in modules:
        sys.modules.pop(module, None)


@pytest.fixture
def example(monkeypatch):
    """The example plugin's package, to be passed in directly."""
    monkeypatch.syspath_prepend(EXAMPLE)
    import dockopt_taxi_fuel

    return dockopt_taxi_fuel
