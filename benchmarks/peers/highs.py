"""HiGHS, through SciPy, on an integer program for fixed times and linear costs.

There is a 0-1 variable for each visit at each door that it may use, or at none. Each visit takes
one, and each largest set of stays that all overlap takes at most one.
"""

import time
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array

from benchmarks.peers.answer import Answer, UnsuitedError
from dockopt import Problem
from dockopt.model.objective import Objective
from dockopt.plugin import NO_DOOR, Constant, Delay, Placement, Schedule


class Choice(NamedTuple):
    column: int
    visit: int
    door: int
    start: int
    end: int


def solve(objective: Objective, seconds: float, seed: int, workers: int) -> Answer:
    """SciPy passes on neither a seed nor a number of threads."""
    _check_suited(objective)
    problem = objective.problem
    choices, starts = _choices(problem), [visit.earliest_start for visit in problem.visits]
    by_visit: list[list[Choice]] = [[] for _ in problem.visits]
    for choice in choices:
        by_visit[choice.visit].append(choice)
    rows = [*by_visit, *_exclusive_sets(problem, choices)]
    lower = np.arange(len(rows)) < len(by_visit)
    constraints = LinearConstraint(_matrix(rows, len(choices)), lower, 1)
    costs, began = _costs(objective, choices, starts), time.perf_counter()
    options = {"time_limit": seconds, "mip_rel_gap": 0}
    found = milp(
        costs, integrality=1, bounds=Bounds(0, 1), constraints=constraints, options=options
    )
    took = time.perf_counter() - began
    if found.x is None:
        return Answer(None, took)
    doors = [choice.door for choice in choices if found.x[choice.column] > 0.5]
    return Answer(Schedule(doors, starts), took, proven=found.status == 0)


def overlap_sets(choices: Sequence[Choice], buffer: int) -> Iterator[list[Choice]]:
    """A set is largest just before one of it leaves."""
    present: list[Choice] = []
    for choice in sorted(choices, key=lambda choice: choice.start):
        staying = [other for other in present if other.end + buffer > choice.start]
        if len(staying) < len(present):
            yield present
        present = [*staying, choice]
    if present:
        yield present


def _check_suited(objective: Objective) -> None:
    problem, linear = objective.problem, (Constant, Delay, Placement)
    if not all(isinstance(charge.term, linear) for charge in objective.charges):
        raise UnsuitedError("its costs are not linear")
    if any(v.earliest_start != v.latest_start or v.durations for v in problem.visits):
        raise UnsuitedError("its times are not fixed")
    continued = any(visit.continues for visit in problem.visits)
    if continued or problem.precedences or problem.resources or problem.changeovers:
        raise UnsuitedError("it ties visits by more than blockings")


def _choices(problem: Problem) -> list[Choice]:
    """In the order of the visits."""
    choices: list[Choice] = []
    for index, visit in enumerate(problem.visits):
        start, end = visit.earliest_start, visit.earliest_start + visit.duration
        doors = [
            door
            for door in np.flatnonzero(problem.allowed[index]).tolist()
            if not any(start < b and a < end for a, b in problem.doors[door].closures)
        ]
        for door in doors if visit.required else [*doors, NO_DOOR]:
            choices.append(Choice(len(choices), index, door, start, end))
    return choices


def _exclusive_sets(problem: Problem, choices: list[Choice]) -> Iterator[Sequence[Choice]]:
    at: dict[str, list[Choice]] = {door.id: [] for door in problem.doors}
    for choice in choices:
        if choice.door != NO_DOOR:
            at[problem.doors[choice.door].id].append(choice)
    for door in problem.doors:
        if not door.unlimited:
            yield from overlap_sets(at[door.id], problem.buffer)

    def side(door: str, visits: Sequence[str] | None) -> list[Choice]:
        return [c for c in at[door] if visits is None or problem.visits[c.visit].id in visits]

    for rule in problem.blockings:
        one, other = side(rule.door, rule.visits), side(rule.other_door, rule.other_visits)
        # One set may span both sides only if the stays of each side exclude each other too.
        if rule.buffer <= problem.buffer:
            yield from overlap_sets([*one, *other], rule.buffer)
        else:
            for a, b in product(one, other):
                if max(a.start, b.start) < min(a.end, b.end) + rule.buffer:
                    yield a, b


def _costs(objective: Objective, choices: list[Choice], starts: list[int]) -> list[float]:
    """No visit's cost depends on another, so a plan with all at one door prices that door."""
    prices = {
        door: sum(
            objective.by_visit(Schedule([door] * len(starts), starts)).values(),
            np.zeros(len(starts)),
        )
        for door in {choice.door for choice in choices}
    }
    return [prices[choice.door][choice.visit] for choice in choices]


def _matrix(rows: list[Sequence[Choice]], width: int) -> csr_array:
    columns = np.array([choice.column for row in rows for choice in row], dtype=np.int32)
    ends = np.cumsum([0, *map(len, rows)], dtype=np.int32)
    return csr_array((np.ones(len(columns)), columns, ends), shape=(len(rows), width))
