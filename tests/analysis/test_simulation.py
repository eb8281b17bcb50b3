"""Replays worked out by hand, and what must hold of any."""

from datetime import datetime

import attrs
import pytest

import dockopt
from dockopt import Assignment, Blocking, Clock, Cost, Door, Plan, Precedence, Problem, Visit
from dockopt.analysis import simulate
from tests.generators import random_problem
from tests.oracle import valid_schedules

DOORS = [Door("A"), Door("B")]


def visit(name, start, actual=None, left=None, **more):
    return Visit(name, start, start + 10, 10, attributes={"actual": actual, "left": left}, **more)


def plan(problem, doors):
    rows = zip(problem.visits, doors, strict=True)
    return Plan([Assignment(v.id, door, v.earliest_start) for v, door in rows])


def replay(problem, doors, **more):
    found = simulate(problem, plan(problem, doors), actual="Actual", **more)
    return found.conflicts[0], found.waiting[0]


def test_a_late_visit_holds_up_those_behind_it():
    problem = Problem(DOORS, [visit("X", 0, 8), visit("Y", 12), visit("Z", 26)], buffer=2)
    assert replay(problem, "AAA") == (2, 8 + 6)  # Y starts at 20 and Z at 32.
    assert replay(problem, "ABA") == (0, 0)
    assert replay(attrs.evolve(problem, blockings=[Blocking("A", "B")]), "ABA") == (2, 6 + 2)
    assert replay(attrs.evolve(problem, precedences=[Precedence("X", "Y")]), "ABA") == (0, 6)
    closed = [Door("A", closures=[(15, 16)]), Door("B")]
    assert replay(attrs.evolve(problem, doors=closed), "ABB") == (1, 8)


def test_a_door_does_not_stand_empty_for_a_visit_that_is_hours_late():
    assert replay(Problem(DOORS, [visit("X", 0, 500), visit("Y", 12)]), "AA") == (0, 0)


def test_the_parts_of_a_stay_are_late_together_and_keep_their_door():
    visits = [visit("in", 0, 15), visit("out", 10, continues="in"), visit("Y", 22)]
    assert replay(Problem(DOORS, visits, buffer=2), "AAA") == (1, 15)  # Y starts at 35 + 2.


def test_times_with_no_date_fall_on_the_nearest_day_and_a_real_end_counts():
    visits = [visit("X", 1430, "00:02:00", "00:30"), visit("Y", 1455)]
    problem = Problem(DOORS, visits, clock=Clock(datetime(2026, 3, 14)))
    assert replay(problem, "AA") == (0, 0)
    assert replay(problem, "AA", actual_end="left") == (1, 15)


@pytest.mark.parametrize(("actual", "timed", "flow"), [(15, 0, 0), (16, 30, 0), (31, 30, 30)])
def test_a_connection_is_missed_when_its_time_runs_out(actual, timed, flow):
    """Y leaves at 30, and the transfer takes 5 + 100 / 10."""
    rows, distances = [["X", "Y", 30]], [[0, 100], [100, 0]]
    costs = [
        Cost("connections", transfers=rows, distances=distances, walking_speed=10, minimum_time=5),
        Cost("flow", flows=rows, distances=distances),
    ]
    for cost, missed in zip(costs, (timed, flow), strict=True):
        problem = Problem(DOORS, [visit("X", 0, actual), visit("Y", 20)], [cost])
        assert simulate(problem, plan(problem, "AB"), actual="actual").missed == {
            cost.name: (missed,)
        }


def test_a_tow_and_a_refund_are_no_connections():
    costs = [
        Cost("flow", name="tows", flows=[["in", "out", 1]], distances=[[0, 1], [1, 0]]),
        Cost("flow", name="refund", flows=[["in", "Y", 1]], distances=[[-1, -1], [-1, -1]]),
    ]
    problem = Problem(
        DOORS, [visit("in", 0), visit("out", 10, continues="in"), visit("Y", 0)], costs
    )
    assert simulate(problem, plan(problem, "AAB"), runs=1).missed == {}


def test_a_valid_plan_with_no_delay_has_no_conflict():
    for seed in range(150):
        problem = random_problem(seed)
        if (schedule := next(valid_schedules(problem), None)) is not None:
            found = simulate(problem, Plan(schedule.assignments(problem)), runs=1, late_share=0)
            assert found.waiting == (0,), seed


def test_a_seed_repeats_and_the_robustness_cost_pays():
    visits = [visit(f"V{i}", 11 * i) for i in range(12)]
    cheap = Problem(DOORS, visits, [Cost("placement", costs=[[0, 1]] * 12)])
    robust = attrs.evolve(cheap, costs=[*cheap.costs, Cost("robustness")])
    plans = [dockopt.solve(p, iterations=5_000, workers=1).plan for p in (cheap, robust)]
    tight, loose = (simulate(cheap, made, runs=50) for made in plans)
    assert loose.mean_conflicts < tight.mean_conflicts
    assert simulate(cheap, plans[0], runs=50).conflicts == tight.conflicts
    assert simulate(cheap, plans[0], runs=50, seed=1).conflicts != tight.conflicts


@pytest.mark.parametrize(
    ("flags", "told"),
    [
        (["--actual", "actul"], "did you mean 'actual'"),
        (["--actual", "actual"], "visit 'X': actual: 'soon'"),
        (["--actual", "actual", "--runs", 5], "--runs is for random delays"),
        (["--late-share", 30], "at most 1"),
        (["--runs", 0], "at least 1"),
    ],
)
def test_bad_input_names_its_place(cli, tmp_path, flags, told):
    problem = Problem(DOORS, [visit("X", 0, "soon")])
    dockopt.save_problem(problem, tmp_path / "day.json")
    dockopt.save_plan(plan(problem, "A"), tmp_path / "plan.json")
    ran = cli("simulate", tmp_path / "day.json", tmp_path / "plan.json", *flags)
    assert (ran.status, told in ran.err) == (2, True), ran.err
