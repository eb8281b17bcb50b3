"""Plans from another system, and plans that a user has written in."""

import openpyxl
import pytest

import dockopt
from dockopt import Assignment, Plan

SCENARIO = """
domain = "airport"
date_order = "mdy"
towing = { cost = 1 }
[tables]
gates = [{ gate = "A1" }, { gate = "A2" }]
legs = [
    { flight = "Q1", tail = "ZA", direction = "A", time = "03/04/2026 09:00" },
    { flight = "Q2", tail = "ZA", direction = "D", time = "03/04/2026 10:00" },
    { flight = "Q1", tail = "ZA", direction = "A", time = "04/03/2026 09:00" },
    { flight = "Q2", tail = "ZA", direction = "D", time = "04/03/2026 19:00" },
]
"""
EXPORT = """FLT;DAY;POS;STATE
Q001;03/04/2026;a1;ok
Q002;03/04/2026;a1;ok
Q001;04/03/2026;a1;ok
Q002;04/03/2026;a2;ok
Q009;04/03/2026;a2;cancelled
"""
COLUMNS = {"flight": "FLT", "gate": "POS", "date": "DAY"}


@pytest.fixture
def problem(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.toml").write_text(SCENARIO)
    (tmp_path / "export.csv").write_text(EXPORT)
    return dockopt.load_problem("s.toml")


@pytest.mark.parametrize("more", [{"where": {"state": "ok"}}, {"bad_rows": "skip"}])
def test_legs_by_their_numbers_and_dates(problem, more):
    plan = dockopt.load_plan({"file": "export.csv", "columns": COLUMNS, **more}, problem)
    assert [plan[visit.id].door for visit in problem.visits] == ["A1", "A1", "A1", "A2"]
    assert dockopt.check(problem, plan).valid


def test_a_number_that_comes_back_needs_its_day(problem):
    with pytest.raises(dockopt.InputError, match="'Q1' could be Q1/Q2 03-04 09:00, Q1/Q2 04-03"):
        dockopt.load_plan({"data": [{"flight": "Q1", "gate": "A1"}]}, problem)


def test_starts_follow_the_scenarios_date_order(problem):
    rows = [{"flight": "Q1", "gate": "A2", "start": "03/04/2026 09:00"}]
    (row,) = dockopt.load_plan({"data": rows}, problem).assignments
    assert row == Assignment("Q1/Q2 03-04 09:00", "A2", 540, 600)


def test_every_command_takes_the_settings(problem, tmp_path, cli):
    assert "--column NAME=HEADER" in cli("check", "s.toml", "export.csv").err
    (tmp_path / "theirs.toml").write_text(
        'file = "export.csv"\nwhere.state = "ok"\n'
        'columns = { flight = "FLT", gate = "POS", date = "DAY" }'
    )
    assert "Tows: 1" in cli("check", "s.toml", "theirs.toml").out
    (tmp_path / "export.csv").write_text(EXPORT[: EXPORT.index("Q009")])
    flags = [f"--column={ours}={theirs}" for ours, theirs in COLUMNS.items()]
    assert cli("check", "s.toml", "export.csv", *flags)[::2] == (0, "")
    assert cli("explain", "s.toml", "export.csv", problem.visits[0].id, *flags).status == 0


def plan_at(door, *visits):
    return Plan([Assignment(visit, door, 0, 5) for visit in visits])


def test_notes_in_a_csv_stay_with_their_visits(tmp_path, caplog):
    path = tmp_path / "plan.csv"
    path.write_text("Remarks;visit;door;start;end;delay\n'=late;V;A;0;5;0\nice;W;A;0;5;0\n")
    dockopt.save_plan(plan_at("B", "W", "X", "V"), path)
    assert path.read_text().splitlines() == [
        "visit,door,start,end,delay,Remarks",
        "W,B,0,5,,ice",
        "X,B,0,5,,",
        "V,B,0,5,,'=late",
    ]
    assert (len(list(tmp_path.iterdir())), caplog.text) == (1, "")
    dockopt.save_plan(plan_at("B", "V"), path)
    assert "ice" in (tmp_path / "plan.before-1.csv").read_text()
    assert "plan.before-1.csv" in caplog.text


def test_an_edited_workbook_is_carried_over_and_kept_once(tmp_path, caplog):
    path = tmp_path / "plan.xlsx"
    for _ in range(2):
        dockopt.save_plan(plan_at("A", "V", "W"), path)
    book = openpyxl.load_workbook(path)
    book["Plan"]["G1"], book["Plan"]["G3"] = "Remarks", "ice"
    book.create_sheet("Handover")["B2"] = 17
    book.save(path)
    edited = path.read_bytes()
    for _ in range(2):
        dockopt.save_plan(plan_at("B", "W", "V"), path)
    book = openpyxl.load_workbook(path)
    assert [cell.value for cell in book["Plan"]["F"]] == ["Remarks", "ice", None]
    assert book["Handover"]["B2"].value == 17
    assert [copy.read_bytes() for copy in tmp_path.glob("*before*")] == [edited]
    assert "Remarks, Handover" in caplog.text
