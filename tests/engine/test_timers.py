"""What the timers promise beyond a valid plan, which test_incremental.py holds them to."""

import random

import numpy as np
import pytest

from dockopt import Door, Problem, Resource, Use, Visit
from dockopt.engine.blueprint import Blueprint
from dockopt.engine.construction import urgency_order
from dockopt.engine.engine import Engine
from dockopt.model.objective import Charge, Objective
from dockopt.plugin import Curve, StartCurve
from dockopt.solvers.anneal.kernel import Heat, anneal
from tests.engine.test_incremental import shipped_moves


def stirred(objective, seed):
    engine = Engine(Blueprint(objective), shipped_moves(objective.problem), seed)
    engine.place(urgency_order(engine.state.tables))
    heat = Heat(temperature=8)
    for _ in range(10):
        engine.run(anneal, heat, 300)
        yield engine


def cheapest_timing(problem, curves, door, queue):
    """By dynamic programming over every start of every visit."""
    times, least, ahead = np.arange(200), np.zeros(200), None
    for index in queue:
        visit, length = problem.visits[index], problem.duration_at(index, door)
        if ahead is not None:
            gap = 4 if (problem.visits[ahead].kind, visit.kind) == ("a", "b") else 1
            needed = problem.duration_at(ahead, door) + gap
            least = np.r_[np.full(needed, np.inf), np.minimum.accumulate(least)[:-needed]]
        fits = (times >= visit.earliest_start) & (times + length <= visit.latest_end)
        least, ahead = np.where(fits, least + curves[index](times + length), np.inf), index
    return least.min()


@pytest.mark.parametrize("seed", range(8))
def test_pooling_gives_each_order_its_cheapest_starts(seed):
    rng, visits, curves = random.Random(seed), [], []
    for number in range(30):
        first, lengths = rng.randint(0, 120), {"A": rng.randint(1, 6)}
        visits.append(
            Visit(f"V{number}", first, first + 40, 3, durations=lengths, kind=rng.choice("ab"))
        )
        best = first + rng.randint(0, 80) / 2
        curves.append(
            Curve(
                [
                    (best - 99, 99 * rng.randint(0, 3)),
                    (best, 0),
                    (best + 99, 99 * rng.randint(0, 3)),
                ]
            )
        )
    problem = Problem([Door("A"), Door("B")], visits, buffer=1, changeovers=[("a", "b", 4)])
    for engine in stirred(
        Objective(problem, [Charge("ends", StartCurve(curves, edge="end"))]), seed
    ):
        assert not engine.state.holding
        queues = enumerate(engine.schedule().queues(problem))
        assert engine.cost == pytest.approx(
            sum(cheapest_timing(problem, curves, *q) for q in queues)
        )


@pytest.mark.parametrize("seed", range(8))
def test_a_sweep_that_stops_early_leaves_a_long_day_valid(seed):
    rng = random.Random(seed)
    firsts = [rng.randint(0, 300) for _ in range(80)]
    visits = [
        Visit(f"V{i}", t, t + 60, rng.randint(2, 12), delay_cost=1) for i, t in enumerate(firsts)
    ]
    spans = [("stay", (0, 0)), ("start", (-3, 2)), ("end", (-1, 4))][: 1 + 2 * (seed % 2)]
    uses = [
        Use(v.id, rng.randint(1, 2), during=d, offsets=o)
        for v in visits
        for d, o in [rng.choice(spans)]
    ]
    crews = Resource("crews", 3, uses, capacity_changes=[(100, 2), (140, 4)])
    objective = Objective(Problem([Door(name) for name in "ABCD"], visits, resources=[crews]), [])
    for engine in stirred(objective, seed):
        assert {broken.rule for broken in objective.violations(engine.schedule())} <= {"unassigned"}
        assert engine.cost == objective.cost(engine.schedule())


@pytest.mark.parametrize("seed", range(8))
def test_long_stays_that_can_hardly_wait_keep_a_lane_clear(seed):
    rng, visits = random.Random(seed), []
    for number in range(60):
        first, length = rng.randint(0, 200), rng.choice([4, 6, 9, 90])
        end = first + length + rng.choice([0, seed % 4])
        visits.append(Visit(f"V{number}", first, end, length, unassigned_cost=20))
    uses = [Use(v.id, during=edge, offsets=(-1, 2)) for v in visits for edge in ("start", "end")]
    lanes = [Resource(name, 1, uses, doors=list(name)) for name in ("ABCD", "EFGH")]
    objective = Objective(Problem(list(map(Door, "ABCDEFGH")), visits, resources=lanes), [])
    for engine in stirred(objective, seed):
        assert not any(objective.violations(engine.schedule()))
