"""Compiled code is reused while nothing that it depends on has changed, and never otherwise."""

import importlib
import logging
import os
import subprocess
import sys

import numba
import pytest

from dockopt.engine.native import cache

HEAD = "import enum, numba, numpy as np\nfrom dockopt.moves import compiled, helper\n"
IMPORTED = "from far.parts import part\n"
FACTORY = "def make(n):\n    @helper\n    def part():\n        return n\n    return part\n"
OVERLOAD = "def part(): ...\n@numba.extending.overload(part)\ndef _():\n    return lambda: ANSWER"

# The source of another package's module, how the entry imports it, and what the entry returns.
WAYS = {
    "constant": ("part = ANSWER", IMPORTED, "part"),
    "attribute": ("part = ANSWER", "import far.parts\n", "far.parts.part"),
    "array": ("part = np.array([0, ANSWER])", IMPORTED, "part[1]"),
    "enum": ("class part(enum.IntEnum):\n    A = ANSWER", IMPORTED, "part.A.value"),
    "helper": ("@helper\ndef part():\n    return ANSWER", IMPORTED, "part()"),
    "default": ("@numba.njit\ndef part(n=ANSWER):\n    return n", IMPORTED, "part()"),
    "closure": (f"{FACTORY}part = make(ANSWER)", IMPORTED, "part()"),
    "overload": (OVERLOAD, IMPORTED, "part()"),
}


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Imports afresh a script whose entry takes its answer from another package."""
    (tmp_path / "far").mkdir()
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))

    def fresh(answer, way="helper"):
        part, imports, result = WAYS[way]
        (tmp_path / "far" / "parts.py").write_text(HEAD + part.replace("ANSWER", str(answer)))
        entry = f"@compiled\ndef ask():\n    return {result}\n"
        (tmp_path / "near.py").write_text(HEAD + imports + entry)
        cache._say_once.cache_clear()
        for name in ("near", "far", "far.parts"):
            sys.modules.pop(name, None)
        importlib.invalidate_caches()
        return importlib.import_module("near").ask

    return fresh


def answer_and_hits(ask):
    return ask(), sum(ask.stats.cache_hits.values())


@pytest.mark.parametrize("way", WAYS)
def test_the_disk_cache_is_used_until_anything_in_reach_changes(load, way):
    assert [answer_and_hits(load(n, way)) for n in (1, 1, 2)] == [(1, 0), (1, 1), (2, 0)]


def test_a_constant_that_is_set_while_python_runs_reaches_a_compiled_helper(load, monkeypatch):
    monkeypatch.setitem(
        WAYS, "late", ("N = 1\n@helper\ndef part():\n    return N", *WAYS["helper"][1:])
    )
    ask = load(1, "late")
    for answer in (1, 2):
        sys.modules["far.parts"].N = answer
        cache.forget_outdated(ask)
        assert ask() == answer


def test_what_cannot_be_compared_is_compiled_each_time(load, monkeypatch, caplog):
    part = "@numba.vectorize\ndef part(x):\n    return x + ANSWER"
    monkeypatch.setitem(WAYS, "opaque", (part, IMPORTED, "part(0)"))
    assert [load(answer, "opaque")() for answer in (1, 2)] == [1, 2]
    assert "Every run compiles ask" in caplog.text


def test_a_damaged_file_only_costs_a_compilation(load, tmp_path):
    load(1)()
    [saved] = tmp_path.rglob("*.nbc")
    saved.write_bytes(saved.read_bytes()[:100])
    assert [answer_and_hits(load(1)) for _ in range(2)] == [(1, 0), (1, 1)]


def test_where_nothing_is_writable_it_loads_what_is_there_and_still_runs(load, monkeypatch, caplog):
    load(1)()
    monkeypatch.setattr(cache, "_is_writable", lambda folder: False)
    monkeypatch.setattr(cache, "_saved", lambda content, path: False)
    with caplog.at_level(logging.WARNING, "dockopt"):
        assert [answer_and_hits(load(answer)) for answer in (1, 3)] == [(1, 1), (3, 0)]
    assert "NUMBA_CACHE_DIR" in caplog.text


def test_twins_from_one_factory_that_two_processes_saved_stay_apart(tmp_path):
    factory = FACTORY.replace("helper", "compiled")
    ask = "import sys\nprint(*[part() for part in [make(int(n)) for n in sys.argv[1:]]])"
    (tmp_path / "twins.py").write_text(HEAD + factory + ask)
    for numbers in (["1"], ["2"], ["1", "2"]):
        command = [sys.executable, tmp_path / "twins.py", *numbers]
        assert subprocess.check_output(command, text=True).split() == numbers


def test_with_numba_switched_off_the_search_says_so():
    code = "import dockopt, dockopt.testing as t; dockopt.solve(t.sample_problem(), iterations=1)"
    env = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    ran = subprocess.run([sys.executable, "-c", code], env=env, capture_output=True, text=True)
    assert "InputError: NUMBA_DISABLE_JIT is set" in ran.stderr.splitlines()[-1]
