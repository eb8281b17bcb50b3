"""Gaps between neighbouring stands, and the parts of a towed stay, on plans made by hand."""

import pytest

import dockopt
from dockopt import Assignment, Plan
from tests.airport.building import airport

IN_TURN = "flight,arrival,departure / F,10:00,11:00 / G,11:10,12:00"
LONG_STAY = "flight,arrival,departure / L,06:00,18:00"


def checked(problem, *gates):
    rows = zip(problem.visits, gates, strict=True)
    plan = Plan([Assignment(visit.id, gate, visit.earliest_start) for visit, gate in rows])
    return dockopt.check(problem, plan)


@pytest.mark.parametrize(("buffer", "valid"), [(10, True), (11, False)])
def test_the_buffer_holds_between_a_split_stand_and_its_part(buffer, valid):
    problem = airport(flights=IN_TURN, gates="gate,part_of / A, / AL,A / AR,A", buffer=buffer)
    assert checked(problem, "A", "AL").valid == valid
    assert checked(problem, "AR", "A").valid == valid
    assert checked(problem, "AL", "AR").valid


@pytest.mark.parametrize(("buffer", "valid"), [(10, True), (11, False)])
def test_neighbours_keep_their_own_buffer(buffer, valid):
    neighbours = f"gate,neighbour,buffer / A,B,{buffer}"
    problem = airport(flights=IN_TURN, gates="gate / A / B", neighbours=neighbours)
    assert checked(problem, "A", "B").valid == valid


@pytest.mark.parametrize(("longer_than", "parts"), [(719, 3), (720, 1)])
def test_only_a_stay_above_the_limit_may_be_towed(longer_than, parts):
    towing = {"cost": 1, "longer_than": longer_than}
    assert len(airport(flights=LONG_STAY, gates="gate / A", towing=towing).visits) == parts


def test_a_towed_stay_is_cut_after_deboarding_and_before_boarding():
    problem = airport(
        flights=LONG_STAY, gates="gate / A", towing={"cost": 1}, deboarding=20, boarding=50
    )
    times = [(visit.earliest_start, visit.latest_end) for visit in problem.visits]
    assert times == [(360, 380), (380, 1030), (1030, 1080)]


def test_arriving_and_departing_each_pay_half_of_a_stand_and_parking_nothing():
    gates = "gate,cost / A,10 / B,400 / C,60"
    problem = airport(flights=LONG_STAY, gates=gates, towing={"cost": 1})
    assert checked(problem, "A", "B", "C").breakdown["stands"] == 5 + 30


@pytest.mark.parametrize(("gates", "count"), [("ARA", 1), ("RAA", 0), ("AAR", 0)])
def test_a_towed_flight_is_at_a_contact_gate_if_both_of_its_ends_are(gates, count):
    problem = airport(flights=LONG_STAY, gates="gate,remote / A, / R,yes", towing={"cost": 1})
    assert checked(problem, *gates).figures["At contact gates"].startswith(f"{count} of 1 ")
