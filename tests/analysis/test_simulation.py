"""Replays worked out by hand, and what must hold of any."""

from datetime import datetime
from itertools import islice

import attrs
import numpy as np
import pytest

import dockopt
from dockopt import (
    Assignment,
    Blocking,
    Clock,
    Cost,
    Door,
    Plan,
    Precedence,
    Problem,
    Resource,
    Use,
    Visit,
)
from dockopt.analysis import simulate
from dockopt.analysis.replay import Replay
from dockopt.model.objective import Objective
from dockopt.model.rules import violations
from dockopt.plugin import Schedule
from tests.generators import random_problem, widened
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


def test_a_late_visit_keeps_its_crew_from_another_door():
    visits = [visit("X", 0, 8), visit("Y", 12), visit("Z", 24)]
    uses = [Use(name) for name in "XYZ"]
    for changes, expected in ([], (2, 6 + 4)), ([(15, 2)], (1, 3)):
        crews = Resource("crews", 1, uses, capacity_changes=changes)
        assert replay(Problem(DOORS, visits, resources=[crews]), "ABA") == expected


def test_the_gap_is_that_of_the_order_in_which_they_really_come():
    rules = [("cold", "dry", 1), ("dry", "cold", 7)]
    for actual, waiting in (4, 3), (13, 16):  # Y starts at 15; or goes first, and X starts at 29.
        visits = [visit("X", 0, actual, kind="cold"), visit("Y", 12, kind="dry")]
        assert replay(Problem(DOORS, visits, changeovers=rules), "AA") == (1, waiting)


def test_a_late_visit_stays_as_long_as_its_door_takes():
    slow = Visit("X", 0, 20, 10, durations={"A": 20}, attributes={"actual": 5})
    problem = Problem(DOORS, [slow, visit("Y", 21)])
    assert (replay(problem, "AA"), replay(problem, "BB")) == ((1, 4), (0, 0))


def test_three_that_come_together_take_one_crew_in_turn():
    visits = [visit("X", 0, 20), visit("Y", 10, 20), visit("Z", 20)]
    crews = Resource("crews", 1, [Use(name) for name in "XYZ"])
    problem = Problem([*DOORS, Door("C")], visits, resources=[crews])
    assert replay(problem, "ABC") == (2, 10 + 20)


def test_a_visit_that_comes_after_the_last_crew_has_left_goes_ahead():
    crews = Resource("crews", 1, [Use("X", offsets=(2, 0))], capacity_changes=[(10, 0)])
    assert replay(Problem(DOORS, [visit("X", 0, 8)], resources=[crews]), "A") == (0, 0)


def is_short_for_good(problem, fault):
    """Whether one of the visits needs more than the capacity that a resource ends on."""
    return fault.rule == "resource" and any(
        sum(use.amount for use in resource.uses if use.visit == name) > capacity
        for resource in problem.resources
        for _, capacity in resource.capacity_changes[-1:] or [(0, resource.capacity)]
        for name in fault.visits
    )


@pytest.mark.parametrize("seed", range(150))
def test_a_wide_day_waits_only_if_late_and_keeps_the_rules_that_hold_then(seed):
    problem, random = widened(seed, random_problem(seed, doors=2)), np.random.default_rng(seed)
    for schedule in islice(valid_schedules(problem), 0, 60, 12):
        days = Replay(Objective(problem, []), schedule)
        assert not days.play(schedule.start, {}).waited.any()
        for _ in range(4):
            day = days.play(schedule.start + random.integers(0, 5, len(problem.visits)), {})
            assert 0 <= day.waited.min() <= day.waited.max() < 100
            broken = violations(days.rules, Schedule(schedule.door, day.start))
            assert [fault for fault in broken if not is_short_for_good(problem, fault)] == []


@pytest.mark.parametrize("seed", range(20))
def test_a_closure_long_after_the_day_changes_nothing(seed):
    """It sends its door through the queue, which must agree with the sums for a door alone."""
    random = np.random.default_rng(seed)
    visits = [visit(f"V{i}", int(random.integers(90))) for i in range(25)]
    doors = [*DOORS, Door("C", unlimited=True), Door("D")]
    closed = [attrs.evolve(door, closures=[(9000, 9001)]) for door in doors]
    schedule = Schedule(random.integers(-1, 4, 25), [v.earliest_start for v in visits])
    wanted, lengths = schedule.start + random.integers(0, 9, 25), {3: 30, 7: 1}
    days = [
        Replay(Objective(Problem(some, visits, buffer=2), []), schedule).play(wanted, lengths)
        for some in (doors, closed, [closed[0], *doors[1:]])
    ]
    assert days[0].waited.any()
    assert np.array_equal(days[0], days[1])
    assert np.array_equal(days[0], days[2])
