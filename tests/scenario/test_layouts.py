"""Sheets as people lay them out: each reads as the clean one does, or its user is told."""

import io
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest

from dockopt.tables import Column, Scenario
from tests.scenario.reading import errors, scenario_with, values

DOORS = [Column("door", "id"), Column("max_size", default=None)]
STAYS = [Column("name"), Column("start", "time"), Column("end", "time", after="start")]
PAIRS = [Column("from"), Column("to"), Column("load", "number")]


def xlsx(rows, merged=()):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for top, left, bottom, right in merged:
        book.active.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    book.save(file)
    return file.getvalue()


def xls(rows, merged=()):
    import xlwt

    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Day", cell_overwrite_ok=True)
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if cell == "#N/A":
                sheet.row(r).set_cell_error(c, "#N/A!")
            elif cell is not None:
                sheet.write(r, c, cell)
    for top, left, bottom, right in merged:
        sheet.merge(top, bottom, left, right)
    book.save(file)
    return file.getvalue()


def ods(rows, merged=()):
    from odf import opendocument, table, text

    book, file, sheet = (
        opendocument.OpenDocumentSpreadsheet(),
        io.BytesIO(),
        table.Table(name="Day"),
    )
    spans = {(t, left): (b - t + 1, r - left + 1) for t, left, b, r in merged}
    for r, row in enumerate(rows):
        sheet.addElement(line := table.TableRow())
        for c, value in enumerate(row):
            line.addElement(cell := table.TableCell())
            if value is not None:
                cell.setAttribute("valuetype", "string")
                cell.addElement(text.P(text=value))
            if value == "#N/A":
                cell.setAttribute("stringvalue", "")
                cell.setAttrNS(CALC, "value-type", "error")
            if (r, c) in spans:
                cell.setAttribute("numberrowsspanned", spans[r, c][0])
                cell.setAttribute("numbercolumnsspanned", spans[r, c][1])
    book.spreadsheet.addElement(sheet)
    book.save(file)
    return file.getvalue()


CALC = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"
KINDS = pytest.mark.parametrize("saved", [xlsx, xls, ods])


@pytest.fixture(autouse=True)
def _calc_prefix(monkeypatch):
    from odf import namespaces

    monkeypatch.setitem(namespaces.nsdict, CALC, "calcext")


@KINDS
def test_a_merged_cell_holds_for_its_rows(tmp_path, saved):
    rows = [["door", "max_size"], ["A1", "C"], ["A2", None], ["B1", None]]
    found = values(scenario_with(tmp_path, saved(rows, [(1, 1, 2, 1)])), DOORS)
    assert found == [("A1", "C"), ("A2", "C"), ("B1", None)]


@KINDS
def test_a_merged_heading_is_no_door(tmp_path, saved, caplog):
    rows = [["door", "max_size"], ["North", None], ["West", "C"], ["East", None]]
    found = values(scenario_with(tmp_path, saved(rows, [(1, 0, 1, 1)])), DOORS)
    assert found == [("West", "C"), ("East", None)]
    assert "as headings: row 2 'North'" in caplog.text


@KINDS
def test_an_error_is_no_blank(tmp_path, saved):
    columns = [DOORS[0], Column("limit", "number", default=None)]
    scenario = scenario_with(tmp_path, saved([["door", "limit"], ["A1", "#N/A"]]))
    assert "row 2, column limit: '#N/A' is not a number" in errors(scenario, columns)[0]


def test_an_error_is_not_any_other_value(tmp_path, caplog):
    table = {"lookups": {"max_size": {"*": "C"}}}
    scenario = scenario_with(tmp_path, "door,max_size\nA,#REF!\nB,7\nC,n/a\n", table)
    assert values(scenario, DOORS) == [("A", "#REF!"), ("B", "C"), ("C", None)]
    assert "'#REF!' is a failed formula" in caplog.text
    assert "'n/a' is no limit" in caplog.text


def test_a_merged_amount_is_pointed_out(tmp_path, caplog):
    rows = [["from", "to", "load"], ["A", "X", 10], [None, "Y", None]]
    scenario = scenario_with(tmp_path, xlsx(rows, [(1, 0, 2, 0), (1, 2, 2, 2)]))
    assert values(scenario, PAIRS) == [("A", "X", 10), ("A", "Y", 10)]
    assert "row 3, column load: a merged number" in caplog.text


def test_hidden_sheets_and_rows(tmp_path, caplog):
    book = openpyxl.Workbook()
    book.active.sheet_state, today = "hidden", book.create_sheet("Today")
    for row in (["door", "max_size"], ["Old", "C"]):
        book.worksheets[0].append(row)
    for row in (["door"], ["A1"], ["A2"]):
        today.append(row)
    today.row_dimensions[3].hidden, book.active = True, 1
    book.save(tmp_path / "t.xlsx")
    found = values(Scenario({"tables": {"t": "t.xlsx"}}, tmp_path), DOORS)
    assert found == [("A1", None), ("A2", None)]
    assert "Sheet (hidden)" in caplog.text
    assert "hidden rows are read too: row 3" in caplog.text


TWO_ROWS = [
    ["Name", "Start", None, "End", None],
    [None, "Date", "Time", "Date", "Time"],
    ["A", "2026-03-14", "22:00", "2026-03-16", "01:00"],
]


@pytest.mark.parametrize(
    "content",
    [
        xlsx(TWO_ROWS, [(0, 0, 1, 0), (0, 1, 0, 2), (0, 3, 0, 4)]),
        "\n".join(",".join(cell or "" for cell in row) for row in TWO_ROWS),
        "name,start,end\n,(local),yyyy-mm-dd hh:mm\nA,2026-03-14 22:00,2026-03-16 01:00",
        "name,start,end\nA,2026-03-14 22:00,2026-03-16 01:00\nname,start,end\n-,-,-\nPage 2,,",
        "name,Year,Month,Day,start,end\nA,2026,Mar,14,22:00,2026-03-16 01:00",
        "name,date,start,end\nA,46095,22:00,2026-03-16 01:00",
        "name,Date,start,Date,end\nA,2026-03-14,22:00,2026-03-16,01:00",
        "name,Day,Month,Year,start,end\nA,14,3,26,22:00,2026-03-16 01:00",
        "name,Day,start,end,End date\nA,14.3.2026,22:00,01:00,16.3.2026",
        "name,start,start time,end,end time\nA,2026-03-14,22:00,2026-03-16,01:00",
    ],
    ids=range(10),
)
def test_one_stay_in_many_layouts(tmp_path, content):
    scenario = scenario_with(tmp_path, content)
    assert values(scenario, STAYS) == [("A", 22 * 60, 49 * 60)]
    assert scenario.clock.origin == datetime(2026, 3, 14)


@pytest.mark.parametrize(
    ("header", "table"),
    [
        ("name,When,start,end", {"columns": {"date": "When"}}),
        ("name,Date,In,Out", {"columns": {"start": "In", "end": "Out"}}),
        ("name,W,In,Out", {"columns": {"start": ["W", "In"], "end": ["W", "Out"]}}),
    ],
)
def test_a_date_in_its_own_column(tmp_path, header, table):
    content = f"{header}\nA,2031-05-06,23:00,01:00\nB,2031-05-08,01:00,02:00"
    found = values(scenario_with(tmp_path, content, table), STAYS)
    assert found == [("A", 1380, 1500), ("B", 2940, 3000)]


def test_a_group_title_does_not_rename_the_users_columns(tmp_path):
    content = ",Max,Owner,\ndoor,size,Airline,Pier\nA1,C,XA,North"
    (row,) = scenario_with(tmp_path, content).table("t", DOORS)
    assert (row["max_size"], row.attributes) == ("C", {"airline": "XA", "pier": "North"})


def test_a_date_in_three_named_columns(tmp_path):
    table = {"columns": {"start": ["M", "D", "Y", "start"]}, "date_order": "mdy"}
    scenario = scenario_with(tmp_path, "name,M,D,Y,start,end\nA,3,4,2026,01:00,02:00", table)
    assert values(scenario, STAYS) == [("A", 60, 120)]
    assert scenario.clock.origin == datetime(2026, 3, 4)


@pytest.mark.parametrize("header", ["", "No,In,Out\n"])
def test_columns_by_number(tmp_path, header):
    table = {"columns": {"name": 1, "start": 2, "end": 3}}
    scenario = scenario_with(tmp_path, f"{header}A,09:00,10:00\nB,10:00,11:00", table)
    assert [name for name, *_ in values(scenario, STAYS)] == ["A", "B"]


def test_no_header(tmp_path):
    assert "there is no header" in errors(scenario_with(tmp_path, "A,09:00,10:00"), STAYS)[0]
    table = {"columns": {"door": 1, "max_size": 2}}
    assert len(values(scenario_with(tmp_path, "A1,C\nA2,E", table), DOORS)) == 2
    assert (
        len(values(scenario_with(tmp_path, "East,C\nWest,E", table | {"header_row": 0}), DOORS))
        == 2
    )


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("A1,C,1\nB1,E,2\nTotal,,3\nUpdated 2026-03-01,,", "as totals: row 4"),
        ("A1,C,1\nPier A total,,1\nB1,E,2", "as totals: row 3"),
        ("A1,C,1\nB1,E,2\nAverage,,1.5", "as totals: row 4"),
        ("A1,C,1\nB1,E,2\n,,3", "as totals: row 4"),
        ("Pier A,,\nA1,C,1\nPier B,,\nB1,E,2", "as headings: row 2 'Pier A', row 4"),
        ("A1,C,1\nB1,E,2\nNote: ask Kim,,", "as notes: row 4"),
    ],
)
def test_rows_that_are_no_doors(tmp_path, caplog, rows, said):
    found = values(scenario_with(tmp_path, f"door,max_size,cost\n{rows}"), DOORS)
    assert found == [("A1", "C"), ("B1", "E")]
    assert said in caplog.text


def test_rows_that_only_look_like_asides(tmp_path, caplog):
    found = values(scenario_with(tmp_path, "door,max_size\nA1,C\nA2,\nFar apron,"), DOORS)
    assert [door for door, _ in found] == ["A1", "A2", "Far apron"]
    assert "row 4 'Far apron'" in caplog.text
    assert "A2" not in caplog.text
    assert values(scenario_with(tmp_path, "from,to,load\nTotal,Lyon,3"), PAIRS)
    assert len(values(scenario_with(tmp_path, "door,cost\nTotal,5\nShell,7"), DOORS)) == 2
    assert values(scenario_with(tmp_path, "door,max_size\nH,no"), DOORS) == [("H", "no")]
    assert errors(scenario_with(tmp_path, "name,start,end\nA1,09:00,10:00\nA2,,"), STAYS)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("no,door,max_size\n,Pier A,\n1,A1,C\n,Pier B,\n2,B1,E", "as headings: row 2"),
        ("door\nPier A\nA1\nA2", "all else blank: row 2 'Pier A'"),
        ("door,cost,max_size\nA1,5,C\nB1,7", "row 3, column max_size: the row ends"),
        ("door\nA1\na1", "'A1' and 'a1' are read as two"),
    ],
)
def test_doubtful_doors(tmp_path, caplog, content, said):
    values(scenario_with(tmp_path, content), DOORS)
    assert said in caplog.text


def test_days_as_headings_are_refused(tmp_path):
    content = "name,start,end\nMonday,,\nA1,09:00,10:00\nTuesday,,\nA2,09:00,10:00"
    assert "row 4: the heading 'Tuesday'" in errors(scenario_with(tmp_path, content), STAYS)[0]


@pytest.mark.parametrize(
    "content",
    [
        "Sum of load,X,Y,Grand Total\nA,5,6,11\nB,-,2,2\nGrand Total,5,8,13",
        "Sum of load,Column Labels,,\nRow Labels,X,Y,Total\nA,5,6,11\nB,,2,2",
        "Week 12,,,\n,X,Y,Remarks\nA,5,6,checked\nB,0,2,",
    ],
)
def test_pivot_tables(tmp_path, content):
    found = values(scenario_with(tmp_path, content, {"matrix": "load"}), PAIRS)
    assert found == [("A", "X", 5), ("A", "Y", 6), ("B", "Y", 2)]


def test_a_matrix_with_a_label_twice(tmp_path):
    scenario = scenario_with(tmp_path, ",X,X\nA,1,2", {"matrix": "load"})
    assert "several columns are labelled 'X'" in errors(scenario, PAIRS)[0]


@pytest.mark.parametrize(
    ("end", "minutes"),
    [(date(1900, 1, 1), 1440), (datetime(1900, 1, 1, 1, 30), 1530), (timedelta(hours=49), 2940)],
)
def test_workbook_times_from_midnight_on(tmp_path, end, minutes):
    content = xlsx([["name", "start", "end"], ["A", time(23), end]])
    assert values(scenario_with(tmp_path, content), STAYS) == [("A", 1380, minutes)]


def test_workbook_dates_alone_are_pointed_out(tmp_path, caplog):
    content = xlsx([["name", "start", "end"], ["A", date(2026, 3, 14), time(9)]])
    assert values(scenario_with(tmp_path, content), STAYS) == [("A", 0, 540)]
    assert "column start: a date with no time of day" in caplog.text


@pytest.mark.parametrize(
    ("title", "cell", "said"),
    [
        ("Max aircraft", "C", "not read as max_size"),
        ("max size (ft)", "118", "not read as max_size"),
        ("Departure", "10:00", "not read as latest_departure"),
        ("ETD", "10:00", "not read as latest_departure"),
        ("Trailer", "T9", "since truck is read from 'truck'"),
        ("Service on", "2026-03-14", "set columns.date"),
        ("Colour", "red", ""),
        ("Departure city", "Lyon", ""),
    ],
)
def test_columns_that_look_like_ours(tmp_path, caplog, title, cell, said):
    columns = [
        Column("truck", aliases=["trailer"]),
        Column("arrival", "time"),
        Column("latest_departure", "time", default=None),
        DOORS[1],
    ]
    content = f"truck,arrival,{title}\nT,09:00,{cell}"
    values(scenario_with(tmp_path, content), columns)
    assert said in caplog.text if said else not caplog.text
    caplog.clear()
    values(scenario_with(tmp_path, content, {"types": {title: "text"}}), columns)
    assert not caplog.text
