"""Each visit's own costs of time as one function: a first slope, and the knees where it turns."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import repeat
from typing import NamedTuple

import numpy as np

from dockopt.engine.native.struct import (
    Flags,
    Floats,
    Ints,
    Struct,
)
from dockopt.engine.tables.grouping import terms_of
from dockopt.engine.tables.visits import Visits
from dockopt.model.objective import Objective
from dockopt.model.terms import Delay, StartCurve
from dockopt.model.terms.term import curve_of


class Knee(NamedTuple):
    time: int
    at_end: bool  # Whether the visit's end passes that time, and not its start.


class OwnCost(NamedTuple):
    slope: float  # At the visit's first start.
    turns: dict[Knee, float]

    @property
    def is_convex(self) -> bool:
        return all(turn > -1e-9 for turn in self.turns.values())


class Slopes(Struct, read_only=True):
    slope: Floats
    first: Ints
    time: Ints
    at_end: Flags
    turn: Floats


def own_costs(objective: Objective, visits: Visits) -> list[OwnCost]:
    """From delay costs, `Delay` and `StartCurve`. One that varies by door counts at the first."""
    ramps: list[list[tuple[float, float, bool]]] = [[] for _ in range(visits.count)]
    for weight, delay in terms_of(objective, Delay):
        for visit, own in enumerate(ramps):
            own.append((delay.after[visit], weight * delay.rate[visit], False))
            if delay.until is not None:
                own.append((delay.until[visit], -weight * delay.rate[visit], False))
    for weight, term in terms_of(objective, StartCurve):
        for visit, own in enumerate(ramps):
            curve = curve_of(term.curves, visit)
            if curve is not None and term.origins.size and term.scales.size:
                origin, scale = (grid[visit % len(grid), 0] for grid in (term.origins, term.scales))
                times, costs = curve.points.T
                turns = np.diff(np.diff(costs) / np.diff(times), prepend=0, append=0)
                own += zip(times + origin, weight * scale * turns, repeat(term.edge == "end"))
    return [_own_cost(visits, visit, own) for visit, own in enumerate(ramps)]


def build_slopes(costs: Sequence[OwnCost]) -> Slopes:
    knees = [(*knee, turn) for cost in costs for knee, turn in sorted(cost.turns.items())]
    time, at_end, turn = np.array(knees).reshape(-1, 3).T
    first = np.cumsum([0, *(len(cost.turns) for cost in costs)])
    return Slopes(
        slope=np.array([cost.slope for cost in costs]),
        first=first,
        time=time,
        at_end=at_end,
        turn=turn,
    )


def best_start(visits: Visits, visit: int, cost: OwnCost) -> int:
    """The first of the starts that are cheapest for the visit alone, at its quickest door."""
    time, latest = int(visits.earliest_start[visit]), int(visits.latest_start[visit])
    knees = sorted(
        (k.time - k.at_end * int(visits.duration[visit]), turn) for k, turn in cost.turns.items()
    )
    slope, total, best = cost.slope, 0.0, (0.0, time)
    for knee, turn in (*knees, (latest, 0)):
        total, time, slope = (
            total + slope * (min(knee, latest) - time),
            min(knee, latest),
            slope + turn,
        )
        best = min(best, (round(total, 9), time))
    return best[1]


def _own_cost(visits: Visits, visit: int, ramps: Sequence[tuple[float, float, bool]]) -> OwnCost:
    """Starts are whole, so a knee at a fraction is a blend of those on either side."""
    slope, turns = float(visits.delay_cost[visit]), defaultdict[Knee, float](float)
    shortest = int(visits.duration[visit])
    for time, turn, at_end in ramps:
        if at_end and not visits.by_door:
            time, at_end = time - shortest, False
        first = visits.earliest_start[visit] + at_end * shortest
        last = visits.latest_end[visit] if at_end else visits.latest_start[visit]
        below = math.floor(time)
        for knee, share in ((below, 1 - (time - below)), (below + 1, time - below)):
            if knee <= first:
                slope += turn * share
            elif knee < last and turn * share:
                turns[Knee(knee, at_end)] += turn * share
    return OwnCost(slope, turns)
