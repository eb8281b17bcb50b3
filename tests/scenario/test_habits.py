"""What people write by habit is read as they mean it, or they are told that it is not."""

import io
from datetime import date, datetime, time

import openpyxl
import pytest
from openpyxl.styles import Font

from dockopt.tables import Column, Names
from tests.scenario.reading import errors, scenario_with, values, workbook

GATES = [Column("gate", "id"), Column("max_size", default=None)]
STAYS = [Column("flight"), Column("arrival", "time"), Column("departure", "time", after="arrival")]
HEADER = "flight,arrival,departure\n"
DAY = date(2026, 3, 14)


def stays(folder, content, table=None, **settings):
    """Each one's start, and its length in minutes."""
    scenario = scenario_with(folder, content, table, **settings)
    found = values(scenario, STAYS)
    return [(f"{scenario.clock.moment(a):%y-%m-%d %H:%M}", b - a) for _, a, b in found]


@pytest.mark.parametrize(
    ("arrival", "departure", "minutes"),
    [
        ("20h", "21 Uhr", 60),
        ("20u00", "midnight", 240),
        ("8 pm", "12 noon", 960),
        ("'20:00", "06:00 (+1d)", 600),
        ("20:00", "21:00 next day", 1500),
        ("20:00 14/03/2026", "8:30 pm 15/03/2026", 1470),
        ("Sa. 14. März 2026 20:00", "samedi 14 mars 2026 21:00", 60),
        ("14 de marzo de 2026 20:00", "14 avril 2026 20:00", 31 * 1440),
        ("14-Mar 20:00", "Mar 15 20:00", 1440),
    ],
)
def test_times_in_words(tmp_path, arrival, departure, minutes):
    content = f"{HEADER}F,{arrival},{departure}"
    assert stays(tmp_path, content, date=DAY) == [("26-03-14 20:00", minutes)]


def test_a_date_with_no_year(tmp_path):
    content = HEADER + "F,31 Dec 23:00,1 Jan 01:00"
    assert stays(tmp_path, content, date=date(2026, 12, 31)) == [("26-12-31 23:00", 120)]
    assert "has no year" in errors(scenario_with(tmp_path, content), STAYS)[0]


@pytest.mark.parametrize(
    ("content", "table"),
    [
        ("date," + HEADER + "14.03.2026,F,08:00,09:00\n,G,23:00,01:00\n15.03.2026,H,8:00,9:00", {}),
        (
            "on," + HEADER + "14.03.2026,F,08:00,09:00\n,G,23:00,01:00\n15.03.2026,H,8:00,9:00",
            {"columns": {"arrival": ["on", "arrival"], "departure": ["on", "departure"]}},
        ),
        (HEADER + "Sat 14 March 2026\nF,8:00,9:00\nG,23:00,1:00\n2026-03-15\nH,8:00,9:00", {}),
        (HEADER + "F,26-03-14 8:00,9:00\nG,26-03-14 23:00,1:00\nH,26-03-15 8:00,9:00", {}),
        (
            HEADER + "F,14.03.2026 8,9\nG,14.03.2026 23,1\nH,15.03.2026 8,9",
            {"time_format": "hours"},
        ),
        (
            "date,flight,arrival,m,departure,m\n14.03.2026,F,8:00,AM,9:00,AM\n"
            "ditto,G,11:00,p.m.,1:00,am\n15.03.2026,H,8:00,AM,9:00,AM",
            {},
        ),
    ],
)
def test_two_days_in_many_layouts(tmp_path, content, table):
    expected = [("26-03-14 08:00", 60), ("26-03-14 23:00", 120), ("26-03-15 08:00", 60)]
    assert stays(tmp_path, content, table) == expected


def test_a_day_heading_that_is_no_date_is_not_passed_over(tmp_path):
    rows = "14.03.2026\nF,8:00,9:00\n15.03.2026\nG,8:00,9:00\nMonday (holiday)\nH,8:00,9:00"
    assert "another day" in errors(scenario_with(tmp_path, HEADER + rows), STAYS)[0]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (HEADER + "F,12:30,1:15", "read as the next day's"),
        ("date," + HEADER + "2026-03-14,F,15:00,14:50", "read as the next day's"),
        (HEADER + "F,14.03.2026 8,14.03.2026 9", "read as 00:09"),
        ("All times are UTC\n" + HEADER + "F,08:00,09:00", "a title speaks of UTC"),
        (HEADER + "F,18:00,07:00\nG,06:00,22:00\nH,10:00,09:00+1", ""),
    ],
)
def test_doubtful_times(tmp_path, caplog, content, said):
    stays(tmp_path, content, timezone="Europe/Brussels", day_starts="00:00")
    assert said in caplog.text
    assert bool(said) == bool(caplog.text)


@pytest.mark.parametrize(
    "content",
    [
        "Gate *,Max. size:\nA1,C\nA2,C",
        'gate,max size\nA1,C\nA2,""""',
        "gate,A1,A2\nmax size,C,C",
        "gate,max size\nA1,C\nPage 1 of 2,14/03/2026\nA2,C\n*** End of report ***",
        "pier,gate,max size\nA,A1,C\nPier A: 1 gate\nB,A2,C",
        "<html><style>td {}</style><table><tr><td colspan=2>Gates<tr><th>max<br>size<th>gate"
        "<tr><td rowspan=2><b>C</b><td>A&#49;<tr><td>A2</table>Printed today",
    ],
)
def test_two_gates_in_many_layouts(tmp_path, content):
    assert values(scenario_with(tmp_path, content), GATES) == [("A1", "C"), ("A2", "C")]


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (
            [["pier", "gate"], ["A", "A1"], [None, "A2"], ["B", "B1"]],
            "if they mean the value above",
        ),
        ([["gate"], ["A1"], [datetime(2026, 2, 1)]], "a name such as 1-2"),
        ([["gate"], ["A1"], [3e102]], "a name such as 3E102"),
        ([["gate"], ["A1-A4"]], "read as one name"),
    ],
)
def test_doubtful_names(tmp_path, caplog, rows, said):
    values(scenario_with(tmp_path, workbook(rows)), GATES)
    assert said in caplog.text


def test_a_struck_out_row_is_pointed_out(tmp_path, caplog):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (["flight", "arrival", "departure"], *([n, time(8), time(9)] for n in "FG")):
        book.active.append(row)
    book.active["A2"].font, book.active["A3"].font = Font(strike=False), Font(strike=True)
    book.save(file)
    assert len(stays(tmp_path, file.getvalue())) == 2
    assert "struck-out rows are read too: row 3;" in caplog.text


@pytest.mark.parametrize(
    ("column", "cells", "expected"),
    [
        (Column("span", "number", unit="m"), ["100 ft 6 in", "10'0\""], [30.6324, 3.048]),
        (Column("max_span", "number", unit="m"), ["≤ 36 m", "max. 65"], [36, 65]),
        (Column("duration", "minutes"), ["45'"], [45]),
        (Column("remote", "flag"), ["☑", "☐", "✔", "✗"], [True, False, True, False]),
    ],
)
def test_marks_beside_values(tmp_path, column, cells, expected):
    content = workbook([[column.name], *([cell] for cell in cells)])
    assert values(scenario_with(tmp_path, content), [column]) == [(x,) for x in expected]


def test_a_point_that_may_mark_thousands_is_pointed_out(tmp_path, caplog):
    columns = [Column("cost", "number")]
    values(scenario_with(tmp_path, workbook([["cost"], ["1.400"], ["2.5"]])), columns)
    assert not caplog.text
    assert values(scenario_with(tmp_path, workbook([["cost"], ["1.400"]])), columns) == [(1.4,)]
    assert "'1.400' is read as a decimal" in caplog.text


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("A2-A10", "A2 A3L A10"),
        ("a1 to a2, B3", "A1 A2 B3"),
        ("A1 or B3", "A1 B3"),
        ("A1 & A2", "A1 A2"),
        ("1-3", "1-3"),
    ],
)
def test_ranges_of_names(written, expected):
    names = Names(["A1", "A2", "B3", "A3L", "A10", "A11", "1", "2", "3", "1-3"], "gate")
    assert names.find_all(written) == tuple(expected.split())


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("G,H,J,\n0,5,0,F\n2,0,0,G", [("F", "H", 5), ("G", "G", 2)]),
        ("G,H,from\n0,5,F\n0,3,G", [("F", "H", 5), ("G", "H", 3)]),
        ("1,2,index\n0,5,1\n0,0,2", [("1", "2", 5)]),
        ("from,1,2,Total\n1,0,5,5\n2,3,0,3", [("1", "2", 5), ("2", "1", 3)]),
    ],
)
def test_a_matrix_with_its_labels_last(tmp_path, content, expected):
    columns = [Column("from"), Column("to"), Column("pax", "number")]
    assert values(scenario_with(tmp_path, content, {"matrix": "pax"}), columns) == expected


def test_a_look_at_a_table_before_reading_it(tmp_path):
    scenario = scenario_with(tmp_path, HEADER + "F,08:00,-\nG,soon,09:00")
    found = scenario.gaps("t", [*STAYS, Column("size", default=None)])
    assert found == {"flight": False, "arrival": False, "departure": True}
    assert (scenario.clock, scenario.gaps("t", GATES), scenario.gaps("u", GATES)) == (None, {}, {})
    scenario.raise_errors()
