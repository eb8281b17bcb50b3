"""What is written reads back equal, and files of format version 1 open for ever.

Never edit the version-1 files beside this one: add new ones for a new version.
"""

import os
from pathlib import Path

import attrs
import numpy as np
import pytest

import dockopt
from dockopt.files.writing import write_bytes
from tests.generators import random_problem

HERE = Path(__file__).parent


def test_version_1_opens_whole_and_solves_to_its_plan():
    problem = dockopt.load_problem(HERE / "version-1-problem.json")
    plan = dockopt.load_plan(HERE / "version-1-plan.json", problem)
    assert plan["Ö1"] == dockopt.Assignment("Ö1", "B2", 26, 56)  # 20 + lag 2 + bus 4.
    assert problem.visits[0].attributes == {"cars": 80}
    assert dockopt.solve(problem).plan == plan


def test_every_field_survives(tmp_path):
    problem = dockopt.load_problem(HERE / "version-1-problem.json")
    plan = dockopt.load_plan(HERE / "version-1-plan.json", problem)
    dockopt.save_problem(problem, tmp_path / "problem.json")
    assert dockopt.load_problem(tmp_path / "problem.json") == problem
    for clocked in (problem, None):
        dockopt.save_plan(plan, tmp_path / "plan.json", clocked)
        assert dockopt.load_plan(tmp_path / "plan.json", clocked) == plan


@pytest.mark.parametrize("seed", range(20))
def test_random_problems_survive_with_arrays_for_options(seed, tmp_path):
    matrix = np.random.default_rng(seed).random((4, 3))
    problem = random_problem(seed)
    problem = attrs.evolve(problem, costs=[*problem.costs, dockopt.Cost("placement", costs=matrix)])
    dockopt.save_problem(problem, tmp_path / "problem.json")
    assert dockopt.load_problem(tmp_path / "problem.json") == problem


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_json_as_windows_saves_it(encoding, tmp_path):
    source = HERE / "version-1-problem.json"
    (tmp_path / "p.json").write_text(source.read_text("utf-8"), encoding, newline="\r\n")
    assert dockopt.load_problem(tmp_path / "p.json") == dockopt.load_problem(source)


def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    target = tmp_path / "plan.json"
    target.write_text("old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(dockopt.InputError, match=r"plan\.json: it cannot be written \(No space"):
        write_bytes(target, b"new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("plan.json", "old")]
