"""Legs become the right turns, transfers find them, and mistakes are named where they are."""

import pytest

import dockopt
from tests.airport.building import airport

GATES = {"gates": "gate / A / B", "distances": "0,1 / 1,0"}
LEGS = (
    "flight,tail,direction,time,passengers / X4,oo-a,D,14:00,4 / X1,OO-A,dep,07:00,1 / "
    "X3,OOA,A,12:00,3 / Y1,OO-B,arr,13:00,5 / Y2,,D,13:30,6"
)
DAYS = (
    "flight,date,arrival,departure / F,2026-03-14,10:00,11:00 / F,2026-03-15,10:00,11:00 / "
    "G,2026-03-15,10:30,12:00"
)


def spans(problem):
    return {visit.id: (visit.earliest_start, visit.latest_end) for visit in problem.visits}


def transfers(problem):
    return problem.costs[0].options["transfers"]


def test_legs_are_joined_by_tail():
    problem = airport(legs=LEGS, transfers="from,to,passengers / y1,X4,2 / Y1,X4,3", **GATES)
    assert spans(problem) == {
        "X1": (360, 420),
        "X3/X4": (720, 840),
        "Y2": (750, 810),
        "Y1": (780, 825),
    }
    assert transfers(problem) == [["Y1", "X3/X4", 5]]
    turn = problem.visits[1].attributes
    assert (turn["arriving_passengers"], turn["departing_passengers"]) == (3, 4)
    assert spans(airport(legs=LEGS, longest_turn=119, **GATES))["X4"] == (780, 840)


def test_a_flight_number_that_comes_back_each_day():
    moves = "from,to,passengers / F,G,2"
    with pytest.raises(dockopt.InputError, match="could be 'F 03-14' or 'F 03-15'"):
        airport(flights=DAYS, transfers=moves, **GATES)
    dated = "from,to,passengers,from_date / F,G,2,2026-03-15"
    assert transfers(airport(flights=DAYS, transfers=dated, **GATES)) == [["F 03-15", "G", 2]]
    one_day = airport(flights=DAYS, transfers=moves, only_day="2026-03-15", **GATES)
    assert transfers(one_day) == [["F", "G", 2]]


def test_a_stay_that_spans_the_day_holds_its_gate():
    flights = f"{DAYS.replace('F,2026-03-14,10:00,11:00', 'L,2026-03-14,10:00,2026-03-16 11:00')}"
    day = {"flights": flights, "only_day": "2026-03-15", **GATES}
    assert list(spans(airport(**day))) == ["L", "F", "G"]
    assert list(spans(airport(**day, all_day_stays=False))) == ["F", "G"]


def test_skipped_transfers_are_counted(caplog):
    moves = "from,to,passengers / G,G,1 / Z,G,2"
    problem = airport(flights=DAYS, transfers=moves, unknown_flights="skip", **GATES)
    assert transfers(problem) == [["G", "G", 1]]
    assert "row 3" in caplog.text


def test_every_mistake_is_named_once():
    with pytest.raises(dockopt.InputError) as caught:
        airport(
            flights="flight,arrival,departure,size,pinned_gate / F,soon,11:00,C, / G,10:00,10:00,C,"
            " / H,10:00,11:00,Q, / I,10:00,11:00,F, / J,10:00,11:00,E,A / K,10:00,11:00,C,Z"
            " / K,10:30,13:00,C,",
            gates="gate,max_size,remote / A,C, / B,E, / R,E,yes",
            distances="0,1 / 1,0",
            transfers="from,to,passengers / F,G,1 / H,X,1",
            closures="gate,from,to / Q,10:00,11:00",
        )
    places = [message.partition(":")[0] for message in caught.value.messages]
    assert sorted(places) == [
        "closures, row 2, column gate",
        "flights, row 2, column arrival",
        "flights, row 3, column departure",
        "flights, row 4, column size",
        "flights, row 5",
        "flights, row 6",
        "flights, row 7",
        "flights, row 8, column flight",
        "gates, row 4",
        "transfers, row 3, column to",
    ]
