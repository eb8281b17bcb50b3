"""Allowing tows changes neither what a stand takes nor the price of a plan that tows nothing."""

import pytest

import dockopt
from tests.airport.building import airport

TURN = "flight,arrival,departure,preferred_gates,zone,airline / Q1,06:00,18:00,B,east,Quill"
LEGS = "flight,tail,direction,time,zone / Q1,Z,A,06:00,east / Q2,Z,D,18:00,{}"
SOFT = [{"flight": "zone", "gate": "zone", "cost": 7}]


def table(visit, **options):
    rules = [{"flight": visit, "gate": "A", "cost": 30}]
    return [{"model": "preferences", "rules": rules, **options}]


@pytest.mark.parametrize(
    ("given", "cost"),
    [
        ({"flights": TURN, "rules": SOFT}, 107),
        ({"legs": LEGS.format("east"), "rules": SOFT}, 7),
        ({"legs": LEGS.format("west"), "rules": SOFT}, 7),
        ({"flights": TURN, "costs": table("q1")}, 30),
        ({"flights": TURN, "costs": table("QUILL", visit_key="airline")}, 30),
        ({"legs": LEGS.format("east"), "costs": table("Q2")}, 30),
    ],
)
@pytest.mark.parametrize("towing", [{}, {"towing": {"cost": 50}}])
def test_a_stay_pays_once(given, cost, towing):
    problem = airport(gates="gate,zone / A,west / B,east", **given, **towing)
    assert len(problem.visits) == (3 if towing else 1)
    plan = dockopt.Plan([dockopt.Assignment(v.id, "A", v.earliest_start) for v in problem.visits])
    assert dockopt.check(problem, plan).cost == cost


@pytest.mark.parametrize(
    ("test", "ignores", "stands"),
    [("accepts", [], ("A", "S")), ("needs", [], ("A", "S")), ("accepts", ["zone"], None)],
)
def test_a_stand_that_says_what_it_takes_binds_parking(test, ignores, stands):
    problem = airport(
        flights=TURN.replace(",B,", ",,"),
        gates="gate,zone,remote / A,east,no / R,west,yes / S,,yes",
        rules=[{"flight": "zone", "gate": "zone", "test": test}],
        towing={"cost": 1, "ignores": ignores},
    )
    assert problem.visits[1].doors == stands


@pytest.mark.parametrize("flows", [[["q1", "Q1", 3]], [{"from": "Q1", "to": "Q1", "pax": 3}]])
def test_a_flow_leaves_a_stays_first_part_and_reaches_its_last(flows):
    costs = [{"model": "flow", "flows": flows}]
    problem = airport(flights=TURN, gates="gate,x,y / B,0,0", costs=costs, towing={"cost": 1})
    assert problem.costs[0].options["flows"] == [["Q1 arrival", "Q1 departure", 3]]
