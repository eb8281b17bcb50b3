"""Day by day, on problems whose best plan is plain to see."""

import random
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

import attrs
import numpy as np
import pytest

import dockopt
from dockopt import Blocking, Clock, Cost, Door, Precedence, Problem, Resource, Use, Visit
from dockopt.batch import solve_season
from dockopt.model import limits
from dockopt.model.objective import Charge, Objective
from dockopt.planning.excerpts import Excerpts, ReadyTerm
from dockopt.plugin import NO_DOOR, Schedule
from dockopt.registry.costing import build_objective
from dockopt.registry.plugins import Registry
from tests.generators import random_problem, random_terms, widened

DAY = 1440
DOORS = [Door("near"), Door("far")]
SEARCH = dockopt.Search(iterations=1000, workers=1)


def fixed(name, start, end, **more):
    return Visit(name, start, end, end - start, **more)


def far_costs(visits, *costs):
    return Cost("placement", costs=[[0, cost] for cost in costs or [1] * len(visits)])


def season(problem, threads=1, **given):
    with ThreadPoolExecutor(threads) as executor:
        result = solve_season(problem, **{"search": SEARCH, "executor": executor} | given)
    if result.plan is not None:
        found = dockopt.check(problem, result.plan)
        assert (found.violations, found.cost) == ((), result.cost)
    return result


def doors(result):
    return [row.door for row in result.plan.assignments]


@pytest.mark.parametrize("seed", range(40))
def test_an_excerpt_is_judged_as_the_whole_is_without_the_other_visits(seed):
    rng, problem = np.random.default_rng(seed), widened(seed, random_problem(seed, visits=7))
    chosen = rng.permutation(7)[:4]
    door = np.full(7, NO_DOOR)
    door[chosen] = rng.integers(3, size=4)
    whole = Schedule(door, [visit.earliest_start + rng.integers(3) for visit in problem.visits])
    if len(set(whole.start[chosen])) < 4:  # Visits that start together queue by their index.
        chosen.sort()
    charges = [Charge(name, t) for name, some in random_terms(seed, problem).items() for t in some]
    objective = Objective(problem, charges)
    cut = Excerpts(objective).problem(chosen, [problem.visits[at] for at in chosen])
    part = build_objective(cut, Registry([ReadyTerm()]))
    schedule = Schedule(whole.door[chosen], whole.start[chosen])
    costs, expected = part.breakdown(schedule), objective.breakdown(whole)
    del costs["unassigned"]
    assert len(costs) > 8
    assert costs == pytest.approx({name: expected[name] for name in costs})

    def broken(judge, plan):
        kinds = ("clash", "blocking", "precedence", "resource")
        return sorted(one.rule for one in judge.violations(plan) if one.rule in kinds)

    assert broken(part, schedule) == broken(objective, whole)


def test_a_night_stop_leaves_the_near_door_to_the_next_morning():
    visits = [fixed("night", 1300, DAY + 400), fixed("morning", DAY + 300, DAY + 360)]
    result = season(Problem(DOORS, visits, [far_costs(visits, 1, 5)]))
    assert (doors(result), result.cost) == (["far", "near"], 1)
    assert result.figures["Planned one by one"] == "2 days"


@pytest.mark.parametrize(
    "rule",
    [
        {"buffer": 200},
        {"blockings": [Blocking("near", "far", buffer=200)]},
        {"precedences": [Precedence("eve", "morn", lag=200)]},
        {"resources": [Resource("crew", 1, [Use("eve", offsets=(0, 200)), Use("morn")])]},
    ],
)
def test_each_rule_holds_across_midnight(rule):
    eve = fixed("eve", 1300, 1400, doors=["far" if "blockings" in rule else "near"])
    morn = Visit("morn", 1500, 1800, 50, delay_cost=1, doors=["near"])
    assert season(Problem(DOORS, [eve, morn], **rule)).plan["morn"].start == 1600


def test_a_day_with_no_room_is_planned_again_with_its_neighbour():
    """The evening visit lies too far ahead for the long stay to leave room for it."""
    visits = [fixed("long", 600, 2 * DAY), fixed("evening", DAY + 1200, DAY + 1300, doors=["near"])]
    told = []
    result = season(
        Problem(DOORS, visits, [far_costs(visits)]), progress=lambda run, *_: told.append(run.cost)
    )
    assert (doors(result), told) == (["far", "near"], [0, None, 1])


def test_a_day_that_can_have_no_plan_is_named_and_the_others_are_kept():
    visits = [fixed("fine", 600, 700), *(fixed(n, 3 * DAY + 60, 3 * DAY + 90) for n in "abc")]
    result = season(Problem(DOORS, visits, clock=Clock(datetime(2027, 6, 1))))
    assert (result.status, result.reasons[0].visits) == ("infeasible", ("a", "b", "c"))
    assert "no valid plan for 2027-06-04" in str(result)
    assert len(result.partial_plan.unassigned) == 1


@pytest.mark.parametrize(("change_cost", "later"), [(0, "near"), (0.5, "near"), (2, "far")])
def test_a_series_keeps_its_door_if_that_is_worth_it(change_cost, later):
    daily = [
        fixed(f"X{day}", day * DAY + 60, day * DAY + 90, attributes={"series": "X"})
        for day in range(10)
    ]
    visits = [fixed("once", 60, 90, doors=["near"]), *daily]
    result = season(Problem(DOORS, visits, [far_costs(visits)]), change_cost=change_cost)
    assert doors(result) == ["near", "far", *[later] * 9]
    assert f"first day: {9 * (later == 'far')} of 9 visits" in str(result)
    assert list(result.plan.breakdown) == ["delay", "unassigned", "placement"]


def test_days_side_by_side_give_the_same_plan_as_one_after_another():
    rng = random.Random(1)
    starts = sorted(rng.randrange(16 * DAY) for _ in range(120))
    visits = [Visit(f"V{at}", t, t + 700, 400, delay_cost=1) for at, t in enumerate(starts)]
    problem = Problem([Door(f"D{at}") for at in range(7)], visits, buffer=30)
    assert season(problem, threads=3).plan == season(problem).plan is not None


def test_a_cost_of_the_whole_plan_is_weighed_on_each_day(caplog):
    times = [day * DAY + hour * 60 for day in range(2) for hour in (5, 9)]
    visits = [fixed(f"V{t}", t, t + 30, attributes={"line": "A"}) for t in times]
    costs = [Cost("together", visit_key="line", cost=50), far_costs(visits, 1, -3, 1, -3)]
    assert doors(season(Problem(DOORS, visits, costs))) == ["far"] * 4
    assert "weighs together on each day alone" in caplog.text


def test_ctrl_c_keeps_the_days_that_are_done():
    def press(*_):
        raise KeyboardInterrupt

    result = season(Problem(DOORS, [fixed("a", 0, 9), fixed("b", 9000, 9009)]), progress=press)
    assert (result.stop_reason, result.partial_plan.unassigned) == ("interrupted", ("b",))


def test_a_fault_in_the_settings_stops_the_first_day():
    with pytest.raises(dockopt.InputError, match="unknown solver"):
        season(Problem(DOORS, [fixed("a", 0, 9)]), search=attrs.evolve(SEARCH, solver="none"))


def test_only_season_and_check_take_more_visits_than_one_search(cli, tmp_path, monkeypatch):
    source, plan = tmp_path / "days.json", tmp_path / "plan.csv"
    visits = [fixed(f"V{day}", day * DAY, day * DAY + 60) for day in range(3)]
    dockopt.save_problem(Problem(DOORS, visits), source)
    monkeypatch.setattr(limits, "MAX_VISITS", 2)
    assert "`dockopt season`" in cli("solve", source).err
    assert cli("season", source, "--iterations", 100, "--processes", 1, "--out", plan).status == 0
    assert cli("check", source, plan).out.startswith("The plan is valid.")
