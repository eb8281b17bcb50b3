"""What a saved spreadsheet holds, as other programs read it."""

import codecs
import csv
from datetime import datetime

import openpyxl
import pytest

import dockopt
from dockopt import Assignment, Clock, Door, Plan, Problem, Visit

ROWS = [Assignment("Zoë", "A", 17, 47), Assignment("left out")]
PLAN = Plan(ROWS, status="feasible", cost=64, breakdown={"delay": 14, "unassigned": 50})


def problem(clock=None):
    visits = [
        Visit("Zoë", 10, 100, 30, delay_cost=2),
        Visit("left out", 0, 9, 9, unassigned_cost=50),
    ]
    return Problem([Door("A")], visits, clock=clock)


@pytest.mark.parametrize(("unit", "delay"), [(None, "7"), (60, "7"), (300, "35"), (30, "3.5")])
def test_the_delay_counts_from_the_earliest_start_in_minutes(tmp_path, unit, delay):
    clock = unit and Clock(datetime(2026, 3, 14), unit=unit)
    dockopt.save_plan(PLAN, tmp_path / "plan.csv", problem(clock))
    with (tmp_path / "plan.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row["delay"] for row in csv.DictReader(file)] == [delay, ""]


def test_a_workbook_holds_the_plan_and_its_cost(tmp_path):
    dockopt.save_plan(PLAN, tmp_path / "plan.xlsx", problem())
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert list(book["Plan"].values)[1] == ("Zoë", "A", 17, 47, 7)
    costs = dict(book["Cost"].values)
    assert costs == {"status": "feasible", "cost": 64, "delay": 14, "unassigned": 50}


def test_a_csv_file_with_accents_has_the_mark_that_excel_needs(tmp_path):
    dockopt.save_plan(PLAN, tmp_path / "plan.csv", problem())
    assert (tmp_path / "plan.csv").read_bytes().startswith(codecs.BOM_UTF8)


def test_saving_again_keeps_the_permissions_of_the_file(tmp_path):
    path = tmp_path / "plan.json"
    dockopt.save_plan(PLAN, path)
    path.chmod(0o640)
    before = path.stat().st_mode
    dockopt.save_plan(PLAN, path)
    assert path.stat().st_mode == before


def test_an_end_that_a_planner_typed_is_read_and_checked(tmp_path):
    (tmp_path / "plan.csv").write_text("visit,door,start,end\nZoë,A,17,40\nleft out,,,", "utf-8")
    plan = dockopt.load_plan(tmp_path / "plan.csv", problem())
    assert plan["Zoë"].end == 40
    assert [broken.visits for broken in dockopt.check(problem(), plan).violations] == [("Zoë",)]
