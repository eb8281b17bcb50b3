"""Delay ramps and idle gaps."""

from dockopt.engine.native.jit import inlined, kernel
from dockopt.engine.state import Stays
from dockopt.engine.tables import Tables
from dockopt.engine.tables.timed import Curves
from dockopt.engine.tables.visits import NOBODY


@inlined
def curve_at(curves: Curves, layer: int, time: float) -> float:
    first, point = curves.first[layer], curves.first[layer + 1] - 1
    while point > first and curves.time[point] > time:
        point -= 1
    return float(curves.cost[point] + curves.slope[point] * max(time - curves.time[point], 0.0))


@kernel
def curve_costs(tables: Tables, stays: Stays, visit: int, previous: int) -> float:
    """The visit's ramps, and the idle gap between `previous` and it."""
    ramps, gaps, start = tables.timed.ramps, tables.timed.gaps, stays.start[visit]
    cost = 0.0
    for ramp in range(ramps.first[visit], ramps.first[visit + 1]):
        cost += ramps.rate[ramp] * max(min(start, ramps.until[ramp]) - ramps.after[ramp], 0.0)
    if previous != NOBODY and tables.visits.continues[visit] != previous:
        gap = start - stays.start[previous] - stays.length[previous]
        for layer in range(len(gaps.weight)):
            cost += gaps.weight[layer, previous] * curve_at(gaps.curves, layer, gap)
    return cost
