"""What the default solver promises beyond the suite that every solver passes."""

import random
import signal
from itertools import permutations

import attrs
import numpy as np
import pytest

import dockopt
from dockopt import Cost, Door, Problem, Visit, paper
from dockopt.paper import generate
from dockopt.plugin import Custom
from dockopt.solvers import pool
from dockopt.solvers.anneal.scale import Reading, Scale
from tests.solvers.cases import charging


def planted(seed, doors, per_door, slack, allowed):
    """Doors packed almost solid, then shuffled, so a plan exists that greed does not find."""
    rng, names, visits = random.Random(seed), [f"D{k}" for k in range(doors)], []
    for door in names:
        start = 0
        for _ in range(per_door):
            duration = rng.randint(20, 70)
            window = start - rng.randint(0, slack), start + duration + rng.randint(0, slack)
            choice = [name for name in names if name == door or rng.random() < allowed]
            visits.append(Visit(f"V{len(visits)}", *window, duration, delay_cost=1, doors=choice))
            start += duration + rng.randint(0, 6)
    rng.shuffle(visits)
    return Problem([Door(name) for name in names], visits)


@pytest.mark.parametrize("shape", [(8, 8, 20, 0.3), (8, 6, 0, 0.3), (1, 80, 150, 1)])
def test_it_finds_a_plan_where_a_greedy_start_fails(shape):
    hard = [
        problem
        for problem in (planted(seed, *shape) for seed in range(4))
        if dockopt.solve(problem, iterations=0, workers=1).plan is None
    ]
    assert hard
    for problem in hard:
        assert dockopt.solve(problem, iterations=600_000, workers=1).plan is not None


@pytest.mark.parametrize("workers", [1, 3])
def test_a_seeded_run_repeats_however_it_is_sliced_and_whatever_the_time_limit(
    workers, monkeypatch
):
    problem, settings = generate(40, 8), {"iterations": 30_000, "workers": workers, "seed": 5}
    first = dockopt.solve(problem, **settings)
    monkeypatch.setattr(pool, "_SLICE_SECONDS", 1e-4)
    again = dockopt.solve(problem, time_limit=600, **settings)
    assert (again.plan, again.moves, again.iterations) == (first.plan, first.moves, 30_000)
    assert dockopt.solve(problem, **settings | {"seed": 6}).moves != first.moves


def test_ctrl_c_returns_the_best_plan_so_far():
    def press_once_a_plan_exists(progress):
        if progress.cost is not None and not seen:
            seen.append(progress.cost)
            signal.raise_signal(signal.SIGINT)

    seen = []
    result = dockopt.solve(generate(100, 20), time_limit=600, progress=press_once_a_plan_exists)
    assert result.stop_reason == "interrupted"
    assert result.cost <= seen[0]
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_it_stops_early_once_searches_agree():
    result = dockopt.solve(generate(5, 2), time_limit=600, workers=1)
    assert (result.status, result.stop_reason) == ("feasible", "no_improvement")


def test_an_iteration_limit_far_out_of_reach_leaves_the_pace_to_the_clock():
    result = dockopt.solve(generate(100, 20), time_limit=0.2, iterations=10**15, workers=1)
    assert (result.status, result.stop_reason) == ("feasible", "time_limit")


@pytest.mark.parametrize("scale", [1e-9, 0.1, 1, 1e10])
def test_quadratic_assignment_at_any_scale_of_cost(scale):
    rng = np.random.default_rng(1)
    amounts, distances = rng.integers(0, 20, (2, 7, 7))
    flows = [[f"V{i}", f"V{j}", amounts[i, j] * scale] for i in range(7) for j in range(7)]
    problem = Problem(
        [Door(f"D{k}") for k in range(7)],
        [Visit(f"V{k}", 0, 1, 1) for k in range(7)],
        [Cost("flow", flows=flows, distances=distances)],
    )
    least = min((amounts * distances[np.ix_(p, p)]).sum() for p in permutations(range(7)))
    result = dockopt.solve(problem, iterations=50_000, workers=1)
    assert result.cost == pytest.approx(least * scale, rel=1e-13)


@pytest.mark.parametrize("room", [3, 2])
def test_costs_of_1e15_do_not_drown_small_ones(room):
    """Each visit's cheapest door differs. With a door closed, leaving out C saves the most."""
    doors = [Door(f"D{k}", closures=[(0, 9)] * (k >= room)) for k in range(3)]
    visits = [Visit(name, 0, 9, 9, unassigned_cost=1e15) for name in "ABC"]
    costs = [Cost("placement", costs=[[1.25, 7, 1e15], [7, 2.5, 1e15], [1e15, 9, 3]])]
    result = dockopt.solve(Problem(doors, visits, costs), iterations=20_000, workers=1)
    assert result.cost == (6.75 if room == 3 else 1e15 + 3.75)


def test_times_far_from_zero():
    problem = generate(12, 3)
    near = dockopt.solve(problem, iterations=100_000, workers=1).cost
    for shift in (-(10**12), 10**12):
        visits = [
            attrs.evolve(
                v, earliest_start=v.earliest_start + shift, latest_end=v.latest_end + shift
            )
            for v in problem.visits
        ]
        far = attrs.evolve(problem, visits=visits)
        assert dockopt.solve(far, iterations=100_000, workers=1).cost == near


def test_a_visit_waits_where_that_pays_unless_waiting_is_forbidden():
    visits = [Visit("X", 0, 5, 5), Visit("Y", 0, 99, 5, delay_cost=1)]
    problem = Problem([Door("A")], visits, [Cost("robustness", safe_gap=20, rate=10)])
    assert dockopt.solve(problem, iterations=5000, workers=1).cost == 25
    assert dockopt.solve(problem, iterations=5000, workers=1, waiting=False).cost == 5 + 200


def test_a_custom_term_never_ends_worse_than_ignoring_it():
    plain, quick = paper.generate(40, 8), {"iterations": 4000, "workers": 1}
    problem, plugins = charging(plain, [Custom(lambda plan: float(plan.door[:5].sum()))])
    ignoring = dockopt.check(problem, dockopt.solve(plain, **quick).plan, plugins=plugins)
    assert dockopt.solve(problem, plugins=plugins, **quick).cost <= ignoring.cost


def test_a_plan_that_lags_behind_the_survey_is_fluid_only_where_it_climbs():
    """It gains evenly throughout, but 7% of the molten climbs are left at a temperature of 8."""
    uphill = {32: 0.5, 16: 0.07, 8: 0.035, 4: 0.01, 2: 0.001, 1: 0.0001}
    readings = [Reading(t, 100 + np.log2(t), share, t * share) for t, share in uphill.items()]
    assert Scale(readings).melting(0.05) < 2
    assert Scale(readings).fluid == pytest.approx(8)
