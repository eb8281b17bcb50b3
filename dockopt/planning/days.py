"""A long problem's days, and the order in which they are planned.

A day keeps to the plans of the neighbours that come before it in the order, and leaves room for
those that come after it. The order depends on the problem alone, and not on who solves it.
"""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from functools import cache

import numpy as np
from attrs import frozen

from dockopt.model.arrays import Integers
from dockopt.model.objective import Objective
from dockopt.model.problem import Problem
from dockopt.model.terms import unwrapped

_DAY_SECONDS, _WEEK = 24 * 60 * 60, 7


@frozen(eq=False)
class Day:
    """Visits go by index. It plans its `own` around the `carried`, and tries out those `ahead`.

    It cannot begin before the days that it `awaits`, which go by their place in the order.
    """

    name: str
    own: Integers
    carried: Integers
    ahead: Integers
    awaits: frozenset[int] = frozenset()


class Days:
    """`models[visit]` lists the visits of its series on the series' first day, if that is past."""

    def __init__(self, objective: Objective, ties: Integers) -> None:
        self._problem = problem = objective.problem
        self._ties = ties
        self._first = np.array([visit.earliest_start for visit in problem.visits], np.int64)
        self._last = np.array([visit.latest_end for visit in problem.visits], np.int64)
        self._length = _DAY_SECONDS // (60 if problem.clock is None else problem.clock.unit)
        self._reach = max(_reach(objective), self._length // 24)
        self._day = _day_numbers(problem, self._length)
        self.models = _models(problem, self._day.tolist())
        numbers = np.unique(self._day).tolist()
        # Days that set a habit come first. Then come every week's first day, its second, and so on.
        leading = {*numbers[:1], *(self._day.item(some[0]) for some in self.models.values())}
        turns = [(day not in leading and 1 + (day - numbers[0]) % _WEEK, day) for day in numbers]
        ranks = {day: rank for rank, (_, day) in enumerate(sorted(turns))}
        self._rank = np.array([ranks[day] for day in self._day.tolist()], np.int64)
        self.order = [self._planned(day, rank) for day, rank in ranks.items()]

    def widened(self, day: Day) -> Day:
        """With the neighbouring days as its own too, for when all have a plan to keep to."""
        own = np.flatnonzero(np.isin(self._day, self._day[self._near(day.own)]))
        own = np.union1d(own, day.own)
        return Day(day.name, own, self._near(own), own[:0])

    def _planned(self, number: int, rank: int) -> Day:
        own = np.flatnonzero(self._rank == rank)
        near = self._near(own)
        earlier = self._rank[near] < rank
        soon = self._first[near] < self._first[own].max() + self._length // 2
        recent = self._last[near] > self._first[own].min() - self._length // 2
        carried, ahead = near[earlier], near[~earlier & soon & recent]
        models = [self.models[at][0] for at in np.append(own, ahead).tolist() if at in self.models]
        needed = {0, *self._rank[carried].tolist(), *self._rank[models].tolist()}
        name = f"day {number + 1}" if self._problem.clock is None else str(date.fromordinal(number))
        return Day(name, own, carried, ahead, frozenset(at for at in needed if at < rank))

    def _near(self, own: Integers) -> Integers:
        """The other visits that a rule or a cost may bind to these."""
        near = self._first <= self._last[own].max() + self._reach
        near &= self._last >= self._first[own].min() - self._reach
        ours = np.zeros(len(near), np.bool_)
        ours[own] = True
        near[self._ties[::-1][ours[self._ties]]] = True
        return np.flatnonzero(near & ~ours)


def _reach(objective: Objective) -> int:
    """How far apart two visits can be and still get in each other's way."""
    problem = objective.problem
    offsets = {use.offsets for resource in problem.resources for use in resource.uses}
    offsets |= {getattr(unwrapped(charge.term), "offsets", (0, 0)) for charge in objective.charges}
    spans = (2 * abs(offset) for pair in offsets for offset in pair)
    return max(0, int(problem.gaps.least.max()), *(b.buffer for b in problem.blockings), *spans)


def _day_numbers(problem: Problem, length: int) -> Integers:
    """By visit, the day on which its stay begins: a date's ordinal, if there is a clock."""
    clock = problem.clock

    @cache
    def number(time: int) -> int:
        if clock is None:
            return time // length
        return (clock.moment(time) - timedelta(minutes=clock.day_starts or 0)).toordinal()

    days = [number(visit.earliest_start) for visit in problem.visits]
    for index, visit in sorted(enumerate(problem.visits), key=lambda pair: pair[1].earliest_start):
        if visit.continues is not None:
            days[index] = days[problem.visit_index(visit.continues)]
    return np.array(days, np.int64)


def _models(problem: Problem, days: Sequence[int]) -> dict[int, list[int]]:
    series = defaultdict(list)
    for index, visit in enumerate(problem.visits):
        if (name := visit.attributes.get("series")) not in (None, ""):
            series[str(name)].append(index)
    models: dict[int, list[int]] = {}
    for visits in series.values():
        first_day = min(days[visit] for visit in visits)
        first = [visit for visit in visits if days[visit] == first_day]
        models |= {visit: first for visit in visits if days[visit] > first_day}
    return models
