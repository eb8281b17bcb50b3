"""Timetables with periods, onward flights and night stops. 7 June 2027 is a Monday."""

from datetime import date

import pytest

import dockopt
from dockopt_airport.weekdays import weekdays
from tests.airport.building import airport, least, local_times, rows

GATES = "gate,cost / A,0 / B,7"
TURNS = "flight,arrival,departure,valid_from,valid_to,weekdays"
LEGS = "flight,direction,time,onward_flight"
DAYS = {
    "135": [
        "1.3.5..",
        "135",
        "1 3 5",
        "1030500",
        "1-3-5--",
        "Mon, Wed, Fri",
        "M.W.F..",
        "mo/we/fr",
    ],
    "12345": [
        "Mon-Fri",
        "1-5",
        "1111100",
        "YYYYYNN",
        "weekdays",
        "X67",
        "Monday to Friday",
        "except Sat, Sun",
    ],
    "123567": ["1-3,5-7"],
    "1567": ["Fri-Mon"],
    "1234567": ["", "daily", "1234567"],
}


@pytest.mark.parametrize(("text", "days"), [(t, d) for d, some in DAYS.items() for t in some])
def test_weekdays_as_people_write_them(text, days):
    assert weekdays(text) == set(map(int, days))


@pytest.mark.parametrize("text", ["8", "0", "0246", "often", "T", "11", "......."])
def test_what_could_mean_other_days_is_refused(text):
    with pytest.raises(dockopt.InputError, match="no days of the week"):
        weekdays(text)


def test_a_row_flies_on_its_weekdays_within_its_period():
    flights = f"{TURNS} / XA1,23:00,06:00,2027-06-08,2027-06-14,1.3...."
    problem = airport(flights=flights, gates=GATES)
    assert local_times(problem) == ["06-09 23:00 06-10 06:00", "06-14 23:00 06-15 06:00"]
    assert [(v.id, v.attributes["series"]) for v in problem.visits][1] == ("XA1 06-14", "XA1")
    week = airport(flights=flights, gates=GATES, first_day="2027-06-14", last_day="2027-06-20")
    assert [visit.id for visit in week.visits] == ["XA1 06-14"]
    with pytest.raises(dockopt.InputError, match="set only_day from 2027-06-08 to 2027-06-14"):
        airport(flights=flights, gates=GATES, only_day="2027-09-01")


@pytest.mark.parametrize(("other", "cost"), [("..3....", 7), (".2.....", 0)])
def test_only_flights_on_the_same_day_compete(other, cost):
    period = "09:00,10:00,2027-06-07,2027-06-13"
    assert least(flights=f"{TURNS} / XA1,{period},13 / XB1,{period},{other}", gates=GATES) == cost


def test_a_row_with_a_date_flies_once(caplog):
    flights = f"{TURNS},date / XA1,09:00,10:00,2027-06-07,2027-06-20,daily,2027-06-09"
    assert local_times(airport(flights=flights, gates=GATES)) == ["06-09 09:00 06-09 10:00"]
    assert "their periods are not used: XA1" in caplog.text


def test_weekdays_alone_hold_on_the_days_to_plan(caplog):
    flights = "flight,arrival,departure,weekdays / XA1,09:00,10:00,Sat"
    week = {"first_day": date(2027, 6, 7), "last_day": date(2027, 6, 13)}
    assert local_times(airport(flights=flights, gates=GATES, **week)) == ["06-12 09:00 06-12 10:00"]
    assert (
        len(airport(flights=flights.replace("weekdays", "days"), gates=GATES, **week).visits) == 1
    )
    airport(flights=flights, gates=GATES)
    assert "weekdays need valid_from" in caplog.text


@pytest.mark.parametrize(
    ("header", "times"),
    [
        ("arrival,departure", ["03-28 03:30 03-28 05:00", "03-29 02:30 03-29 05:00"]),
        ("arrival (UTC),departure (UTC)", ["03-28 04:30 03-28 07:00", "03-29 04:30 03-29 07:00"]),
    ],
)
def test_a_season_that_begins_as_the_clocks_change(header, times):
    flights = f"flight,{header},valid_from,valid_to / XA1,02:30,05:00,2027-03-28,2027-03-29"
    assert local_times(airport(flights=flights, gates=GATES, timezone="Europe/Paris")) == times


def test_closures_pins_own_times_and_transfers_recur_too():
    header, period = "flight,arrival,departure,pinned_start,max_delay,due", "2027-06-07,2027-06-26"
    flights = f"{header},valid_from,valid_to / XA1,09:00,10:00,09:10,20,10:05,{period}"
    flights += f" / XB1,11:00,12:00,,,,{period}"
    problem = airport(
        flights=flights,
        gates="gate,x,y / A,0,0 / B,9,0",
        closures="gate,from,to / A,09:00,09:30",
        transfers="from,to,passengers / XA1,XB1,5",
        costs=[{"model": "passengers"}, {"model": "tardiness", "due": "due"}],
    )
    last = problem.visits[problem.visit_index("XA1 06-26")]
    nine = last.earliest_start
    assert (last.pinned_start, last.attributes["due"]) == (nine + 10, nine + 65)
    assert (nine, nine + 30) in problem.doors[0].closures
    transfers = problem.costs[0].options["transfers"]
    assert (len(transfers), transfers[-1]) == (20, ["XA1 06-26", "XB1 06-26", 5])


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("2027-06-09,2027-06-07,", "before it begins"),
        (",2027-06-07,", "fill in valid_from"),
        ("2027-06-07,2072-06-07,", "over 400 days"),
        (",,", "neither a date nor a period"),
    ],
)
def test_a_faulty_period_names_its_row(row, words):
    flights = f"{TURNS} / XA1,09:00,10:00,2027-06-07,2027-06-08, / XB1,09:00,10:00,{row}"
    with pytest.raises(dockopt.InputError, match=f"row 3: .*{words}"):
        airport(flights=flights, gates=GATES)


@pytest.mark.parametrize(("onward", "cost"), [("xa 02", 7), ("", 0)])
def test_an_onward_flight_holds_the_gate_in_between(onward, cost):
    legs = f"{LEGS} / XA1,A,08:00,{onward} / XB1,A,10:00, / XA2,D,14:00,"
    assert least(legs=legs, gates=GATES) == cost


def test_onward_flights_and_tails_join_side_by_side(caplog):
    legs = f"{LEGS},tail / XA1,A,08:00,XA2, / XA3,A,08:30,XA2, / XA2,D,10:00,,"
    legs += " / XB1,A,11:00,,OO-A / XB2,D,12:00,,OO-A"
    assert [v.id for v in airport(legs=legs, gates=GATES).visits] == ["XA1", "XA3/XA2", "XB1/XB2"]
    assert "not joined to it: XA1 (XA2)" in caplog.text


@pytest.mark.parametrize(
    ("stop", "other", "cost"),
    [
        ("19:00,", "22:00,23:00", 7),
        (",09:00", "05:00,06:00", 7),
        ("19:00,", "05:00,06:00", 0),
    ],
)
def test_a_night_stop_holds_its_gate_to_or_from_midnight(stop, other, cost, caplog):
    flights = f"flight,arrival,departure / XA1,{stop} / XB1,{other}"
    assert least(flights=flights, gates=GATES, day_starts="00:00") == cost
    assert "to or from midnight: XA1" in caplog.text


def test_the_halves_of_a_night_are_one_turn():
    period = "2027-06-07,2027-06-08,"
    flights = f"{TURNS},aircraft / XA1,21:00,,{period},320 / XA2,,07:00,{period},320"
    flights += " / XB2,,06:00,2027-06-08,2027-06-08,,789"
    assert local_times(airport(flights=flights, gates=GATES)) == [
        "06-07 00:00 06-07 07:00",
        "06-07 21:00 06-08 07:00",
        "06-08 00:00 06-08 06:00",
        "06-08 21:00 06-09 00:00",
    ]


def test_rows_that_can_be_read_only_once():
    flights = iter(rows("flight,arrival,departure / XA1,09:00,10:00"))
    tables = {"flights": flights, "gates": rows(GATES)}
    assert len(dockopt.load_problem({"domain": "airport", "tables": tables}).visits) == 1
