"""Another solver that reads an exported file finds the optimum of exhaustive search."""

import json
import subprocess
import sys
from collections import Counter

import pytest

import dockopt
from dockopt import Cost, Door, Problem, Visit, paper
from tests.solvers.cases import with_plain_rules

# SciPy's copy of HiGHS reads both formats. It cannot share a process with that of OR-Tools.
READER = """
import json, sys
from scipy.optimize._highspy._core import HighsModelStatus, HighsStatus, _Highs

def optimum(path):
    highs = _Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    assert highs.readModel(path) == HighsStatus.kOk
    highs.run()
    solved = highs.getModelStatus() == HighsModelStatus.kOptimal
    return highs.getObjectiveValue() if solved else None

print(json.dumps([optimum(path) for path in sys.argv[1:]]))
"""


def test_highs_solves_both_formats_to_the_optimum(tmp_path):
    odd = Visit("End\n\\ é", -50, 0, 5, delay_cost=0.1)
    precise = Problem([Door("X")], [odd], [Cost("placement", costs=[[1234567.891]])])
    files = {}
    for number, (problem, optimum) in enumerate(
        [*map(with_plain_rules, range(10)), (precise, 1234567.891)]
    ):
        for suffix in ("lp", "mps"):
            files[path := tmp_path / f"{number}.{suffix}"] = optimum
            paper.export_program(problem, path)
    printed = subprocess.check_output([sys.executable, "-c", READER, *files])
    assert json.loads(printed) == pytest.approx(list(files.values()), abs=1e-5)


def test_the_command_writes_constraints_1_to_9(cli, tmp_path):
    n, m = 5, 3
    dockopt.save_problem(paper.generate(n, m), tmp_path / "p.json")
    assert cli("export", tmp_path / "p.json", "--out", tmp_path / "p.lp").status == 0
    lines = (tmp_path / "p.lp").read_text().splitlines()
    counts = Counter(int(line[2]) for line in lines if line.startswith(" r"))
    pairs = n * (n - 1)
    expected = [n, *[pairs * m * m] * 3, n, n, pairs, pairs, pairs * m]
    assert [counts[number] for number in range(1, 10)] == expected


@pytest.mark.parametrize(
    ("door", "name", "message"),
    [
        (Door("X"), "p.txt", "end the name with .lp or .mps"),
        (Door("X", closures=[(1, 2)]), "p.lp", "cannot express the closures of door 'X'"),
        (Door("X"), "p.json", "would overwrite an input"),
    ],
)
def test_what_cannot_be_exported_is_refused(door, name, message, cli, tmp_path):
    dockopt.save_problem(Problem([door], [Visit("V", 0, 9, 1)]), tmp_path / "p.json")
    ran = cli("export", tmp_path / "p.json", "--out", tmp_path / name)
    assert (ran.status, len(list(tmp_path.iterdir()))) == (2, 1)
    assert message in ran.err
