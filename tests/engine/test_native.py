"""The parts that reach below Numba's decorators, which a new Numba could break unseen."""

import importlib
import logging
import sys

import numpy as np
import pytest
from numba import njit
from numba.core import caching

from dockopt.engine.native import jit
from dockopt.engine.proposal import empty_proposal


def test_python_and_compiled_code_draw_the_same_numbers():
    def draws(proposal):
        return [proposal.draw(1000) + proposal.chance(0.5) for _ in range(2000)]

    plain = draws(empty_proposal(1, -7))
    assert njit(draws)(empty_proposal(1, -7)) == plain
    assert np.mean(plain) == pytest.approx(500, rel=0.05)


@pytest.fixture
def package(tmp_path, monkeypatch):
    """Imports afresh a package whose entry calls a kernel in another file."""
    folder = tmp_path / "cached"
    folder.mkdir()
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    imports = "from dockopt.engine.native.jit import entry, kernel\n"
    caller = "from cached.inner import answer\n@entry\ndef ask():\n    return answer()\n"
    (folder / "__init__.py").write_text(imports + caller)

    def load(answer):
        (folder / "inner.py").write_text(f"{imports}@kernel\ndef answer():\n    return {answer}\n")
        jit._digest.cache_clear()
        jit._say_once.cache_clear()
        for name in ("cached", "cached.inner"):
            sys.modules.pop(name, None)
        return importlib.import_module("cached").ask

    return load


def test_the_disk_cache_is_used_until_a_callee_changes(package):
    assert package(1)() == 1
    again = package(1)
    assert (again(), sum(again.stats.cache_hits.values())) == (1, 1)
    assert package(2)() == 2


def test_it_runs_where_no_folder_is_writable(package, monkeypatch, caplog):
    def refuse(_):
        raise PermissionError

    monkeypatch.setattr(caching._CacheLocator, "ensure_cache_path", refuse)
    with caplog.at_level(logging.WARNING, "dockopt"):
        assert package(3)() == 3
    assert "NUMBA_CACHE_DIR" in caplog.text
