"""Allowing tows changes neither what a stand takes nor the price of a plan that tows nothing."""

import pytest

import dockopt
from dockopt.analysis import diagnose
from tests.airport.building import airport, least, optimum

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


# Q1 stays all day, and Q2 would like its gate at noon. A remote stand costs 100, and a tow 10.
HEADER = "flight,arrival,departure"
LONG = f"{HEADER} / Q1,06:00,18:00"
NOON = f"{LONG} / Q2,12:00,13:00"
REMOTE = "gate,remote,cost / A,no,0 / R,yes,100"


def test_a_compulsory_tow_off():
    day = {"flights": LONG, "gates": REMOTE}
    assert least(**day, towing={"cost": 10, "tow_off_after": 720}) == 0
    assert least(**day, towing={"cost": 10, "tow_off_after": 719, "longer_than": 900}) == 20


def test_a_gate_s_own_limit_also_binds_a_stay_that_is_not_towed():
    gates = "gate,tow_off_after,cost / A,180,0 / B,,7"
    assert least(flights=LONG, gates=gates) == 7
    assert least(flights=LONG, gates=gates, towing={"cost": 3}) == 6
    with pytest.raises(dockopt.InputError, match="no gate suits 'Q1' by its tow_off_after"):
        airport(flights=LONG, gates="gate,tow_off_after / A,180", towing={"cost": 3})


@pytest.mark.parametrize(("only", "cost"), [("no", 0), ("yes", 20)])
def test_nobody_boards_at_a_stand_for_parking_only(only, cost):
    gates = f"gate,remote,parking_only / A,no,no / P,yes,{only}"
    assert least(flights=NOON, gates=gates, towing={"cost": 10}) == cost


@pytest.mark.parametrize(("minutes", "cost"), [(15, 20), (16, 50 + 10)])
def test_a_tow_takes_time_at_the_gate(minutes, cost):
    """With no time for the tow, Q1 arrives at the remote stand and pays half of its cost."""
    flights = f"{LONG} / Q2,07:00,08:00"
    assert least(flights=flights, gates=REMOTE, towing={"cost": 10, "minutes": minutes}) == cost


def test_a_night_stop_is_towed_once():
    flights = f"{HEADER} / Q1,18:00, / Q2,20:00,21:00"
    assert least(flights=flights, gates=REMOTE, towing={"cost": 10}) == 10


@pytest.mark.parametrize(("tugs", "cost"), [(2, 40), (1, 50 + 30), (0, 200)])
def test_two_tows_at_once_need_two_tugs(tugs, cost):
    """A stay that is remote throughout needs none."""
    flights = f"{LONG} / Q2,06:05,18:30"
    gates = "gate,unlimited,cost / A,no,0 / B,no,0 / R,yes,100"
    towing = {"cost": 10, "minutes": 15, "tow_off_after": 240, "tugs": tugs}
    problem = airport(flights=flights, gates=gates, towing=towing)
    result = dockopt.solve(problem, iterations=4000, workers=1)
    assert optimum(problem)[0] == result.cost == cost
    assert result.figures["Tugs"] == f"at most {tugs} in use during tows"


@pytest.mark.parametrize(
    ("until", "uses", "cost"), [("23:00", "", 20), ("12:00", "", 70), ("23:00", "5", 70)]
)
def test_tows_draw_on_a_resource_with_shifts_and_push_backs(until, uses, cost, caplog):
    """Without a tug at 16:45, Q1 boards where it is parked."""
    tables = {"shifts": f"resource,from,to,capacity / tugs,05:00,{until},1"}
    if uses:
        tables["uses"] = f"resource,flight,during,after / tugs,Q2,end,{uses}"
    gates = "gate,remote,cost / A,no,0 / R,yes,120 / B,no,900"
    towing = {"cost": 10, "minutes": 15, "tow_off_after": 240, "tugs": "tugs"}
    flights = f"{LONG} / Q2,16:00,16:45"
    assert least(flights=flights, gates=gates, towing=towing, **tables) == cost
    assert not caplog.text


def test_the_diagnosis_names_the_tugs():
    towing = {"cost": 10, "minutes": 15, "tow_off_after": 240, "tugs": 1}
    gates = "gate,parking_only / A,no / B,no / P1,yes / P2,yes"
    (reason,) = diagnose(airport(flights=f"{LONG} / Q2,06:05,19:00", gates=gates, towing=towing))
    assert reason.message.startswith("from 06:50 to 07:00")
    assert "need 2 of tugs for compulsory tows at once" in reason.message
