"""Rows that are left out: by `where`, as bad rows, and with the rows that they name."""

from datetime import date

import pytest

import dockopt
from dockopt.tables import Column
from tests.scenario.reading import errors, scenario_with, values

COLUMNS = [Column("name", "id"), Column("start", "time"), Column("load", "number", default=0)]
ROWS = """name,Date,start,load,Status,Active
A,13/03/2026,06:00,5,booked,yes
B,03/04/2026,12:00,"1,200.5",Cancelled,no
C,03/04/2026,18:00,,,TRUE
"""


@pytest.mark.parametrize(
    ("where", "kept"),
    [
        ({"status": {"not": "cancelled"}}, "AC"),
        ({"status": {"not": ["cancelled", ""]}}, "A"),
        ({"not": {"status": "booked", "load": 5}}, "BC"),
        ([{"name": "a"}, {"load": {">": 1000}}], "AB"),
        ({"or": [{"name": "A"}, {"name": "B"}], "active": True}, "A"),
        ({"load": {">=": 5, "<": 6}}, "A"),
        ({"start": {">": "06:00", "<=": "18:00"}}, "BC"),
        ({"start": {"<": "2026-04-03 13:00"}}, "AB"),
        ({"start": date(2026, 4, 3)}, "BC"),
        ({"Date": {"<": date(2026, 4, 1)}}, "A"),
        ({"date": "2026-04-03"}, "BC"),
    ],
)
def test_where(tmp_path, where, kept):
    found = values(scenario_with(tmp_path, ROWS, {"where": where}), COLUMNS)
    assert "".join(name for name, *_ in found) == kept


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ({"load": {"over": 1}}, "unknown test 'over'"),
        ({"state": "x"}, "unknown column 'state'"),
        ({"status": {">": 1}}, "row 2, column Status: 'booked' is not a number"),
        ({"name": "Z"}, "no row fits"),
    ],
)
def test_a_where_that_cannot_work(tmp_path, where, message):
    assert message in errors(scenario_with(tmp_path, ROWS, {"where": where}), COLUMNS)[0]


def test_a_misspelt_exception_is_pointed_out(tmp_path, caplog):
    values(scenario_with(tmp_path, ROWS, {"where": {"status": {"not": "canceled"}}}), COLUMNS)
    assert "did you mean 'Cancelled'?" in caplog.text


def cross_dock(trucks, doors=None, **settings):
    rows = [
        {"truck": name, "direction": way, "arrival": "06:00", "duration": 30} | trucks.get(name, {})
        for name, way in (("I", "in"), ("O", "out"), ("P", "out"))
    ]
    tables = {
        "trucks": {"data": rows, **trucks.get("table", {})},
        "doors": {
            "data": [{"door": d, "x": 0, "y": y} for y, d in enumerate("AB")],
            **(doors or {}),
        },
        "shipments": [{"from": "I", "to": to, "pallets": 1} for to in "OP"],
        "closures": [{"door": d, "from": "01:00", "to": "02:00"} for d in ("B", "A, B")],
    }
    return dockopt.load_problem({"domain": "freight", "tables": tables, **settings})


def test_rows_go_with_the_rows_that_they_name(caplog):
    problem = cross_dock({"table": {"where": {"truck": {"not": "P"}}}}, {"where": {"door": "A"}})
    assert [(visit.id, visit.attributes["pallets"]) for visit in problem.visits] == [
        ("I", 1),
        ("O", 1),
    ]
    assert (60, 120) in problem.doors[0].closures
    assert "shipments: left out with a row that they name: row 2" in caplog.text


def test_a_truck_does_not_go_with_its_pinned_door():
    with pytest.raises(dockopt.InputError, match="the door 'B' is left out"):
        cross_dock({"O": {"pinned_door": "B"}}, {"where": {"door": "A"}})


@pytest.mark.parametrize("fault", [{"arrival": "soon"}, {"latest_departure": "06:10"}])
def test_bad_rows_are_refused_or_skipped(caplog, fault):
    with pytest.raises(dockopt.InputError, match="trucks, row 3"):
        cross_dock({"P": fault})
    assert [visit.id for visit in cross_dock({"P": fault}, bad_rows="skip").visits] == ["I", "O"]
    assert caplog.text.count("skipped trucks, row 3") == 1


@pytest.mark.parametrize(
    "trucks",
    [{name: {"arrival": "soon"} for name in "IOP"}, {"P": {"arrival": "03/04/2026 06:00"}}],
)
def test_what_a_setting_must_mend_is_not_skipped(trucks):
    with pytest.raises(dockopt.InputError, match=r"time_format|date_order"):
        cross_dock(trucks, bad_rows="skip")


def test_the_count_of_errors_is_true():
    flights = [{"flight": f"F{n}", "arrival": "09:00", "departure": ""} for n in range(450)]
    with pytest.raises(dockopt.InputError) as caught:
        dockopt.load_problem(
            {"domain": "airport", "tables": {"flights": flights, "gates": [{"gate": 1}]}}
        )
    assert (len(caught.value.messages), caught.value.messages[-1]) == (201, "and 250 more errors")
