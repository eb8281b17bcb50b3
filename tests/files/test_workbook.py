"""The workbook that is handed out, as another program reads and edits it."""

from datetime import datetime

import attrs
import openpyxl
import pytest

import dockopt
from dockopt import Assignment, Clock, Cost, Door, Plan, Problem, Visit

PLAN = Plan(
    [
        Assignment("L in", "B", 0, 30),
        Assignment("L out", "A", 30, 60),
        Assignment("F", "B", 90, 120),
        Assignment("G"),
    ]
)


def at(hour, minute):
    return datetime(2026, 3, 4, hour, minute)


def day(**of_f):
    visits = [
        Visit("L in", 0, 30, 30, part_of="L", attributes={"tail": "=A1", "due": 0}),
        Visit("L out", 30, 60, 30, continues="L in", part_of="L", attributes={"tail": "=A1"}),
        Visit("F", 80, 200, 30, delay_cost=2, attributes=of_f),
        Visit("G", 0, 200, 30, unassigned_cost=7),
    ]
    words = {"visit_noun": "flight", "door_noun": "gate", "attributes": {"move_noun": "tow"}}
    return Problem([Door("B"), Door("A")], visits, clock=Clock(at(0, 0)), name="R&D", **words)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "plan.xlsx"


def saved(path, problem, plan=PLAN, **settings):
    dockopt.save_plan(plan, path, problem, **settings)
    book = openpyxl.load_workbook(path)
    return {sheet.title: list(sheet.values) for sheet in book if sheet.sheet_state == "visible"}


def edit(path, **cells):
    book = openpyxl.load_workbook(path)
    for place, value in cells.items():
        book["Plan"][place] = value
    book.save(path)


def test_each_sheet(path):
    sheets = saved(path, day(needs=("bus", "fuel"), seats=180))
    assert list(sheets) == ["Plan", "By gate", "Tows", "Broken rules", "Cost"]
    assert sheets["Plan"][:4] == [
        ("flight", "gate", "start", "end", "delay", "tail", "due", "needs", "seats"),
        ("L in", "B", at(0, 0), at(0, 30), 0, "=A1", at(0, 0), None, None),
        ("L out", "A", at(0, 30), at(1, 0), 0, "=A1", None, None, None),
        ("F", "B", at(1, 30), at(2, 0), 10, None, None, "bus, fuel", 180),
    ]
    by_gate = [row[:2] for row in sheets["By gate"][1:]]
    assert by_gate == [("B", "L in"), ("B", "F"), ("A", "L out"), (None, "G")]
    assert [row[:5] for row in sheets["Tows"][1:]] == [(at(0, 30), "L", "B", "A", "=A1")]
    assert sheets["Broken rules"][1:] == []
    assert sheets["Cost"][:2] == [("status", "feasible"), ("cost", 27)]


def test_every_list_is_ready_to_filter_and_print_and_holds_no_formula(path):
    saved(path, day(**{"=B2": "{=SUM(A1)}", "link": "http://a.example"}), against=Plan([]))
    book = openpyxl.load_workbook(path)
    for sheet in book.worksheets[:5]:
        assert (sheet.freeze_panes, sheet.print_title_rows) == ("B2", "$1:$1")
        assert sheet.auto_filter.ref == sheet.dimensions
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)
    assert book["Plan"].column_dimensions["C"].width > len("2026-03-04 00:00")


def test_changes_against_an_earlier_plan(path):
    rows = [Assignment("L in", "A", 0), Assignment("F", "B", 80), Assignment("Z", "A", 5)]
    sheets = saved(path, day(), against=Plan([*rows, PLAN["G"]]))
    assert [row[:6] for row in sheets["Changes"][1:]] == [
        ("L in", "gate", "A", "B", at(0, 0), at(0, 0)),
        ("F", "start", "B", "B", at(1, 20), at(1, 30)),
        ("L out", "added", None, "A", None, at(0, 30)),
        ("Z", "removed", "A", None, at(0, 5), None),
    ]


def test_solving_from_a_plan_lists_the_changes(cli, path, tmp_path):
    dockopt.save_problem(Problem([Door("A")], [Visit("V", 0, 9, 9)]), tmp_path / "day.json")
    dockopt.save_plan(Plan([Assignment("V", "gone", 0, 9)]), path)
    cli("solve", tmp_path / "day.json", "--from", path, "--out", path, "--iterations", 10)
    assert list(openpyxl.load_workbook(path)["Changes"].values)[1][:4] == ("V", "door", "gone", "A")


def test_a_broken_rule_is_listed_whatever_the_plan_claims(path):
    plan = Plan([*PLAN.assignments[:3], Assignment("G", "B", 100)], status="optimal", cost=20)
    sheets = saved(path, day(), plan)
    [broken] = dockopt.check(day(), plan).violations
    assert sheets["Broken rules"][1:] == [(broken.rule, "F, G", broken.message)]
    assert sheets["Cost"][0] == ("status", "not valid")
    bold = [cell.value for cell in openpyxl.load_workbook(path)["Plan"]["A"][1:] if cell.font.b]
    assert bold == ["F", "G"]
    assert openpyxl.load_workbook(path)["Broken rules"].row_dimensions[2].height == 2 * 15


def test_a_plan_is_saved_without_its_plugin_and_says_so(path):
    sheets = saved(path, attrs.evolve(day(), costs=[Cost("elsewhere")]))
    assert "Not every rule could be checked" in sheets["Broken rules"][1][2]


@pytest.mark.parametrize("timed", [True, False])
def test_no_column_of_the_input_is_taken_for_the_plan(path, caplog, timed):
    titles = "flight gate door stand id start end delay date day time start_date end_time overnight"
    problem = day(**dict.fromkeys(titles.split(), "2026-03-09"), Start="x", share_of_door=1)
    problem = attrs.evolve(problem, timed=timed)
    first = saved(path, problem)
    assert first == saved(path, problem)
    read = dockopt.load_plan(path, problem)
    assert [row.door for row in read.assignments] == ["B", "A", "B", None]
    assert read == PLAN or not timed
    assert not caplog.text


def test_notes_stay_and_the_inputs_columns_are_fresh(path):
    saved(path, day(remarks="old", gone=1 / 3, ok=True))
    edit(path, K1="crew", K4="blue", H2="call first")
    for _ in range(2):
        header, first, _, third, _ = saved(path, day(remarks="new"))["Plan"]
        assert header[5:] == ("tail", "due", "remarks", "remarks (edited)", "crew")
        assert (first[7:], third[7:]) == ((None, "call first", None), ("new", None, "blue"))
    edit(path, H2="then tow")
    assert saved(path, day(remarks="new"))["Plan"][1][7:] == (None, "then tow; call first", None)


def test_only_the_users_own_sheets_are_carried_over(path):
    saved(path, day())
    book = openpyxl.load_workbook(path)
    book.create_sheet("changes").append(["mine"])
    book.save(path)
    assert saved(path, day(), against=PLAN)["changes (2)"] == [("mine",)]
    names = ["Plan", "By gate", "Tows", "Broken rules", "Cost", "changes (2)"]
    assert list(saved(path, day())) == names
