"""Every way to serve each visit, in the order in which a door weighs them."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dockopt.engine.native.struct import Flags, Floats, Indices, Ints, Struct
from dockopt.engine.tables.grouping import group, joined
from dockopt.model.rules.turns import least_gaps_before
from dockopt.model.schedule import NO_DOOR
from dockopt.solvers.prices.linear import LinearCosts
from dockopt.solvers.prices.tolls import Stays, Tolls, build_tolls

_LOOKED_AT = 10  # Times as many choices as may be kept.
_DECIMALS = 3  # Costs with no more are whole multiples of a unit, which a bound can round up to.


class Choices(Struct, read_only=True):
    """A choice is a visit at an ordinary door from a start. They go by door, then by end."""

    first: Ints  # By door.
    visit: Indices
    start: Ints
    begin: Ints  # When it takes the door, with the least gap before it.
    end: Ints
    cost: Floats
    before: Indices  # The choices of its door up to this one have ended when it begins.
    tolls: Tolls
    # By visit: its cheapest way that needs no choice. That is to go without a door, an unlimited
    # door, or a start that was left out as too dear.
    spare: Floats
    required: Flags  # Whether that way breaks a rule.
    spare_door: Ints
    spare_start: Ints
    unit: float  # Every cost is a whole multiple of it. It is 0 if there is no such unit.


def build_choices(costs: LinearCosts, dearest: float, most: int) -> Choices | None:
    """Less those that cost a visit `dearest` more than its cheapest. None if over `most`."""
    problem, ways, count = costs.problem, [], 0
    ranges = np.array([problem.start_range(visit) for visit in problem.visits], np.float64)
    if (
        problem.allowed.sum(axis=1) @ (np.ptp(ranges, axis=1) / problem.start_step + 1)
        > _LOOKED_AT * most
    ):
        return None
    limited = np.array([not door.unlimited for door in problem.doors], np.bool_)
    closures = np.array(
        [(k, *span) for k, d in enumerate(problem.doors) for span in d.closures], np.int64
    ).reshape(-1, 3)
    for index in range(len(problem.visits)):
        ways.append(_ways(costs, index, dearest, limited, closures))
        if (count := count + len(ways[-1].door)) > most:
            return None
    visit = np.repeat(np.arange(len(ways)), [len(way.door) for way in ways])
    door, start = (joined([way[column] for way in ways], np.int64) for column in (0, 1))
    cost, end = (
        joined([way.cost for way in ways], np.float64),
        start + problem.door_durations[visit, door],
    )
    order = np.lexsort((end, door))
    visit, door, start, end, cost = visit[order], door[order], start[order], end[order], cost[order]
    first, begin = group(door, len(problem.doors))[0], start - least_gaps_before(problem)[visit]
    before = [a + end[a:b].searchsorted(begin[a:b], "right") for a, b in pairwise(first)]
    spare = np.array([way.spare for way in ways])
    finite = np.concatenate([cost, spare[spare < np.inf]])
    # Any finite price for leaving a required visit out only weakens the bound.
    beyond = finite.max(initial=0) + np.ptp(finite) * len(ways) if len(finite) else 1
    return Choices(
        first=first,
        visit=visit.astype(np.int32),
        start=start,
        begin=begin,
        end=end,
        cost=cost,
        before=joined(before, np.int32),
        tolls=build_tolls(problem, Stays(visit, door, begin, start, end)),
        spare=np.minimum(spare, beyond),
        required=spare == np.inf,
        spare_door=np.array([way.spare_door for way in ways]),
        spare_start=np.array([way.spare_start for way in ways]),
        unit=_unit(finite),
    )


class _Ways(NamedTuple):
    door: Ints
    start: Ints
    cost: Floats
    spare: float
    spare_door: int
    spare_start: int


def _ways(costs: LinearCosts, index: int, dearest: float, limited: Flags, closures: Ints) -> _Ways:
    problem, visit = costs.problem, costs.problem.visits[index]
    first, last = problem.start_range(visit)
    doors, starts = (
        np.flatnonzero(problem.allowed[index]),
        np.arange(first, last + 1, problem.start_step),
    )
    cost, ends = costs.at(index, doors, starts), starts + problem.door_durations[index, doors, None]
    fits = ends <= visit.latest_end
    near = (
        (first < closures[:, 2])
        & (closures[:, 1] < visit.latest_end)
        & problem.allowed[index, closures[:, 0]]
    )
    for door, closes, reopens in closures[near].tolist():
        row = doors.searchsorted(door)
        fits[row] &= (starts >= reopens) | (ends[row] <= closes)
    kept = fits & limited[doors, None]
    if first < last:
        kept &= cost <= cost.min(initial=np.inf, where=fits) + dearest
    spare = np.inf if visit.required else visit.unassigned_cost or 0, NO_DOOR, first
    if (others := fits & ~kept).any():
        row, column = np.unravel_index(np.where(others, cost, np.inf).argmin(), cost.shape)
        spare = min(spare, (float(cost[row, column]), int(doors[row]), int(starts[column])))
    rows, columns = kept.nonzero()
    return _Ways(doors[rows], starts[columns], cost[kept], *spare)


def _unit(costs: Floats) -> float:
    for scale in 10 ** np.arange(_DECIMALS + 1):
        whole = np.rint(costs * scale)
        if np.abs(whole).max(initial=0) < 2**50 and np.allclose(whole, costs * scale, 1e-14, 0):
            return float(np.gcd.reduce(whole.astype(np.int64)) / scale)
    return 0.0
