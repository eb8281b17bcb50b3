"""Every other test trusts the plain evaluator, so it is held to figures worked out by hand."""

import attrs
import pytest

import dockopt
from dockopt import Assignment, Blocking, Cost, Door, Plan, Precedence, Problem, Visit
from dockopt.model.objective import Charge, Objective
from dockopt.plugin import NO_DOOR, Curve, Delay, DoorUse, IdleGap, Pairs, Schedule, TimedPair

A, B = Visit("A", 0, 100, 20), Visit("B", 0, 100, 30)
DOORS = [Door("G1"), Door("G2")]


def broken(places, a=A, b=B, doors=DOORS, **fields):
    plan = Plan([Assignment(name, *place) for name, place in zip("AB", places, strict=True)])
    return [v.rule for v in dockopt.check(Problem(doors, [a, b], **fields), plan).violations]


WAIT = {
    "precedences": [Precedence("A", "B", lag=3, travel="bus")],
    "travel_times": {"bus": [[0, 7], [50, 0]]},
}
CLOSED = {"doors": [DOORS[0], Door("G2", closures=[(40, 50)])]}


@pytest.mark.parametrize(
    ("rule", "fields", "kept", "breaking"),
    [
        ("window", {}, ("G2", 70), ("G2", 71)),
        ("window", {"b": attrs.evolve(B, earliest_start=9)}, ("G2", 9), ("G2", 8)),
        ("clash", {}, ("G1", 30), ("G1", 29)),
        ("clash", {"buffer": 5}, ("G1", 35), ("G1", 34)),
        ("clash", {"buffer": 5, "b": attrs.evolve(B, continues="A")}, ("G1", 30), ("G1", 29)),
        ("door", {"b": attrs.evolve(B, doors=["G2"])}, ("G2", 50), ("G1", 50)),
        ("pin", {"b": attrs.evolve(B, pinned_door="G2")}, ("G2", 50), ("G1", 50)),
        ("pin", {"b": attrs.evolve(B, pinned_start=50)}, ("G2", 50), ("G2", 49)),
        ("now", {"now": 10}, ("G2", 10), ("G2", 9)),
        ("closure", CLOSED, ("G2", 10), ("G2", 11)),
        ("closure", CLOSED, ("G2", 50), ("G2", 49)),
        ("blocking", {"blockings": [Blocking("G2", "G1", buffer=2)]}, ("G2", 32), ("G2", 31)),
        ("precedence", WAIT, ("G2", 40), ("G2", 39)),
        ("unassigned", {}, ("G2", 0), ()),
        ("duration", {}, ("G2", 0, 30), ("G2", 0, 31)),
    ],
)
def test_each_rule_at_its_edge(rule, fields, kept, breaking):
    """A is at G1 from 10 to 30."""
    assert broken([("G1", 10), kept], **fields) == []
    assert broken([("G1", 10), breaking], **fields) == [rule]


def test_what_the_rules_let_pass():
    assert broken([("G1", 0), ("G1", 0)], doors=[Door("G1", unlimited=True)], buffer=5) == []
    assert broken([("G1", 0), ("G2", 0)], blockings=[Blocking("G1", "G2", visits=["B"])]) == []
    assert broken([(), ("G2", 0)], a=attrs.evolve(A, unassigned_cost=1), **WAIT) == []


def test_a_visit_listed_twice_or_never_is_a_violation():
    found = dockopt.check(Problem(DOORS, [A, B]), Plan([Assignment("A", "G1", 0)] * 2))
    assert [v.rule for v in found.violations] == ["listing", "listing", "unassigned"]


def test_the_costs_of_a_problem_file():
    visits = [attrs.evolve(A, delay_cost=2), B, Visit("C", 0, 9, 1, unassigned_cost=1000)]
    flows = [["A", "B", 3], ["A", "B", 1], ["B", "A", 0.5], ["B", "B", 2], ["A", "C", 99]]
    costs = [
        Cost("flow", flows=flows, distances=[[1, 10], [100, 7]]),
        Cost("placement", name="taxi", weight=2, costs=[[1, 2], [3, 4], [5, 6]]),
        Cost("constant", name="taxi", cost=0.25),
    ]
    plan = Plan([Assignment("A", "G1", 5), Assignment("B", "G2", 0), Assignment("C")])
    found = dockopt.check(Problem(DOORS, visits, costs), plan)
    flow = 4 * 10 + 0.5 * 100 + 2 * 7
    assert found.breakdown == {"delay": 10, "unassigned": 1000, "flow": flow, "taxi": 10.25}
    assert found.cost == 1124.25


LINE, PAIR = Curve([(-100, -100), (100, 100)]), Pairs([0], [1], [2])
BY_DOORS = {"lags": [[0, 5], [9, 0]], "scales": [[0, 3], [9, 0]]}


@pytest.mark.parametrize(
    ("term", "door_of_b", "cost"),
    [
        (Delay([2, 3], [4, 50]), 1, 2 * 6),
        (Delay([2, 3], [4, 30], until=[5, 100]), 1, 2 * 1 + 3 * 15),
        (IdleGap(Curve([(0, 100), (20, 0)]), [2, 9]), 0, 2 * 25),
        (IdleGap(Curve([(0, 100), (20, 0)])), 1, 0),
        (TimedPair(PAIR, "end_to_start", LINE), 1, 2 * 15),
        (TimedPair(PAIR, "start_to_end", LINE), 1, 2 * 65),
        (TimedPair(PAIR, "start_to_start", LINE), 1, 2 * 35),
        (TimedPair(PAIR, "end_to_end", LINE), 1, 2 * 45),
        (TimedPair(PAIR, "overlap", LINE), 1, 2 * -15),
        (TimedPair(PAIR, "end_to_start", LINE, **BY_DOORS), 1, 2 * 3 * (15 - 5)),
        (TimedPair(PAIR, "end_to_start", LINE), NO_DOOR, 0),
        (DoorUse([3, 40]), 0, 3),
        (DoorUse([3, 40]), 1, 43),
    ],
)
def test_each_term(term, door_of_b, cost):
    """A is at G1 from 10 to 30, and B stays from 45 to 75."""
    objective = Objective(Problem(DOORS, [A, B]), [Charge("it", term)])
    assert objective.cost(Schedule([0, door_of_b], [10, 45])) == cost
