"""Resources, buffers, targets and pairs in the airport's words. Each optimum is plain to see."""

import pytest

from tests.airport.building import airport, least

HEADER = "flight,arrival,departure,aircraft,arriving_passengers,departing_passengers"
HEADER += ",max_delay,delay_cost"
TWO = f"{HEADER} / XA1,09:00,10:00,320,150,120,0,0 / XB1,09:00,10:00,789,90,200,20,1"


@pytest.mark.parametrize(("tugs", "cost"), [(1, 10), (2, 0)])
def test_a_push_back_waits_for_a_tug(tugs, cost):
    tables = {
        "resources": f"resource,capacity / tugs,{tugs}",
        "uses": "resource,during,before,after / tugs,departure,5,5",
    }
    assert least(flights=TWO, gates="gate / A / B", **tables) == cost


@pytest.mark.parametrize(("buses", "cost"), [(4, 0), (3, 15)])
def test_buses_by_passengers_at_remote_stands(buses, cost):
    tables = {
        "shifts": f"resource,from,to,capacity / buses,06:00,14:00,{buses}",
        "uses": "resource,amount,during,after,remote / buses,arriving_passengers/80,arrival,15,yes",
    }
    assert (
        least(flights=TWO, gates="gate,remote,cost / R1,yes,0 / R2,yes,0 / A,no,50", **tables)
        == cost
    )


@pytest.mark.parametrize(("seats", "cost"), [(320, 0), (300, 7)])
def test_two_gates_share_a_hold_room(seats, cost):
    tables = {
        "resources": f"resource,capacity,room / seats,{seats},East",
        "uses": "resource,amount,during,before / seats,departing_passengers,departure,40",
    }
    gates = "gate,room,cost / A,East,0 / B,East,0 / C,West,7"
    assert least(flights=TWO, gates=gates, **tables) == cost


@pytest.mark.parametrize(
    ("pairs", "cost"),
    [
        ("aircraft,gate,forbidden / 789,A;B,yes", 7),
        ("size,gate,cost / E,A;B,3", 3),
        ("wingspan,gate,cost / >36,A;B,3", 3),
        ("arrival,gate,cost / <09:30,A,2", 2),
    ],
)
def test_aircraft_by_stand(pairs, cost):
    assert least(flights=TWO, gates="gate,cost / A,0 / B,0 / C,7", pairs=pairs) == cost


@pytest.mark.parametrize(("row", "cost"), [("E,,20", 10), ("C,,20", 0), ("E,A,30", 20)])
def test_buffers_by_size_and_stand(row, cost):
    flights = f"{HEADER} / XB1,08:00,09:00,789,0,0,0,0 / XA1,09:10,10:00,320,0,0,30,1"
    gates = "gate,cost / A,0 / B,50"
    assert least(flights=flights, gates=gates, buffers=f"size,gate,buffer / {row}") == cost


def test_a_target_time_is_worth_a_wait():
    targets = "flight,target,edge,early_rate / XB1,10:15,departure,4"
    assert least(flights=TWO, gates="gate / A / B", targets=targets) == 15


IN_TURN = f"{HEADER} / XA1,09:00,10:00,320,150,120,0,0 / XB1,10:00,11:00,789,0,0,20,1"


@pytest.mark.parametrize(
    ("durations", "cost"),
    [
        ("gate,extra / A,0", 0),
        ("gate,extra / A,15", 15),  # XB1 waits for XA1.
        ("gate,extra / A,25", 50),  # It may not wait so long, so one takes the dear gate.
        ("aircraft,duration / 320,70", 10),
        ("aircraft,duration / 320,30", 0),
        ("flight,handling_rate,setup_time / XA1,270,5", 5),  # 270 passengers take an hour.
        ("gate,extra / A,25 / B,90", 50),
    ],
)
def test_a_turn_takes_longer_at_some_gates(durations, cost):
    assert least(flights=IN_TURN, gates="gate,cost / A,0 / B,50", durations=durations) == cost


def test_a_turn_never_ends_before_its_departure():
    problem = airport(flights=IN_TURN, gates="gate / A", durations="aircraft,duration / 320,30")
    assert problem.door_durations.tolist() == [[60], [60]]


def test_a_towed_stay_keeps_its_times_and_says_so(caplog):
    flights = "flight,arrival,departure / XA1,06:00,18:00"
    problem = airport(
        flights=flights, gates="gate / A", durations="gate,extra / A,5", towing={"cost": 1}
    )
    assert [visit.duration for visit in problem.visits] == [45, 615, 60]
    assert "keep their scheduled times: XA1" in caplog.text
