"""Units, marks for nothing, slots and whole days, and times that are typed after the tables."""

import json
from datetime import date

import pytest

import dockopt
from dockopt.scenario.times.typed import read_time
from dockopt.tables import Column, Names, Scenario
from tests.scenario.reading import errors, scenario_with, values
from tests.scenario.test_layouts import xlsx

STAY = [Column("start", "time"), Column("end", "time", after="start")]
SPAN, COST = Column("span", "number", unit="m"), Column("cost", "number", least=None)
WAIT, BOXES = Column("wait", "minutes"), Column("boxes", "number", default=7)


@pytest.mark.parametrize(
    ("column", "content", "expected"),
    [
        (SPAN, "span\n36 m\n100 ft\n12", [36, 30.48, 12]),
        (SPAN, "Span (ft)\n100\n20m", [30.48, 20]),
        (SPAN, "x;span\n;ft\n1;100", [30.48]),
        (WAIT, "wait (h)\n1.5\n0:20\n45 min", [90, 20, 45]),
        (WAIT, "wait_min\n90\n2 hours\n1 hr 30 min\n5m\n120 s", [90, 120, 90, 5, 2]),
        (COST, "x;cost\n1;€ 1.200,50\n2;3 EUR\n3;-€4\n4;5,-\n5;(6)", [1200.5, 3, -4, 5, -6]),
        (BOXES, "x,boxes\n1,12 boxes\n2,-\n3,N/A\n4,none\n5,\u2014", [12, 7, 7, 7, 7]),
    ],
)
def test_units(tmp_path, caplog, column, content, expected):
    assert [value for (value,) in values(scenario_with(tmp_path, content), [column])] == expected
    assert not caplog.text


@pytest.mark.parametrize(
    ("column", "cells"),
    [
        (SPAN, "36 kg"),
        (WAIT, "3 ft"),
        (COST, "5k"),
        (COST, "5%"),
        (COST, "€5/h"),
        (BOXES, "?"),
        (COST, "€5\n€6\n$7"),
        (BOXES, "5\n2 t"),
    ],
)
def test_a_unit_that_changes_the_meaning(tmp_path, column, cells):
    (message,) = errors(scenario_with(tmp_path, f"{column.name}\n{cells}"), [column])
    assert repr(cells.split("\n")[-1]) in message


def test_a_unit_that_nothing_converts(tmp_path, caplog):
    assert values(scenario_with(tmp_path, "boxes\n2 t\n3 t"), [BOXES]) == [(2,), (3,)]
    assert "read as it stands, in t" in caplog.text


@pytest.mark.parametrize(
    ("content", "settings", "expected"),
    [
        (xlsx([["start", "end"], [9.15, 10.5], [9.0, 11]]), {}, [(555, 650), (540, 660)]),
        ("start,end\n9.5,10.75", {"time_format": "hours"}, [(570, 645)]),
        ("start,end\n0.75,1", {}, [(1080, 1440)]),
        ("start,end\n09:00-05:00,10:00-05:00", {"timezone": "UTC"}, [(840, 900)]),
        ("start (UTC),end\n09:00,11:00", {"timezone": "Europe/Paris"}, [(600, 660)]),
    ],
    ids=range(5),
)
def test_numbers_and_offsets_as_times(tmp_path, content, settings, expected):
    assert values(scenario_with(tmp_path, content, **settings), STAY) == expected


def test_hours_with_a_fraction_are_unclear(tmp_path, caplog):
    assert "time_format" in errors(scenario_with(tmp_path, "start,end\n9.25,10.75"), STAY)[0]
    values(scenario_with(tmp_path, "start,end\n9,11"), STAY)
    assert 'time_format = "hours"' in caplog.text


@pytest.mark.parametrize(
    ("slot", "expected"),
    [
        ("08:00-09:00", (480, 540)),
        ("0800 \u2013 0930", (480, 570)),
        ("23:00-01:00", (1380, 1500)),
        ("2026-03-14 06:00-07:00", (360, 420)),
        ("1:00 to 2:30 pm", (780, 870)),
    ],
)
def test_slots(tmp_path, caplog, slot, expected):
    content, zone = f"start,x\n{slot},1", {"timezone": "Europe/Paris"}
    both = scenario_with(tmp_path, content, {"columns": {"end": "start"}}, **zone)
    assert (values(both, STAY), caplog.text) == ([expected], "")
    assert values(scenario_with(tmp_path, content, **zone), STAY[:1]) == [expected[:1]]
    assert "only the start" in caplog.text


@pytest.mark.parametrize(
    ("row", "span"),
    [
        ({"date": "2026-03-15"}, (1440, 2880)),
        ({"from": "15/03/2026", "to": "16/03/2026"}, (1440, 4320)),
        ({"from": date(2026, 3, 15), "to": date(2026, 3, 15)}, (1440, 2880)),
        ({"from": "2026-03-14 22:00", "to": date(2026, 3, 15)}, (1320, 1440)),
        ({"date": "2026-03-15", "from": "", "to": ""}, (1440, 2880)),
        ({"date": "2026-03-15", "from": "All day", "to": ""}, (1440, 2880)),
        ({"date": "2026-03-15", "from": "00:00", "to": "00:00"}, (1440, 2880)),
        ({"date": "2026-03-15", "from": "23:00", "to": "01:00"}, (2820, 2940)),
        ({"from": "2026-03-15 08:00-09:00"}, (1920, 1980)),
    ],
)
def test_closures_of_whole_days(tmp_path, row, span):
    tables = {"doors": [{"door": "A"}], "closures": [{"door": "A", **row}]}
    scenario = Scenario({"tables": tables, "date": "2026-03-14"}, tmp_path)
    found = scenario.closures(scenario.table("doors", [Column("door", "id")]), "door")
    scenario.raise_errors()
    assert found == {"A": [span]}


@pytest.mark.parametrize(
    ("row", "after"),
    [
        ("2026-03-02,02:00,23:30", 1290),
        ("2026-03-02,09:00,08:55", -5),
        ("2026-03-02,23:00,01:00", 120),
    ],
)
def test_a_time_of_the_users_own(tmp_path, row, after):
    columns = [STAY[0], Column("due", "time", after="start", early=360)]
    ((start, due),) = values(scenario_with(tmp_path, f"date,start,due\n{row}"), columns)
    own = scenario_with(tmp_path, f"date,start,due\n{row}", {"types": {"due": "time"}})
    assert due - start == after
    assert after == 1290 or own.table("t", STAY[:1]).rows[0]["due"] == due


def airport(times, **settings):
    flights = [{"flight": f"Zé{i}", "arrival": a, "departure": d} for i, (a, d) in enumerate(times)]
    tables = {"flights": flights, "gates": [{"gate": "A1"}]}
    return dockopt.load_problem({"domain": "airport", "tables": tables, **settings})


@pytest.mark.parametrize(
    ("settings", "typed", "expected"),
    [
        ({"date_order": "mdy"}, "03/04/2026 10:00", "2026-03-04T10:00"),
        ({"date_order": "dmy"}, "03/04/2026 10:00", "2026-04-03T10:00"),
        ({}, "04/03/2026 10:00", "2026-03-04T10:00"),
        ({}, "03:00", "2026-03-04T03:00"),
        ({"day_starts": "04:00"}, "03:00", "2026-03-05T03:00"),
    ],
)
def test_a_flag_follows_the_scenarios_rules(tmp_path, settings, typed, expected):
    dockopt.save_problem(
        airport([("06:00", "20:00")], date="2026-03-04", **settings), tmp_path / "p"
    )
    problem = dockopt.load_problem(tmp_path / "p")
    assert problem.clock.text(read_time(problem, typed, problem.horizon)).startswith(expected)


@pytest.mark.parametrize("zone", ["CEST", "GMT+2", "BST", "America/Atlanta", "Asia/Mumbai"])
def test_no_zone_is_suggested_for_its_looks(zone):
    with pytest.raises(dockopt.InputError, match="chief city"):
        airport([("06:00", "07:00")], timezone=zone)


def test_spellings_of_a_name():
    names = Names(["XA123", "A01", "A1", "Non-Schengen", "1-2", "12"], "name")
    written = ["xa 0123", "a01", "a1", "A001", "non schengen.", "1 - 2", "XA1230"]
    assert list(map(names.get, written)) == [
        "XA123",
        "A01",
        "A1",
        None,
        "Non-Schengen",
        "1-2",
        None,
    ]


def test_a_json_plan_may_spell_its_names_otherwise(tmp_path):
    problem = airport([("06:00", "07:00")])
    rows = [{"visit": "ZE\u03010", "door": "a1", "start": 360}]
    (tmp_path / "p.json").write_text(
        json.dumps({"format": "dockopt-plan", "version": 1, "assignments": rows})
    )
    assert dockopt.check(problem, dockopt.load_plan(tmp_path / "p.json", problem)).valid
