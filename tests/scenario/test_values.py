"""Each way to write a value gives the right one, and an ambiguous one names its setting."""

import pytest

from dockopt.tables import Column
from tests.scenario.reading import errors, scenario_with, values

STAY = [Column("start", "time"), Column("end", "time", after="start")]


@pytest.mark.parametrize(
    "written",
    [
        "2026-03-14T21:05:00",
        "14/03/2026 21:05",
        "3/14/26 9:05 PM",
        "14.03.2026 21.05",
        "14MAR26 2105",
        "Sat, 14 March 2026 21h05",
        "March 14, 2026 9:05 p.m.",
        "46095.878472",
        "202603142105",
        "2105",
        "21:5",
        "2026/3/14 21:04:59.9",
        "0.878472",
        "2026-03-14T21:05+01:00",
        "21.05",
    ],
)
def test_times(tmp_path, written):
    scenario = scenario_with(tmp_path, f"start;x\n{written};1\n", date="2026-03-14")
    ((time,),) = values(scenario, STAY[:1])
    assert scenario.clock.text(time).startswith("2026-03-14T21:05:00")


@pytest.mark.parametrize(
    "written", ["0001-01-01 00:00", "9999-12-31 23:59", "2026-02-30 10:00", "975"]
)
def test_impossible_times(tmp_path, written):
    scenario = scenario_with(tmp_path, f"start\n{written}", timezone="Asia/Tokyo")
    assert errors(scenario, STAY[:1])[0].startswith("t.csv, row 2, column start: ")


def test_day_or_month_first(tmp_path):
    content = "start,end\n03/04/2026 10:00,04/04/2026 10:00\n"
    assert "date_order" in errors(scenario_with(tmp_path, content), STAY)[0]
    assert values(scenario_with(tmp_path, content, date_order="dmy"), STAY) == [(600, 2040)]
    proven = content + "03/04/2026 10:00,13/04/2026 10:00\n"
    assert values(scenario_with(tmp_path, proven), STAY)[0] == (600, 2040)


@pytest.mark.parametrize(
    ("rows", "settings", "expected"),
    [
        ("0.30,1.30\n2.15,21.05", {}, [(30, 90), (135, 1265)]),
        ("0.25,0.5", {}, [(360, 720)]),
        ("24:30,25:10", {}, [(1470, 1510)]),
        ("2026-03-16 23:00,01:00+1", {"date": "2026-03-14"}, [(4260, 4380)]),
        ("2310,5", {}, [(1390, 1445)]),
        ("23:10,23:50\n00:20,01:00", {}, [(1390, 1430), (1460, 1500)]),
        ("23:10,23:50\n00:20,01:00", {"day_starts": "00:00"}, [(1390, 1430), (20, 60)]),
        ("03:00,05:00\n12:00,13:00", {"day_starts": "04:00"}, [(1620, 1740), (720, 780)]),
        ("00:20,01:00\n23:10,25:00", {}, [(20, 60), (1390, 1500)]),
        ("1390,1463", {"time_format": "minutes"}, [(1390, 1463)]),
    ],
)
def test_times_with_no_date(tmp_path, rows, settings, expected):
    assert values(scenario_with(tmp_path, f"start,end\n{rows}", **settings), STAY) == expected


def test_one_date_column_for_a_stay_past_midnight(tmp_path):
    content = "date,start,end\n2026-03-14,23:00,01:00\n2026-03-16,01:00,02:00\n"
    assert values(scenario_with(tmp_path, content), STAY) == [(1380, 1500), (2940, 3000)]


@pytest.mark.parametrize(("day", "minutes"), [("2026-03-29", 120), ("2026-10-25", 240)])
def test_the_clocks_change(tmp_path, day, minutes):
    content = f"start,end\n{day} 01:00,04:00\n"
    ((start, end),) = values(scenario_with(tmp_path, content, timezone="Europe/Brussels"), STAY)
    assert end - start == minutes
    unclear = scenario_with(tmp_path, content.replace("01:00", "02:30"), timezone="Europe/Brussels")
    assert "Europe/Brussels" in errors(unclear, STAY)[0]


def test_decimal_marks(tmp_path):
    columns, content = [Column("a", "number"), Column("b", "number")], "a;b\n1,234;7\n"
    assert "decimal" in errors(scenario_with(tmp_path, content), columns)[0]
    assert values(scenario_with(tmp_path, content, decimal="."), columns) == [(1234, 7)]
    assert values(scenario_with(tmp_path, "a;b\n1,234;1 000,5"), columns) == [(1.234, 1000.5)]


def test_lengths_of_time(tmp_path):
    scenario = scenario_with(tmp_path, "a\n90\n1:30\n01:30:00\n90 min\n1h30\n")
    assert values(scenario, [Column("a", "minutes")]) == [(90,)] * 5


def test_mapping_lookups_defaults_and_where(tmp_path):
    content = "No,Type,Day,At,Kind\n1,332.0,14.03.2026,8:5,x\n2,73H,14.03.2026,9:00,x\n3,,,,y\n"
    table = {
        "columns": {"name": 1, "size": "type", "start": ["Day", "At"]},
        "lookups": {"size": {"332": "E", "*": "C"}},
        "defaults": {"tags": "a; b"},
        "where": {"kind": "X"},
    }
    columns = [Column("name", "id"), Column("size"), STAY[0], Column("tags", "list")]
    found = values(scenario_with(tmp_path, content, table), columns)
    assert found == [("1", "E", 485, ("a", "b")), ("2", "C", 540, ("a", "b"))]


def test_other_columns_become_attributes(tmp_path):
    content = "start,Fuel Rate,code,Cut-off,gap\n2026-03-14 08:00,2.5,007,14/03/2026 09:00,\n"
    (row,) = scenario_with(tmp_path, content).table("t", STAY[:1])
    assert row.attributes == {"fuel_rate": 2.5, "code": "007", "cut_off": 540, "gap": None}


def test_a_misspelt_optional_column_is_pointed_out(tmp_path, caplog):
    columns = [Column("a"), Column("max_delay", "minutes", default=0)]
    assert values(scenario_with(tmp_path, "a,max_dealy\nx,5\n"), columns) == [("x", 0)]
    assert "not read as max_delay" in caplog.text
