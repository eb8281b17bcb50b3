"""Visits that are in each other's way."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from dockopt import InputError, Problem
from dockopt.plugin import (
    MAX_PAIRS,
    Curve,
    Matrix,
    Pairs,
    Term,
    TimedPair,
    door_to_door,
    not_negative,
)
from dockopt.tables import point_distances
from dockopt_costs.options import option


@frozen
class Congestion:
    """The time for which two visits are at nearby doors together."""

    distances: Matrix | None = option(
        "doors by doors; without it, straight lines between the doors' positions", default=None
    )
    radius: float | None = option(
        "doors this close are nearby; without it, each door's nearest are",
        default=None,
        validator=not_negative,
    )
    cost: float = option("per pair and unit of time", default=1, validator=not_negative)

    def terms(self, problem: Problem) -> Iterator[Term]:
        longest = problem.door_durations.max(initial=1)
        curve = Curve([(0, 0), (longest, longest * self.cost)])
        yield TimedPair(_may_overlap(problem), "overlap", curve, scales=self._nearby(problem))

    def _nearby(self, problem: Problem) -> NDArray[np.bool_]:
        given = _straight_lines(problem) if self.distances is None else self.distances
        distances = door_to_door(problem, given)
        ordinary = np.array([not door.unlimited for door in problem.doors], np.bool_)
        counted = np.outer(ordinary, ordinary) & ~np.eye(len(ordinary), dtype=np.bool_)
        nearest = distances.min(axis=1, where=counted, initial=np.inf, keepdims=True)
        radius = nearest if self.radius is None else self.radius
        near = counted & (distances <= radius * (1 + 1e-9))  # Equal spacings may round apart.
        return np.asarray(near | near.T)


def _straight_lines(problem: Problem) -> NDArray[np.float64] | None:
    if any(door.position is None and not door.unlimited for door in problem.doors):
        return None
    return point_distances([door.position or (0, 0) for door in problem.doors])


def _may_overlap(problem: Problem) -> Pairs:
    """Each pair of visits whose windows overlap, once."""
    first, last = np.array([problem.start_range(v) for v in problem.visits]).reshape(-1, 2).T
    order = np.argsort(first, kind="stable")
    # In this order, a visit's partners are those after it that can start before it must end.
    rank = np.arange(len(order))
    longest = problem.door_durations.max(axis=1, initial=0)
    ends = np.minimum(last + longest, [visit.latest_end for visit in problem.visits])
    stop = np.searchsorted(first[order], ends[order])
    partners = np.maximum(stop - rank - 1, 0)
    if (count := int(partners.sum())) > MAX_PAIRS:
        raise InputError(
            f"{count:,} pairs of {problem.visit_noun}s can overlap, more than the limit of "
            f"{MAX_PAIRS:,}; narrow their windows, or split the problem"
        )
    source = np.repeat(rank, partners)
    nth = np.arange(count) - np.repeat(partners.cumsum() - partners, partners)
    return Pairs(order[source], order[source + 1 + nth], np.ones(count))
