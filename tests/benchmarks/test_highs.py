"""The integer program against every assignment."""

import random
from itertools import product

import pytest
from attrs import evolve

from benchmarks.peers import highs
from benchmarks.peers.answer import UnsuitedError
from dockopt import Blocking, Cost, Door, Problem, Visit
from dockopt.model.evaluation import evaluate_schedule
from dockopt.plugin import NO_DOOR, Schedule
from dockopt.registry.costing import build_objective
from dockopt.registry.plugins import Registry


def tiny_day(seed):
    rng = random.Random(seed)
    stays = [(rng.randint(0, 12), rng.randint(2, 6)) for _ in range(4)]
    visits = [
        Visit(f"V{k}", at, at + length, length, unassigned_cost=rng.randint(20, 60))
        for k, (at, length) in enumerate(stays)
    ]
    doors = [Door("A"), Door("B", closures=[(6, 9)]), Door("C", unlimited=seed % 4 == 0)]
    blocking = Blocking("A", "B", visits=["V0", "V1", "V2"], buffer=rng.choice([0, 1, 5]))
    costs = [Cost("placement", weight=2, costs=[rng.sample(range(20), 3) for _ in visits])]
    return Problem(doors, visits, costs, buffer=rng.randint(0, 2), blockings=[blocking])


@pytest.mark.parametrize("seed", range(12))
def test_it_proves_the_optimum(seed):
    objective = build_objective(problem := tiny_day(seed), Registry())
    starts = [visit.earliest_start for visit in problem.visits]
    every = (Schedule(doors, starts) for doors in product([NO_DOOR, 0, 1, 2], repeat=4))
    best = next(s for s in sorted(every, key=objective.cost) if not any(objective.violations(s)))
    answer = highs.solve(objective, 60, 0, 1)
    found = evaluate_schedule(objective, answer.schedule)
    assert (answer.proven, found.valid, found.cost) == (True, True, objective.cost(best))


def test_it_refuses_windows():
    problem = tiny_day(1)
    problem = evolve(problem, visits=[evolve(visit, latest_end=99) for visit in problem.visits])
    with pytest.raises(UnsuitedError, match="not fixed"):
        highs.solve(build_objective(problem, Registry()), 60, 0, 1)
