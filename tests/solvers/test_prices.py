"""A bound is never above the optimum, and prices solve what annealing alone finds hard."""

import gc
import json
import random
from itertools import pairwise

import attrs
import numpy as np
import pytest

import dockopt
from dockopt import Blocking, Cost, Door, Problem, Resource, Use, Visit
from dockopt.registry.costing import build_objective
from dockopt.registry.plugins import Registry
from dockopt.report import Report
from dockopt.solvers.prices.choices import build_choices
from dockopt.solvers.prices.linear import LinearCosts
from dockopt.solvers.prices.trader import Trader
from tests.generators import random_problem, widened
from tests.oracle import optimum
from tests.solvers.cases import quadratic, with_every_term


def bound_of(problem, plugins=(), dearest=np.inf):
    costs = LinearCosts(build_objective(problem, Registry(plugins)))
    if costs.floor is None:
        return -np.inf
    trader = Trader(build_choices(costs, dearest, 10**6), lambda: False, np.random.default_rng(0))
    return trader.raise_bound(200, 1500, 0.02) + costs.floor


def test_no_term_lifts_the_bound_above_the_optimum():
    for seed in range(120):
        problem, plugins, best = with_every_term(seed)
        assert best is None or bound_of(problem, plugins) <= best[0] + 1e-9, seed


def test_with_linear_costs_it_is_never_above_the_optimum_and_often_meets_it():
    met = solvable = 0
    for seed in range(200):
        problem = random_problem(seed, visits=5, doors=3, slack=2 * (seed % 2))
        problem = widened(seed, problem) if seed % 3 == 0 else problem
        placement = attrs.evolve(problem.costs[1], weight=(1, -0.3, 1 / 3, 0.5)[seed % 4])
        problem = attrs.evolve(problem, costs=[placement, problem.costs[2]])
        if (best := optimum(problem)) is not None:
            bound = bound_of(problem, dearest=(np.inf, 2)[seed % 5 == 0])
            assert bound <= best + 1e-9, seed
            solvable, met = solvable + 1, met + (bound > best - 0.01)
    assert met > solvable / 3 > 30


def test_a_blocking_counts_in_the_bound_and_the_search_stops_at_the_proof():
    """Only one of the two can have a near stand; the other pays 10 for the far one."""
    visits = [Visit("X", 0, 10, 10), Visit("Y", 5, 15, 10)]
    walk = Cost("placement", costs=[[0, 0, 10]] * 2)
    problem = Problem(
        [Door("L"), Door("R"), Door("Far")], visits, [walk], blockings=[Blocking("L", "R")]
    )
    result = dockopt.solve(problem, time_limit=60, workers=2)
    assert (result.status, result.cost, result.bound, result.gap) == ("optimal", 10, 10, 0)
    assert result.stop_reason == "finished"


def solid_day(seed, doors=8, each=10):
    """A hidden plan fills every door, and each visit may use only a few."""
    rng, ids, visits = random.Random(seed), [f"D{k}" for k in range(doors)], []
    for door in ids:
        cuts = [0, *sorted(rng.sample(range(1, 40), each - 1)), 40]
        for start, end in pairwise(cuts):
            allowed = sorted({door, *rng.sample(ids, 3)})
            visits.append(Visit(f"V{len(visits)}", start, end, end - start, doors=allowed))
    costs = [[rng.random() for _ in ids] for _ in visits]
    return Problem([Door(door) for door in ids], visits, [Cost("placement", costs=costs)])


def test_it_fills_a_solid_day_repeats_and_tells_the_gap_everywhere(tmp_path):
    problem = solid_day(1)
    result, again = (dockopt.solve(problem, iterations=100_000, workers=2) for _ in range(2))
    assert result.plan.assignments == again.plan.assignments
    assert result.bound <= result.cost <= 1.02 * result.bound
    dockopt.save_plan(result.plan, tmp_path / "plan.json")
    written = json.loads((tmp_path / "plan.json").read_text())
    assert (written["bound"], written["gap"]) == (
        result.bound,
        pytest.approx(result.cost / result.bound - 1),
    )
    assert dockopt.load_plan(tmp_path / "plan.json") == result.plan
    for text in (str(result), Report(problem, result.plan).html()):
        assert "% above the best" in text


def test_a_weak_bound_is_no_distance_from_the_best():
    assert dockopt.solve(quadratic(8), iterations=5000, workers=1).bound is None
    assert dockopt.Plan([], cost=105, bound=100).gap == pytest.approx(0.05)
    assert dockopt.Plan([], cost=150, bound=100).gap is None


@pytest.mark.parametrize(("seats", "changes", "cost"), [(9, [], 0), (5, [], 10), (9, [(8, 3)], 20)])
def test_a_resource_counts_in_the_bound(seats, changes, cost):
    """Each takes seats at a near gate, and they meet from 5 to 10. The far gate costs 10."""
    visits = [Visit("X", 0, 10, 10), Visit("Y", 5, 15, 10)]
    uses = [Use("X", 4 + (seats == 5)), Use("Y", 5)]
    room = Resource("seats", seats, uses, capacity_changes=changes, doors=["L", "R"])
    doors = [Door("L"), Door("R"), Door("Far", unlimited=True)]
    problem = Problem(doors, visits, [Cost("placement", costs=[[0, 0, 10]] * 2)], resources=[room])
    assert bound_of(problem) == optimum(problem) == cost


def test_a_search_frees_its_prices_without_the_garbage_collector():
    """Their arrays are large and few, so a board or a season would gather many before it ran."""
    problem = solid_day(2)
    dockopt.solve(problem, iterations=100_000, workers=1)
    gc.collect()
    gc.disable()
    try:
        assert dockopt.solve(problem, iterations=100_000, workers=2).bound is not None
        assert not [kept for kept in gc.get_objects() if type(kept) is Trader]
    finally:
        gc.enable()
