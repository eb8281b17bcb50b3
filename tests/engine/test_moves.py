"""Moves that the search needs, each on its own and with no uphill step to hide behind."""

import attrs
import numpy as np

import dockopt
from dockopt import Cost, Door, Precedence, Problem, Visit
from dockopt.engine.blueprint import Blueprint
from dockopt.engine.engine import Engine
from dockopt.plugin import Schedule
from dockopt.registry.costing import build_objective
from dockopt.registry.plugins import Registry
from dockopt.solvers.anneal.kernel import Heat, anneal
from tests.engine.test_incremental import shipped_moves


def descended(problem, rows, *moves):
    objective = build_objective(problem, Registry())
    engine = Engine(Blueprint(objective), shipped_moves(problem, moves))
    assert engine.load(Schedule.from_assignments(problem, rows))
    engine.run(anneal, Heat(), 2000)
    return engine.cost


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
    assert descended(problem, rows, "eject") == 10


def test_a_chain_rotates_three_visits_where_no_two_can_trade():
    """Each may use its own door and the next, which saves 1."""
    doors = "ABC"
    visits = [Visit(f"V{k}", 0, 5, 5, doors=[doors[k], doors[k - 2]]) for k in range(3)]
    problem = Problem(list(map(Door, doors)), visits, [Cost("placement", costs=np.eye(3))])
    rows = [dockopt.Assignment(visit.id, visit.doors[0], 0) for visit in visits]
    assert descended(problem, rows, "insert", "exchange", "eject", "interval_exchange") == 3
    assert descended(problem, rows, "ejection_chain") == 0


def test_a_truck_advances_with_the_one_that_it_waits_for():
    """Alone, either delays another truck for too little. Together they let Out start at 10."""
    visits = [
        Visit(name, 0, 40, 10, delay_cost=rate, doors=[door])
        for name, door, rate in [("P", "A", 1), ("In", "A", 0), ("Q", "B", 1), ("Out", "B", 5)]
    ]
    visits[2] = attrs.evolve(visits[2], earliest_start=9)
    problem = Problem([Door("A"), Door("B")], visits, precedences=[Precedence("In", "Out")])
    rows = list(map(dockopt.Assignment, ["P", "In", "Q", "Out"], "AABB", [0, 10, 10, 20]))
    assert descended(problem, rows, "shift", "reorder") == 5 * 20
    assert descended(problem, rows, "advance") == 5 * 10 + 10 + 11
