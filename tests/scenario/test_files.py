"""However a table is saved, it must read as the clean file does, or say what is wrong."""

import io
import zipfile
from datetime import datetime

import pytest

from dockopt.tables import Column, Scenario
from tests.scenario.reading import errors, scenario_with, values, workbook

COLUMNS = [Column("name", "id"), Column("start", "time"), Column("max_load", "number", default=0)]
CLEAN = "name,start,max_load\nZürich,2026-03-14 21:00,1.5\n12,2026-03-15 00:30,1200\n"
EXPECTED = [("Zürich", 1260, 1.5), ("12", 1470, 1200)]
CELLS = [
    ["Saturday"],
    [],
    ["Name", "Start", "Max\nload"],
    ["Zürich", datetime(2026, 3, 14, 21), 1.5],
    [12, datetime(2026, 3, 15, 0, 30), 1200],
]


@pytest.mark.parametrize(
    "content",
    [
        *(
            CLEAN.encode(e)
            for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
        ),
        CLEAN.replace(",", "\t").replace("\n", "\r"),
        CLEAN.replace(",", ";").replace("1.5", "1,5").replace("1200", "1.200"),
        "sep=|\n" + CLEAN.replace(",", "|"),
        CLEAN.replace(",", "\xa0, ").replace("max_load", "MAX LOAD").replace("12\xa0", "12.0"),
        CLEAN.replace("ü", "u\u0308"),
        "Plan, Saturday\n\n" + CLEAN.replace("\n", ",\n,,,\n") + ",,,a note in the margin\n",
    ],
)
def test_text_files(tmp_path, content):
    assert values(scenario_with(tmp_path, content), COLUMNS) == EXPECTED


@pytest.mark.parametrize(("word", "encoding"), [("Шереметьево", "cp1251"), ("上海浦东机场", "gbk")])
def test_a_stated_code_page(tmp_path, word, encoding):
    scenario = scenario_with(tmp_path, f"name\n{word}\n".encode(encoding), encoding=encoding)
    assert values(scenario, COLUMNS[:1]) == [(word,)]


def test_xlsx_finds_its_sheet(tmp_path):
    assert values(scenario_with(tmp_path, workbook(CELLS), name="t.xlsx"), COLUMNS) == EXPECTED
    wrong = scenario_with(tmp_path, workbook(CELLS), {"sheet": "Days"}, "t.xlsx")
    assert errors(wrong, COLUMNS) == ("t.xlsx: unknown sheet 'Days'; did you mean 'Day'?",)


def test_xls(tmp_path):
    import xlwt

    book, file = xlwt.Workbook(), io.BytesIO()
    sheet, dated = book.add_sheet("Day"), xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm")
    for r, row in enumerate(CELLS):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell, *([dated] if isinstance(cell, datetime) else []))
    book.save(file)
    assert values(scenario_with(tmp_path, file.getvalue(), name="t.xls"), COLUMNS) == EXPECTED


def test_ods_and_frames(tmp_path):
    import pandas
    import polars

    rows = [dict(zip(CELLS[2], [str(row[0]), *row[1:]], strict=True)) for row in CELLS[3:]]
    frame = pandas.DataFrame(rows)
    frame.to_excel(tmp_path / "t.ods", index=False)
    for table in ("t.ods", rows, frame, frame.set_index("Name"), polars.DataFrame(rows)):
        assert values(Scenario({"tables": {"t": table}}, tmp_path), COLUMNS) == EXPECTED


@pytest.mark.parametrize("cell", ["#N/A", "=1+1"])
def test_a_failed_formula_is_not_a_blank(tmp_path, cell):
    (message,) = errors(scenario_with(tmp_path, workbook(CELLS, C4=cell), name="t.xlsx"), COLUMNS)
    assert message.startswith(f"t.xlsx, sheet Day, row 4, column Max load: '{cell}' is not a num")


def test_oversized_workbooks_are_refused(tmp_path, monkeypatch):
    far = scenario_with(tmp_path, workbook(CELLS, XFD1000000=1), name="t.xlsx")
    assert "stray cells" in errors(far, COLUMNS)[0]
    monkeypatch.setattr("dockopt.scenario.sheets.markup.MAX_UNPACKED_BYTES", 2**20)
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as packed:
        packed.writestr("xl/sheet.xml", bytes(2**21))
    assert "unpacks to more" in errors(scenario_with(tmp_path, file.getvalue()), COLUMNS)[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "it is empty"),
        (b"PK\x03\x04 and no more", "cannot be read as a workbook"),
        (CLEAN.replace("Zürich", '"Zürich'), "row 2: a quote opens"),
        (CLEAN.replace("1.5", "1,5"), "row 2: it has 4 cells"),
        (CLEAN.replace("start", "begin"), 'columns.start = "..."'),
        (CLEAN.replace("max_load", "Name"), "columns.name = 1 or 3"),
    ],
)
def test_broken_files(tmp_path, content, message):
    assert message in errors(scenario_with(tmp_path, content), COLUMNS)[0]


def test_all_errors_come_at_once_and_in_order(tmp_path):
    content = CLEAN + "\nA,soon,-1\n12,,x\n"
    places = [m.partition(":")[0] for m in errors(scenario_with(tmp_path, content), COLUMNS)]
    wrong = [(5, "start"), (5, "max_load"), (6, "start"), (6, "max_load"), (6, "name")]
    assert places == [f"t.csv, row {row}, column {column}" for row, column in wrong]


def test_tables_may_be_in_the_data_folder(tmp_path, monkeypatch):
    scenario = Scenario(scenario_with(tmp_path, CLEAN).settings, tmp_path / "elsewhere")
    assert "DOCKOPT_DATA" in errors(scenario, COLUMNS)[0]
    monkeypatch.setenv("DOCKOPT_DATA", str(tmp_path))
    assert values(scenario, COLUMNS) == EXPECTED
