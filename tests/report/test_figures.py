"""The figures hold the plan's own numbers, and the commands write them safely."""

import subprocess
import sys
from datetime import datetime

import attrs
import pytest

import dockopt
from dockopt import Assignment, Clock, Door, Plan, Problem, Resource, Use, Visit
from dockopt.report import Report
from tests.report.day import EARLIER, MARKUP, PLAN, PROBLEM


def traces(figure):
    return {trace.name: trace for trace in figure.data}


def test_the_gantt_chart_draws_each_kind_of_thing_at_its_time():
    drawn = traces(Report(PROBLEM, PLAN).gantt())
    assert {"Pinned (1)", "Unassigned (1)", "Starts late (1)", "Closed"} < set(drawn)
    assert (drawn["Waiting"].base, drawn["Waiting"].x) == (("2026-03-14 06:40:00",), (20 * 60_000,))
    assert drawn["Window"].x == (120 * 60_000,)
    assert len(set(drawn["On time (3)"].y)) == 3  # The two on the apron do not hide each other.


def test_occupancy_counts_ordinary_doors_and_a_twice_closed_door_once():
    drawn = traces(Report(PROBLEM, PLAN).occupancy())
    assert drawn["Doors in use"].y == (1, 2, 2, 1, 0, 0)
    assert drawn["Doors open"].y == (2, 1, 2, 2)


def test_costs_and_flows_are_the_plans():
    report = Report(PROBLEM, PLAN, against=EARLIER)
    assert [trace.x for trace in report.costs().data] == [(40, 500, 45), (40, 500, 105)]
    assert report.costliest().layout.yaxis.ticktext[:2] == ("left out", "waits")
    assert "flow: 15 between A and" in report.floor_plan().data[0].hovertext
    assert "<span>Saved</span><strong>60</strong>" in report.html()
    assert report.progress() is None


def test_a_bar_keeps_its_length_when_the_clocks_change():
    clock = Clock(datetime(2026, 3, 29), timezone="Europe/Brussels")
    problem = Problem([Door("A")], [Visit("V", 90, 150, 60)], clock=clock)
    bar = Report(problem, Plan([Assignment("V", "A", 90)])).gantt().data[0]
    assert bar.x == (3_600_000,)
    assert "01:30 to 03:30" in bar.hovertext[0]


@pytest.mark.parametrize("doors", [[], [Door("A", position=(1, 1))]])
def test_an_empty_problem_has_a_report(doors):
    assert "Valid plan" in Report(Problem(doors, []), Plan([])).html()


@pytest.fixture
def files(tmp_path):
    dockopt.save_problem(PROBLEM, tmp_path / "day.json")
    dockopt.save_plan(PLAN, tmp_path / "plan.json", PROBLEM)
    return tmp_path / "day.json", tmp_path / "plan.json", tmp_path / "plan.html"


def test_a_broken_plan_gets_its_report_and_exit_1_and_no_input_is_overwritten(cli, files):
    source, plan, page = files
    assert cli("report", source, plan, "--out", plan).status == 2
    assert cli("report", source, plan).status == 0
    dockopt.save_plan(Plan([Assignment("pinned", "A", 380), *PLAN.assignments[:2]]), plan, PROBLEM)
    assert cli("report", source, plan).status == 1
    assert "<li>pinned is pinned to &lt;img" in page.read_text(encoding="utf-8")


def test_solve_reports_its_progress_or_why_there_is_no_plan(cli, files):
    source, _, page = files
    command = "solve", source, "--iterations", 500, "--workers", 1, "--report", page
    assert cli(*command).status == 0
    assert 'id="progress"' in page.read_text(encoding="utf-8")
    visits = [attrs.evolve(PROBLEM.visits[0], doors=[]), *PROBLEM.visits[1:]]
    dockopt.save_problem(attrs.evolve(PROBLEM, visits=visits), source)
    ran = cli(*command)
    assert (ran.status, f"{MARKUP} fits no door" in ran.out) == (1, True)
    assert "Partial plan: no valid plan exists" in page.read_text(encoding="utf-8")


def test_solving_does_not_load_the_libraries_for_charts_and_proofs():
    heavy = {"plotly", "jinja2", "networkx"}
    code = f"import sys, dockopt.planning.solving, dockopt.cli; print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_slow_door_and_a_resource_are_drawn_and_summed_up(cli, tmp_path):
    visits = [Visit("X", 0, 30, 10, durations={"B": 30}), Visit("Y", 0, 60, 10)]
    crews = Resource(MARKUP, 3, [Use("X"), Use("Y", 2)], capacity_changes=[(25, 2)])
    problem = Problem([Door("A"), Door("B")], visits, resources=[crews])
    plan = Plan([Assignment("X", "B", 0), Assignment("Y", "A", 18)])
    report = Report(problem, plan)
    drawn, (used, capacity) = traces(report.gantt()), report.resources().data
    assert drawn["Breaks a rule (2)"].x == (30, 10)
    assert (drawn["Window"].x, drawn["Waiting"].x) == ((60,), (18,))  # X fills its window at B.
    assert (used.x, used.y) == ((0, 18, 25, 28, 30), (1, 3, 3, 1, 1))
    assert capacity.y == (3, 3, 2, 2, 2)
    assert "<img" not in used.name
    dockopt.save_problem(problem, tmp_path / "day.json")
    dockopt.save_plan(plan, tmp_path / "plan.json")
    for text in (report.html(), cli("check", tmp_path / "day.json", tmp_path / "plan.json").out):
        assert "at most 3 of 3 in use, first at 18; all in use for 7; too few for 3" in text
    assert Report(PROBLEM, PLAN).resources() is None
