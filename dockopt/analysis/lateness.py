"""When visits really come and how long they stay: drawn at random, or read from a column."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dockopt.model import values
from dockopt.model.arrays import Integers
from dockopt.model.errors import shown
from dockopt.model.problem import Problem
from dockopt.scenario.attributes import attribute_times


class Lateness(NamedTuple):
    """By visit: how long after its earliest start it comes, and when it really ended, if known."""

    delay: Integers
    ends: dict[int, int]


def drawn(problem: Problem, runs: int, seed: int, share: float, mean: float) -> Iterator[Lateness]:
    """The draws do not depend on the plan, so that two plans meet the same days."""
    random, count, first = np.random.default_rng(seed), len(problem.visits), _first_parts(problem)
    for _ in range(runs):
        late, delay = random.random(count) < share, random.exponential(mean, count)
        yield Lateness((late * delay).round().astype(np.int64)[first], {})


def recorded(problem: Problem, start: str | None, end: str | None) -> Lateness:
    """A blank cell means on time. A stay in parts begins with its first and ends with its last."""
    visits, delay = problem.visits, np.zeros(len(problem.visits), np.int64)
    planned = [visit.earliest_start for visit in visits]
    for index, time in _column(problem, start, planned).items():
        delay[index] = time - planned[index]
    continued = {visit.continues for visit in visits}
    ends = _column(problem, end, (planned + problem.durations).tolist())
    last_parts = {index: time for index, time in ends.items() if visits[index].id not in continued}
    return Lateness(delay[_first_parts(problem)], last_parts)


def _first_parts(problem: Problem) -> list[int]:
    """For each visit, the one that begins its stay."""
    visits, first = problem.visits, list(range(len(problem.visits)))
    for index in sorted(first, key=lambda index: visits[index].earliest_start):
        if (earlier := visits[index].continues) is not None:
            first[index] = first[problem.visit_index(earlier)]
    return first


def _column(problem: Problem, name: str | None, planned: list[int]) -> dict[int, int]:
    if name is None:
        return {}
    times = attribute_times(problem, name, near=planned).tolist()
    return {
        index: values.whole(time, f"{problem.visit_noun} {shown(problem.visits[index].id)}: {name}")
        for index, time in enumerate(times)
        if not np.isnan(time)
    }
