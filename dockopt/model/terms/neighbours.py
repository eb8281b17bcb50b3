"""The terms on visits that follow each other at a door."""

from itertools import pairwise

import numpy as np
from attrs import field, frozen

from dockopt.model import arrays, values
from dockopt.model.arrays import Floats, Integers
from dockopt.model.curve import Curve
from dockopt.model.problem import Problem
from dockopt.model.schedule import Schedule
from dockopt.model.terms.term import (
    Items,
    Subject,
    Term,
    as_matrix,
    as_vector,
    check_per_visit,
    largest_size,
    optional_vector,
)

_DAY_END = -1


@frozen(eq=False)
class IdleGap(Term):
    """The time from one visit's end to the next start at its door costs `curve(gap)`.

    `weights`, one per visit, scales the gap after that visit. There is no gap at an unlimited
    door, or before a visit that continues the one ahead of it.
    """

    curve: Curve
    weights: Floats | None = field(default=None, converter=optional_vector)

    def check(self, problem: Problem) -> None:
        values.instance(self.curve, "curve", Curve)
        check_per_visit(self.weights, "weights", problem)

    def items(self, problem: Problem, schedule: Schedule) -> Items:
        _, ahead, behind = _neighbours(problem, schedule, with_ends=False)
        costs = self.curve(schedule.start[behind] - schedule.ends(problem)[ahead])
        if self.weights is not None:
            costs = costs * self.weights[ahead]
        return Items(costs, (ahead, behind))

    def largest(self, problem: Problem) -> float:
        return len(problem.visits) * self.curve.largest * largest_size(self.weights)


@frozen(eq=False)
class Successor(Term):
    """Neighbours at a door cost `costs[kind ahead, kind behind]` x `curve(gap)` x `scales[door]`.

    `kinds` numbers each visit's kind from 0. With a `day` of (opens, closes), its two ends are
    neighbours too, of one more kind: the last row and column of `costs`. There are no neighbours
    at an unlimited door, and a visit is none to the one that it continues.
    """

    kinds: Floats = field(converter=as_vector)
    costs: Floats = field(converter=as_matrix)
    curve: Curve | None = None
    day: tuple[int, int] | None = field(default=None, kw_only=True)
    scales: Floats | None = field(default=None, converter=optional_vector, kw_only=True)

    def check(self, problem: Problem) -> None:
        check_per_visit(self.kinds, "kinds", problem)
        count = len(self.costs)
        arrays.check_shape(self.costs, "costs", (count, "kind"), (count, "kind"))
        last = count - 1 - (self.day is not None)
        wrong = (self.kinds < 0) | (self.kinds > last) | (self.kinds % 1 != 0)
        arrays.refuse_where(wrong, self.kinds, "kinds", f"a row of costs, from 0 to {last}")
        if self.curve is not None:
            values.instance(self.curve, "curve", Curve)
        if self.day is not None:
            values.pair_of_times(self.day, "day")
        if self.scales is not None:
            arrays.check_shape(self.scales, "scales", (len(problem.doors), "door"))

    def items(self, problem: Problem, schedule: Schedule) -> Items:
        door, ahead, behind = _neighbours(problem, schedule, self.day is not None)
        opens, closes = self.day or (0, 0)
        kinds = np.append(self.kinds, len(self.costs) - 1).astype(np.int64)
        gap = (
            np.append(schedule.start, closes)[behind]
            - np.append(schedule.ends(problem), opens)[ahead]
        )
        costs = self.costs[kinds[ahead], kinds[behind]] * (
            1 if self.curve is None else self.curve(gap)
        )
        payers = () if self.day is not None else (ahead, behind)
        return Items(costs if self.scales is None else costs * self.scales[door], payers)

    def largest(self, problem: Problem) -> float:
        most = largest_size(self.costs) * largest_size(self.scales)
        return (
            (len(problem.visits) + len(problem.doors))
            * most
            * (self.curve.largest if self.curve else 1)
        )

    def depends_on_times(self) -> bool:
        """Without a curve only the order counts, and waiting does not change that."""
        return self.curve is not None

    def subjects(self, problem: Problem, schedule: Schedule, items: Integers) -> list[Subject]:
        rows = _neighbours(problem, schedule, self.day is not None).T[items].tolist()
        return [
            Subject([v for v in pair if v != _DAY_END], problem.doors[door].id)
            for door, *pair in rows
        ]


def _neighbours(problem: Problem, schedule: Schedule, with_ends: bool) -> Integers:
    """Three rows: a door, a visit there, and the next."""
    visits, ends = problem.visits, [_DAY_END] * with_ends
    found = [
        (door, ahead, behind)
        for door, queue in enumerate(schedule.queues(problem))
        if not problem.doors[door].unlimited
        for ahead, behind in pairwise([*ends, *queue, *ends])
        if _DAY_END in (ahead, behind) or visits[behind].continues != visits[ahead].id
    ]
    return np.array(found, np.int64).reshape(-1, 3).T
