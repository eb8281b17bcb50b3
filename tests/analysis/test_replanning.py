"""A new plan must respect the past, pass `check` on the same input, and lose nothing."""

from datetime import datetime

import attrs
import numpy as np
import pytest

import dockopt
from dockopt import Assignment, Clock, Cost, Door, InputError, Plan, Problem, Visit
from dockopt.plugin import Outcome, Schedule, hookimpl
from tests.generators import random_problem
from tests.oracle import valid_schedules


def solve(problem, **more):
    return dockopt.solve(problem, **{"iterations": 3_000, "workers": 1} | more)


def day(*visits, **more):
    """Each visit costs 10 at A and nothing at B."""
    costs = [Cost("placement", costs=[[10, 0]] * len(visits))]
    return Problem(more.pop("doors", [Door("A"), Door("B")]), visits, costs, **more)


def plan(**places):
    return Plan([Assignment(visit, *place) for visit, place in places.items()])


@attrs.frozen
class Careless:
    def solve(self, task):
        return Outcome(Schedule(np.array([0]), np.array([0])), proven=True, bound=10)

    @hookimpl
    def dockopt_solvers(self):
        return {"careless": Careless}


def test_no_solver_can_return_worse_than_a_plan_that_still_holds():
    problem, earlier = day(Visit("V", 0, 9, 5)), plan(V=("B", 0))
    result = solve(problem, initial=earlier, solver="careless", plugins=[Careless])
    assert (result.status, result.cost, result.plan["V"].door) == ("feasible", 0, "B")


def test_a_hold_made_by_hand_is_kept_and_told():
    problem = day(Visit("V", 0, 30, 5, delay_cost=1), Visit("W", 0, 30, 5, delay_cost=1))
    result = solve(problem, initial=plan(V=("A", 12), W=("B", 0)))
    assert (result.plan["V"].door, result.plan["V"].start, result.cost) == ("B", 12, 12)
    assert "Held as in the earlier plan: V until 12" in str(result)
    assert solve(problem, initial=plan(V=("A", 12), W=("B", 0)), waiting=False).cost == 5


def test_a_wait_behind_a_visit_that_has_gone_is_no_hold():
    earlier = Plan([Assignment("Gone", "B", 0, 12), Assignment("V", "B", 12, 17)])
    result = solve(day(Visit("V", 0, 30, 5, delay_cost=1)), initial=earlier)
    assert (result.plan["V"].start, result.held) == (0, ())


@pytest.mark.parametrize(("price", "start"), [(11, 0), (13, 12)])
def test_a_start_changes_only_if_that_pays(price, start):
    earlier = Plan([Assignment("Gone", "B", 0, 12), Assignment("V", "B", 12, 17)])
    result = solve(
        day(Visit("V", 0, 30, 5, delay_cost=1)), initial=earlier, start_change_cost=price
    )
    assert result.plan["V"].start == result.cost == start


def test_a_planned_wait_that_pays_is_not_lost_to_the_engines_timing():
    visits = [Visit("X", 0, 5, 5), Visit("Y", 0, 99, 5)]
    problem = Problem([Door("A")], visits, [Cost("robustness")])
    assert solve(problem, initial=plan(X=("A", 0), Y=("A", 50))).cost == 0


@pytest.mark.parametrize(("change_cost", "door", "cost"), [(9, "B", 0), (11, "A", 10)])
def test_a_door_changes_only_if_that_pays_and_the_cost_omits_the_price(change_cost, door, cost):
    result = solve(day(Visit("V", 0, 5, 5)), initial=plan(V=("A", 0)), change_cost=change_cost)
    assert (result.plan["V"].door, result.cost) == (door, cost)
    assert [change.visit for change in result.changes.moved] == ["V"] * (door == "B")


def test_losing_a_door_is_a_change_too():
    problem = day(Visit("V", 0, 5, 5, doors=["A"], unassigned_cost=8))
    assert solve(problem, initial=plan(V=("A", 0)), change_cost=3).plan["V"].door == "A"


def test_an_optimum_with_a_change_cost_is_not_called_optimal():
    problem = day(Visit("V", 0, 5, 5))
    result = solve(problem, initial=plan(V=("A", 0)), change_cost=11, solver="exact")
    assert (result.status, result.plan.status, result.bound) == ("feasible", "feasible", None)


def test_it_copes_with_added_removed_and_delayed_visits_and_with_doors_gone_or_closed():
    earlier = plan(gone=("A", 0), late=("A", 10), shut=("B", 30), lost=("C", 50))
    problem = day(
        Visit("late", 15, 20, 5),
        Visit("shut", 30, 35, 5),
        Visit("lost", 50, 55, 5),
        Visit("new", 70, 75, 5),
        doors=[Door("A"), Door("B", closures=[(25, 40)])],
    )
    told = str(solve(problem, initial=earlier, change_cost=100))
    assert "Changed door: 2 visits\n  shut  B at 30 -> A at 30\n  lost  C at 50 -> B at 50" in told
    for line in ("(late to A at 15)", "Added: 1 visit (new to B at 70)", "Removed: 1 visit (gone)"):
        assert line in told


def test_random_days_keep_their_past_and_pass_check():
    tried = 0
    for seed in range(40):
        problem = attrs.evolve(random_problem(seed), now=None)
        if (schedule := next(valid_schedules(problem), None)) is None:
            continue
        earlier, tried = Plan(schedule.assignments(problem)), tried + 1
        new = solve(problem, initial=earlier, now=3, change_cost=seed % 3, iterations=500).plan
        checked = dockopt.check(problem, new)
        assert checked.valid
        assert new.cost == checked.cost <= dockopt.check(problem, earlier).cost
        for old in earlier.assignments:
            if old.start is not None and old.start < 3:
                assert new[old.visit] == old
            else:
                assert new[old.visit].start is None or new[old.visit].start >= 3
    assert tried > 20


@pytest.mark.parametrize(
    ("window", "expected"),
    [((30, 40), ("B", 30)), ((12, 40), ("B", 20)), ((12, 22), ("A", 12))],
    ids=["not here yet", "here and can still wait", "must have started"],
)
def test_a_visit_that_was_due_before_now_but_is_late(window, expected):
    result = solve(day(Visit("V", *window, 10)), initial=plan(V=("A", 5)), now=20)
    assert (result.plan["V"].door, result.plan["V"].start) == expected


def test_a_late_visit_cannot_have_taken_a_door_that_was_in_use(caplog):
    problem = day(Visit("late", 8, 18, 10), Visit("W", 10, 20, 10))
    new = solve(problem, initial=plan(late=("B", 0), W=("B", 10)), now=12).plan
    assert new.assignments == (Assignment("late", "A", 8, 18), Assignment("W", "B", 10, 20))
    assert "'late' came at another time than planned, when 'B' was not free" in caplog.text


def test_the_past_is_never_rewritten():
    earlier, visit = plan(V=("A", 0)), Visit("V", 0, 10, 10)
    closed = day(visit, doors=[Door("A", closures=[(5, 50)]), Door("B")])
    result = solve(closed, initial=earlier, now=5)
    assert result.status == "infeasible"
    assert "V has started at A from 0 to 10" in result.reasons[0].message
    with pytest.raises(InputError, match="close it from 10"):
        solve(day(attrs.evolve(visit, doors=["B"])), initial=earlier, now=5)


@pytest.mark.parametrize(
    ("now", "minutes"),
    [
        ("23:00", 1380),
        ("0130", 1530),
        ("01:30+1", 1530),
        ("2026-03-15T01:30:20", 1530),
        (datetime(2026, 3, 14, 23, 5), 1385),
        (1400, 1400),
    ],
)
def test_now_reads_as_a_planner_writes_it(now, minutes):
    night = day(Visit("V", 1320, 1700, 5), clock=Clock(datetime(2026, 3, 14)))
    assert solve(night, now=now, iterations=0).plan["V"].start == minutes


def test_the_command_refuses_bad_flags_and_keeps_the_earlier_file(cli, tmp_path):
    source, earlier = tmp_path / "day.json", tmp_path / "plan.json"
    dockopt.save_problem(day(Visit("V", 0, 5, 5), Visit("new", 0, 5, 5)), source)
    dockopt.save_plan(plan(V=("A", 0)), earlier)
    kept = earlier.read_bytes()
    for flags, status, told in [
        (["--now", "10:30"], 2, "no clock"),
        (["--change-cost", 5], 2, "needs an earlier plan"),
        (["--from", earlier, "--change-cost", "nan"], 2, "must be a number"),
        (["--from", earlier, "--report", earlier], 2, "another name"),
        (["--from", earlier, "--now", 3, "--out", earlier], 1, "left as it was"),
    ]:
        ran = cli("solve", source, "--iterations", 100, "--workers", 1, *flags)
        assert (ran.status, told in ran.err) == (status, True), ran.err
    assert earlier.read_bytes() == kept


@pytest.mark.parametrize("suffix", [".json", ".csv", ".xlsx"])
def test_an_earlier_plan_in_any_format_may_name_what_has_gone(cli, tmp_path, suffix):
    source, earlier = tmp_path / "day.json", tmp_path / f"plan{suffix}"
    clock, visits = Clock(datetime(2026, 3, 4)), [Visit("V", 0, 5, 5), Visit("=gone", 9, 14, 5)]
    before = day(*visits, doors=[Door("A"), Door("old")], clock=clock)
    dockopt.save_plan(plan(**{"V": ("old", 0, 5), "=gone": ("A", 9, 14)}), earlier, before)
    dockopt.save_problem(day(visits[0], clock=clock), source)
    ran = cli("solve", source, "--from", earlier, "--iterations", 100, "--workers", 1)
    assert "V  old at 00:00 -> B at 00:00\nRemoved: 1 visit (=gone)" in ran.out, ran.err
