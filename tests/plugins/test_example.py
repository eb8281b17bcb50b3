"""`dockopt new-plugin` and the example. .ci/example-plugin installs it and runs its own tests."""

import attrs
import pytest

from dockopt.testing import check_move
from tests.plugins.conftest import EXAMPLE


def sources(folder):
    files = (path for path in folder.rglob("*.*") if path.is_file())
    return {
        path.relative_to(folder): path.read_bytes()
        for path in files
        if not any(part.endswith(("cache", "cache__")) for part in path.relative_to(folder).parts)
    }


def test_the_example_is_exactly_what_new_plugin_writes(cli, tmp_path):
    assert cli("new-plugin", "taxi-fuel", "--out", tmp_path).status == 0
    assert sources(tmp_path) == sources(EXAMPLE)


def test_another_name_leaves_nothing_that_would_clash_with_the_example(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cli("new-plugin", "dockopt-Noise").status == 0
    written = sources(tmp_path / "dockopt-Noise")
    assert (tmp_path / "dockopt-Noise" / "dockopt_noise" / "cost.py").exists()
    assert not any(b"taxi_fuel" in text or b"taxi-fuel" in text for text in written.values())


@pytest.mark.parametrize("name", ["../up", "2fast", "a b", "", "x" * 300, "costs", "robustness"])
def test_a_bad_name_writes_nothing(cli, tmp_path, name):
    assert cli("new-plugin", name, "--out", tmp_path / "new").status == 2
    assert not any(tmp_path.iterdir())


def test_nothing_is_overwritten(cli, tmp_path):
    (tmp_path / "README.md").write_text("mine")
    for out in (tmp_path, tmp_path / "README.md", tmp_path / "README.md" / "below"):
        assert cli("new-plugin", "noise", "--out", out).status == 2
    assert (tmp_path / "README.md").read_text() == "mine"


def test_a_move_proposes_the_same_in_python_as_compiled(example):
    [move] = example.dockopt_moves().values()
    counts = check_move(move)
    assert counts == check_move(attrs.evolve(move, propose=move.propose.py_func))
    assert counts.proposed > counts.feasible > counts.improving > 0
