"""SciPy's `quadratic_assignment` from random starts, where each visit needs a door of its own."""

import time

import numpy as np
from scipy.optimize import quadratic_assignment

from benchmarks.peers.answer import Answer, UnsuitedError
from dockopt.model.objective import Objective
from dockopt.plugin import Flow, Schedule


def solve(objective: Objective, seconds: float, seed: int, workers: int) -> Answer:
    problem, terms = objective.problem, [charge.term for charge in objective.charges]
    first, count = problem.visits[0], len(problem.visits)
    alike = {(v.earliest_start, v.latest_start, v.duration, v.required) for v in problem.visits}
    fixed = alike == {(first.earliest_start, first.earliest_start, first.duration, True)}
    square = count == len(problem.doors) and problem.allowed.all()
    if not (fixed and square and len(terms) == 1 and isinstance(terms[0], Flow)):
        raise UnsuitedError("it is no quadratic assignment")
    pairs, amounts = terms[0].pairs, np.zeros((count, count))
    np.add.at(amounts, (pairs.source, pairs.target), pairs.amount)
    options = {"P0": "randomized", "rng": np.random.default_rng(seed)}
    began, best = time.perf_counter(), None
    while best is None or time.perf_counter() - began < seconds:
        found = quadratic_assignment(amounts, terms[0].distances, options=options)
        if best is None or found.fun < best.fun:
            best = found
    schedule = Schedule(best.col_ind, [first.earliest_start] * count)
    return Answer(schedule, time.perf_counter() - began)
