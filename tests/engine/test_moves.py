"""Moves that the search needs, each on its own and with no uphill step to hide behind."""

import dockopt
from dockopt import Cost, Door, Problem, Visit
from dockopt.engine.blueprint import Blueprint
from dockopt.engine.engine import Engine
from dockopt.engine.move import ChosenMove
from dockopt.plugin import Schedule
from dockopt.registry.costing import build_objective
from dockopt.registry.plugins import Registry
from dockopt.solvers.anneal.kernel import Heat, anneal
from dockopt_moves.catalogue import MOVES


def test_ejection_rejoins_a_towed_stay_without_ejecting_its_own_parts():
    """Parking at the gate saves 100, and sending the other visit away costs 10."""
    visits = [
        Visit("arrival", 0, 20, 20, pinned_door="gate"),
        Visit("parking", 20, 120, 100, continues="arrival"),
        Visit("departure", 120, 140, 20, continues="parking", pinned_door="gate"),
        Visit("other", 50, 80, 30),
    ]
    costs = [Cost("placement", costs=[[0, 0], [0, 100], [0, 0], [0, 10]])]
    problem = Problem([Door("gate"), Door("remote")], visits, costs, buffer=10)
    rows = [
        dockopt.Assignment(v.id, "remote" if v.id == "parking" else "gate", v.earliest_start)
        for v in visits
    ]
    objective = build_objective(problem, Registry())
    only_ejection = [ChosenMove("eject", "eject", MOVES["eject"].propose, 1)]
    engine = Engine(Blueprint(objective), only_ejection)
    assert engine.load(Schedule.from_assignments(problem, rows))
    engine.run(anneal, Heat(), 200)
    assert engine.cost == 10
