"""Timetables as other systems export them."""

import pytest

import dockopt
from dockopt import InputError
from tests.airport.building import airport, rows

GATES = "gate / A / B"


def stays(problem):
    return [(v.id, v.earliest_start, v.duration) for v in problem.visits]


@pytest.mark.parametrize("tail", ["TBA", "t.b.d.", "unknown", "???", "XXXXX", "0", "Not assigned"])
def test_a_placeholder_joins_no_legs(tail):
    legs = f"flight,tail,direction,time / Q1,{tail},A,09:00 / W2,{tail},D,17:00"
    assert stays(airport(legs=legs, gates=GATES)) == [("Q1", 540, 45), ("W2", 960, 60)]


def test_aircraft_may_be_numbered_from_0():
    legs = "flight,tail,direction,time / Q1,0,A,09:00 / Q2,0,D,10:00 / Q3,1,D,10:00"
    assert stays(airport(legs=legs, gates=GATES)) == [("Q1/Q2", 540, 60), ("Q3", 540, 60)]


def test_a_tail_that_cannot_be_one_aircraft_is_pointed_out(caplog):
    airport(legs="flight,tail,direction,time / Q1,SOON,A,09:00 / W2,SOON,A,09:10", gates=GATES)
    assert "SOON (Q1, W2)" in caplog.text


@pytest.mark.parametrize(("counts", "total"), [((150, 150), 150), ((20, 130), 150)])
def test_code_shares_are_one_flight(counts, total, caplog):
    problem = airport(
        legs=f"flight,tail,direction,time,passengers,size / W9001,ZZ-A,A,09:00,{counts[0]},E"
        f" / Q1,zza,A,09:00,{counts[1]}, / Q2,ZZ-A,D,10:00,, / W9002,ZZ-A,D,10:00,,"
        " / R5,,D,12:00,,C",
        gates="gate,max_size,x,y / A,C,0,0 / B,E,5,0",
        transfers="from,to,passengers / W9001,R5,7",
    )
    assert stays(problem) == [("Q1/Q2", 540, 60), ("R5", 660, 60)]
    assert problem.visits[0].doors == ("B",)
    assert problem.visits[0].attributes["arriving_passengers"] == total
    assert problem.costs[0].options["transfers"] == [["Q1/Q2", "R5", 7]]
    assert "Q1 = W9001" in caplog.text


def test_code_shares_among_turns(caplog):
    flights = "flight,arrival,departure,Reg,origin / Q1,9:00,10:00,ZZA,OSL / W901,9:00,10:00,{},OSL"
    assert stays(airport(flights=flights.format("ZZA"), gates=GATES)) == [("Q1", 540, 60)]
    unknown = flights.replace("ZZA", "").format("")
    assert len(airport(flights=unknown, gates=GATES).visits) == 2
    assert "same route and time but no tail" in caplog.text


NIGHT = (
    "flight,tail,direction,date,departure,arrival / Q1,ZZA,A,2031-05-06,{},0530"
    " / Q2,ZZA,D,2031-05-07,0700,0900"
)


@pytest.mark.parametrize(
    ("left", "setting", "length", "told"),
    [
        ("2200", None, 90, "the next day"),
        ("2200", "arrival", 1530, ""),
        ("1100", None, 1530, "the same day"),
        ("1100", "departure", 90, ""),
        ("0545", "departure", 1530, ""),
    ],
)
def test_a_night_flight_lands_the_next_day(left, setting, length, told, caplog):
    given = {"legs_dated_by": setting} if setting else {}
    assert airport(legs=NIGHT.format(left), gates=GATES, **given).visits[0].duration == length
    assert told in caplog.text if told else not caplog.text


def test_a_date_in_the_arrivals_own_cell_is_kept():
    legs = "flight,direction,departure,arrival / Q1,A,2031-05-06 23:00,2031-05-06 08:30"
    problem = airport(legs=legs, gates=GATES)
    assert problem.time_text(problem.visits[0].earliest_start) == "2031-05-06T08:30:00"


def test_one_number_twice_a_day():
    flights = "flight,arrival,departure / Q,2031-05-05 00:02,07:30 / Q,2031-05-06 00:05,07:30 / Q,"
    problem = airport(flights=flights + "2031-05-06 23:55,07:30", gates=GATES)
    assert [v.id for v in problem.visits] == ["Q 05-05", "Q 05-06 00:05", "Q 05-06 23:55"]
    with pytest.raises(InputError, match=r"row 4.*also in flights, row 3, at the same time"):
        airport(flights=flights + "2031-05-06 01:00,07:30", gates=GATES)


def test_what_refers_to_a_left_out_row_goes_with_it():
    flights = "flight,arrival,departure,status,allowed_gates / X,9:00,10:00,ok,A;C / Y,9:00,11:00,"
    gates = "gate,open,part_of,x,y / A,yes,C,0,0 / B,yes,,5,0 / C,no,,0,0"
    tables = {
        "flights": {"data": rows(flights + "ok, / Z,9:00,11:00,off,"), "where": {"status": "ok"}},
        "gates": {"data": rows(gates), "where": {"open": "yes"}},
        "transfers": rows("from,to,passengers / X,Y,2 / X,Z,3"),
    }
    costs = [
        {"model": "passengers"},
        {"model": "flow", "flows": {"data": rows("from,to,amount / x,y,10 / Z,X,1")}},
        {
            "model": "preferences",
            "rules": {"data": rows("flight,gate,cost / Z,A,1 / X,C,1 / X,A,300")},
        },
    ]
    problem = dockopt.load_problem({"domain": "airport", "tables": tables, "costs": costs})
    plan = dockopt.Plan([dockopt.Assignment("X", "A", 540), dockopt.Assignment("Y", "B", 540)])
    assert problem.visits[0].doors == ("A",)
    assert dockopt.check(problem, plan).cost == 2 * 5 + 10 * 5 + 300


@pytest.mark.parametrize("matrix", ["0,1,2 / 1,0,3 / 2,3,0", "0,3 / 3,0"])
def test_a_bare_matrix_may_keep_the_row_of_a_left_out_gate(matrix):
    tables = {
        "flights": rows("flight,arrival,departure / X,9:00,10:00"),
        "gates": {"data": rows("gate,open / A,no / B,yes / C,yes"), "where": {"open": "yes"}},
        "transfers": rows("from,to,passengers / X,X,1"),
        "distances": rows(matrix),
    }
    problem = dockopt.load_problem({"domain": "airport", "tables": tables})
    assert problem.costs[0].options["distances"].tolist() == [[0, 3], [3, 0]]


def test_data_that_no_cost_reads_is_pointed_out(caplog):
    flights = "flight,arrival,departure,preferred_gates / X,9:00,10:00,A"
    airport(flights=flights, gates=GATES, transfers="from,to,bags / X,X,1")
    assert "the transfers cost nothing" in caplog.text
    airport(flights=flights, gates=GATES, costs=[{"model": "doors_used"}])
    assert "preferred_gates has no effect" in caplog.text
