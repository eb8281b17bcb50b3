"""Only the doors of a standing plan matter, and nothing about it tells the time."""

import re

import pytest

import dockopt
from dockopt import Assignment, Plan
from dockopt.analysis import diagnose, explain
from dockopt.report import Report

SCENARIO = """
domain = "freight"
standing = true
[tables]
doors = [
    { door = "A", mode = "strip", capacity = 50, x = 0, y = 0 },
    { door = "B", mode = "strip", capacity = 20, x = 5, y = 0 },
    { door = "C", mode = "stack", capacity = 50, x = 0, y = 10 },
]
shipments = [{ from = "P", to = "R", pallets = 10 }, { from = "Q", to = "R", pallets = 15 }]
"""


@pytest.fixture
def problem(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.toml").write_text(SCENARIO)
    return dockopt.load_problem("s.toml")


def plan_of(doors):
    return Plan([Assignment(lane, door, 0) for lane, door in zip("PQR", doors, strict=True)])


def test_loads_add_up(problem):
    assert dockopt.check(problem, plan_of("AAC")).valid
    (broken,) = dockopt.check(problem, plan_of("BBC")).violations
    assert str(broken) == "B is over its capacity (125%) with P, Q"


def test_the_spreadsheet(problem, tmp_path, caplog):
    for _ in range(2):
        dockopt.save_plan(plan_of("AAC"), "plan.csv", problem)
    lines = (tmp_path / "plan.csv").read_text().splitlines()
    assert lines == ["lane,door,share of door", "P,A,0.2", "Q,A,0.3", "R,C,0.5"]
    assert dockopt.load_plan("plan.csv", problem)["Q"] == Assignment("Q", "A", 10, 25)
    assert not caplog.text


def test_the_report(problem):
    page = Report(problem, plan_of("AAC"), against=plan_of("BAC")).html()
    shown = page[page.index("<body>") : page.rindex('<script id="data"')]
    data = page[len(page) - len(page.partition('<script id="data"')[2]) :].partition("</script>")[0]
    assert not re.search(r"Delayed|over time|start| at \d", shown)
    assert not re.search(
        r"late|delay|Wait|Window|On time|\"Time|[cC]losed", data.replace("template", "")
    )
    assert re.search(r'"Share of the door", ?"30%"', data)


def test_explain(problem):
    assert str(explain(problem, plan_of("BAC"), "Q")).splitlines() == [
        "Q has A",
        "Its share of the cost: 75 (pallets 75)",
        "No other door can take it unless something else changes door too.",
        "Blocked:",
        "  B is over its capacity (125%) with P, Q",
        "It may not use: C (it needs one that is inbound or mixed)",
    ]
    assert "  B       +50      +50" in str(explain(problem, plan_of("AAC"), "P"))


def test_simulate_refuses(problem, cli):
    dockopt.save_plan(plan_of("AAC"), "plan.json", problem)
    ran = cli("simulate", "s.toml", "plan.json")
    assert (ran.status, "has no clock" in ran.err) == (2, True)


def test_too_little_room(problem, tmp_path):
    (tmp_path / "s.toml").write_text(SCENARIO.replace("20", "5").replace("50", "20", 1))
    (reason,) = diagnose(dockopt.load_problem("s.toml"))
    assert str(reason).startswith("2 lanes (P, Q) need room")
    assert str(reason).endswith("with enough for 80% of their load")
