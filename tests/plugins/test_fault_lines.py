"""An exception in a plugin shows the line of the plugin that raised it."""

import attrs
import pytest

import dockopt
from dockopt import Cost, PluginError
from dockopt.testing import sample_problem

SOURCE = """
import attrs, numpy as np
from dockopt.moves import Move, compiled, helper
from dockopt.plugin import Custom, hookimpl

def shifts(schedule):
    schedule.start[:] += 10  # custom

@attrs.frozen
class Slip:
    def terms(self, problem):
        yield Custom(shifts)

@attrs.frozen
class Faulty:
    def terms(self, problem):
        np.stack([])  # cost
    def solve(self, task):
        raise SystemExit(3)  # solver
    def load(self, scenario):
        {}["gone"]  # domain
    def prepare(self, problem):
        1 / 0  # setup

@helper
def door_before(board, visit):
    return board.door[board.continues[visit]]  # helper

def strays(board, proposal):
    if proposal.chance(0.02):
        proposal.send(0, board.door[99])  # move

@compiled
def looks_back(board, proposal):
    proposal.send(door_before(board, 3), board.door[99])

@compiled
def counts_back(board, proposal):
    proposal.send(0, board.door[-1])  # negative

MOVES = {"python": strays, "compiled": compiled(strays), "back": counts_back, "via": looks_back}
dockopt_moves = hookimpl(
    lambda: {name: Move(f) for name, f in MOVES.items()} | {"set": Move(strays, setup=Faulty)}
)
dockopt_cost_models = hookimpl(lambda: {"faulty": Faulty, "slip": Slip})
dockopt_solvers = hookimpl(lambda: {"faulty": Faulty})
dockopt_domains = hookimpl(lambda: {"faulty": Faulty()})
"""


def solve(*costs, **settings):
    problem = attrs.evolve(sample_problem(), costs=list(map(Cost, costs)))
    dockopt.solve(problem, iterations=3000, workers=1, **settings)


FAULTS = [
    ("cost", lambda: solve("faulty")),
    ("custom", lambda: solve("slip")),
    ("solver", lambda: solve(solver="faulty")),
    ("domain", lambda: dockopt.load_problem({"domain": "faulty"})),
    ("setup", lambda: solve(moves={"set": 1})),
    ("move", lambda: solve(moves={"python": 1e4})),
    ("move", lambda: solve(moves={"compiled": 1e4})),
    ("negative", lambda: solve(moves={"back": 1e4})),
    ("helper", lambda: solve(moves={"via": 1e4})),
]


@pytest.mark.parametrize(("mark", "run"), FAULTS)
def test_a_fault_shows_its_line(install, mark, run):
    install("faulty", SOURCE)
    line = SOURCE[: SOURCE.index(f"# {mark}")].count("\n") + 1
    with pytest.raises(PluginError, match=rf"dockopt_faulty\.py, line {line}\)"):
        run()


@pytest.mark.parametrize("fault", ["import absent_module", "def broken(:", "1 / 0"])
def test_so_does_one_on_import(install, cli, fault):
    install("faulty", f"import os\n{fault}\n")
    assert "dockopt_faulty.py, line 2)" in cli("plugins").err
