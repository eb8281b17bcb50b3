"""A plan comes back from a spreadsheet unchanged, or as the planner changed it."""

import csv
from datetime import datetime

import openpyxl
import pytest

import dockopt
from dockopt import Assignment, Clock, Door, Plan, Problem, Visit
from dockopt.analysis import load_earlier_plan

NAMES = ["=1+1", "007", "'@home", "Zürich, T1", "-5", "http://a.example"]
AUTUMN = Clock(datetime(2026, 10, 25), timezone="Europe/Brussels")


def problem_with(clock):
    visits = [Visit(name, 50 * i, 500, 40, unassigned_cost=1) for i, name in enumerate(NAMES)]
    return Problem([Door("+A"), Door("1")], visits, clock=clock, visit_noun="flight")


@pytest.mark.parametrize("clock", [None, AUTUMN, Clock(datetime(2026, 3, 4), unit=1)])
@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".XLSX", ".json"])
def test_round_trip(tmp_path, suffix, clock):
    """In autumn, these times pass twice through the hour from 02:00."""
    rows = [Assignment(name, "+A", 50 * i, 50 * i + 40) for i, name in enumerate(NAMES[:-1])]
    plan, path = Plan([*rows, Assignment(NAMES[-1])]), tmp_path / f"plan{suffix}"
    for _ in range(2):
        dockopt.save_plan(plan, path, problem_with(clock))
    assert dockopt.load_plan(path, problem_with(clock)) == plan


def test_text_stays_text(tmp_path):
    plan = Plan([Assignment(name, "+A", 0, 40) for name in NAMES])
    for name in ("plan.xlsx", "plan.csv"):
        dockopt.save_plan(plan, tmp_path / name)
        assert dockopt.load_plan(tmp_path / name) == plan
    cells = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Plan"]["A"][1:]
    assert [(c.value, c.data_type, c.hyperlink) for c in cells] == [(n, "s", None) for n in NAMES]
    rows = csv.reader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines())
    assert not any(cell.startswith(tuple("=+-@")) for row in rows for cell in row)


def night():
    visits = [
        Visit("F", 1410, 1500, 60),
        Visit("G", 1450, 1550, 60),
        Visit("L in", 0, 10, 10, part_of="L"),
        Visit("L out", 10, 20, 10, continues="L in", part_of="L"),
    ]
    clock = Clock(datetime(2026, 3, 4))
    return Problem([Door("A")], visits, clock=clock, visit_noun="flight", door_noun="gate")


@pytest.mark.parametrize(
    "content",
    [
        "Today\n\nGate;Flight;Note\na;f;x\nA;G;\nA;L;",
        "flight,gate,start,end\nF,A,23:30,00:30\nG,A,00:10,01:10\nL,A,,",
        "flight,gate,start\nF,A,04/03/2026 23:30\nG,A,05/03/2026 00:10\nL,A,",
        "flight,gate,start\nF,A,3/4/26 23:30\nG,A,0:10\nL,A,",
    ],
)
def test_a_planners_own_plan(tmp_path, content):
    (tmp_path / "mine.csv").write_text(content)
    rows = dockopt.load_plan(tmp_path / "mine.csv", night()).assignments
    assert rows == tuple(
        Assignment(v.id, "A", v.earliest_start, v.earliest_start + v.duration)
        for v in night().visits
    )


def test_mistakes_have_their_row(tmp_path):
    (tmp_path / "mine.csv").write_text("flight,gate\nX,A\nF,Z")
    with pytest.raises(dockopt.InputError, match=r"(?s)row 2: unknown flight.*row 3: unknown gate"):
        dockopt.load_plan(tmp_path / "mine.csv", night())


def test_another_table_is_never_overwritten(tmp_path):
    (tmp_path / "flights.csv").write_text("flight,arrival\nF,10:00")
    with pytest.raises(dockopt.InputError, match="no plan"):
        dockopt.save_plan(Plan([]), tmp_path / "flights.csv")
    assert (tmp_path / "flights.csv").read_text() == "flight,arrival\nF,10:00"


def test_a_start_with_no_date_is_the_first_in_a_window_of_days(tmp_path):
    problem = Problem([Door("A")], [Visit("V", 480, 480 + 4 * 1440, 60)], clock=night().clock)
    (tmp_path / "mine.csv").write_text("visit,door,start\nV,A,09:00")
    assert dockopt.load_plan(tmp_path / "mine.csv", problem)["V"] == Assignment("V", "A", 540, 600)


def test_an_earlier_plan_may_name_what_has_gone(tmp_path):
    (tmp_path / "old.csv").write_text("flight,gate,start\n'=X,a,05:00\nf,Z,23:40\nL,,\nY,,")
    assert load_earlier_plan(tmp_path / "old.csv", night()).assignments == (
        Assignment("=X", "A", 300),
        Assignment("F", "Z", 1420),
        *map(Assignment, ["L in", "L out", "Y"]),
    )
