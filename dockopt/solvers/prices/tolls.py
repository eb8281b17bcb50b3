"""The limits that several doors share, as rows that the choices pay a toll for."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dockopt.engine.native.struct import Floats, Indices, Ints, Struct
from dockopt.engine.tables.grouping import group, joined
from dockopt.model.limits import ROUNDING
from dockopt.model.problem import Problem
from dockopt.model.profile import fullest_moments, step_at
from dockopt.model.resource import Resource
from dockopt.model.rules.resources import Uses


class Tolls(Struct, read_only=True):
    """A row is a moment at which a blocking or a resource has `room` for only so much.

    Each choice has some runs of rows, from `low` to just before `high`, and takes `amount` of each.
    """

    room: Floats
    first: Ints
    low: Indices
    high: Indices
    amount: Floats


class Stays(NamedTuple):
    """By choice. It takes its door from `begin`, which is the least gap before its start."""

    visit: Ints
    door: Ints
    begin: Ints
    start: Ints
    end: Ints


class _Limit(NamedTuple):
    """Spans that choices take of one thing, and the room at the moments when it may be fullest."""

    choice: Ints
    since: Ints
    until: Ints
    amount: Floats
    moments: Ints
    room: Floats


def build_tolls(problem: Problem, stays: Stays) -> Tolls:
    limits = [*_blockings(problem, stays)]
    limits += [_resource(problem, resource, stays) for resource in problem.resources]
    low, high, rows = [], [], 0
    for limit in limits:
        low.append(rows + limit.moments.searchsorted(limit.since))
        high.append(rows + limit.moments.searchsorted(limit.until))
        rows += len(limit.moments)
    first, order = group(joined([limit.choice for limit in limits], np.int64), len(stays.visit))
    return Tolls(
        room=joined([limit.room for limit in limits], np.float64),
        first=first,
        low=joined(low, np.int32)[order],
        high=joined(high, np.int32)[order],
        amount=joined([limit.amount for limit in limits], np.float64)[order],
    )


def _blockings(problem: Problem, stays: Stays) -> Iterator[_Limit]:
    """A blocking's buffer counts only as far as the gaps at its own doors reach."""
    for rule in problem.blockings:
        sides = []
        for door, names in ((rule.door, rule.visits), (rule.other_door, rule.other_visits)):
            there = np.arange(*stays.door.searchsorted(problem.door_index(door) + np.arange(2)))
            if names is not None:
                there = there[np.isin(stays.visit[there], [*map(problem.visit_index, names)])]
            sides.append(there)
        chosen = np.concatenate(sides)
        since = np.maximum(stays.begin[chosen], stays.start[chosen] - rule.buffer)
        moments = fullest_moments(since, until := stays.end[chosen])
        yield _Limit(chosen, since, until, np.ones(len(chosen)), moments, np.ones(len(moments)))


def _resource(problem: Problem, resource: Resource, stays: Stays) -> _Limit:
    """In shares of its greatest capacity, so that all rows move at one pace."""
    chosen, since, until, amount = Uses(problem, resource).spans_of(
        stays.visit, stays.door, stays.start, stays.end
    )
    changes = np.array([time for time, _ in resource.capacity_changes], np.int64)
    moments = np.unique(np.concatenate([fullest_moments(since, until), changes - 1, changes]))
    room = step_at(resource.capacity, resource.capacity_changes, moments) + ROUNDING
    scale = max(room.max(initial=0), amount.max(initial=ROUNDING))
    return _Limit(chosen, since, until, amount / scale, moments, room / scale)
