"""One item for each visit and the one ahead of it, and one for the end of each door's day."""

import numpy as np

from dockopt.engine.native.jit import entry, inlined, kernel
from dockopt.engine.native.struct import FloatGrid, Floats, Indices, Ints, Struct, padded
from dockopt.engine.pricers.ledger import (
    Ledger,
    close_ledger,
    commit_ledger,
    new_ledger,
    note,
    open_ledger,
)
from dockopt.engine.pricing.curves import curve_at
from dockopt.engine.sequencing import count_on_trial, visit_on_trial
from dockopt.engine.stage import Stage
from dockopt.engine.state import State
from dockopt.engine.tables import Tables
from dockopt.engine.tables.timed import Curves, build_curves
from dockopt.engine.timing import end_of
from dockopt.model.curve import Curve
from dockopt.model.objective import Charge
from dockopt.model.terms import IdleGap, Successor
from dockopt.model.terms.term import largest_size


class NeighbourItems(Struct):
    """The day's two ends are the visit after the last, in `kind` and `weight`."""

    ledger: Ledger
    kind: Indices
    weight: Floats  # Of the visit ahead.
    costs: FloatGrid
    curves: Curves
    scales: Floats
    has_day: bool
    opens: int
    closes: int
    seen: Ints  # By door: the ledger's stamp when it was last priced.


def neighbour_stage(charge: Charge, term: Successor | IdleGap, tables: Tables) -> Stage:
    count, doors, weight = tables.visits.count, tables.doors.count, np.ones(tables.visits.count + 1)
    if isinstance(term, IdleGap):
        weight[:-1] = 1 if term.weights is None else term.weights
        term = Successor(np.zeros(count), [[1]], term.curve)
    curve, (opens, closes) = term.curve or Curve([(0, 1)]), term.day or (0, 0)
    scales = np.ones(doors) if term.scales is None else term.scales
    most = largest_size(term.costs) * curve.largest * largest_size(scales) * largest_size(weight)
    empty = np.zeros(count + doors)
    if term.day is not None:
        empty[count:] = (
            term.costs[-1, -1] * curve(closes - opens) * scales * ~tables.doors.unlimited[:-1]
        )
    kind, costs = np.append(term.kinds, len(term.costs) - 1).astype(np.int32), term.costs
    has_day = term.day is not None

    def begin(state: State) -> NeighbourItems:
        return NeighbourItems(
            ledger=new_ledger(state, charge, empty, most),
            weight=weight,
            curves=build_curves([curve]),
            scales=scales,
            opens=opens,
            closes=closes,
            seen=padded(doors + 1, np.int64),
            kind=kind,
            costs=costs,
            has_day=has_day,
        )

    return Stage(price_neighbours, NeighbourItems, begin)


@entry
def price_neighbours(state: State, items: NeighbourItems, committing: bool) -> None:
    if committing:
        commit_ledger(items.ledger)
        return
    open_ledger(items.ledger)
    trial = state.trial
    for index in range(trial.splices.count):
        _price_door(state, items, trial.splices.door[index])
    for index in range(trial.touched_count):
        visit = trial.touched[index]
        if state.tables.doors.unlimited[trial.stays.door[visit]]:
            note(items.ledger, visit, 0.0)
        elif items.seen[trial.stays.door[visit]] != items.ledger.stamp:
            _price_door(state, items, trial.stays.door[visit])
    close_ledger(state, items.ledger)


@kernel
def _price_door(state: State, items: NeighbourItems, door: int) -> None:
    if state.tables.doors.unlimited[door]:
        return
    items.seen[door] = items.ledger.stamp
    stays, touched, day = state.trial.stays, state.trial.is_touched, state.tables.visits.count
    ahead, left, stale = day, items.opens, False
    for place in range(count_on_trial(state, door)):
        visit = visit_on_trial(state, door, place)
        if stale or touched[visit]:
            is_pair = (ahead != day or items.has_day) and state.tables.visits.continues[
                visit
            ] != ahead
            cost = _cost(items, door, ahead, visit, stays.start[visit] - left) if is_pair else 0.0
            note(items.ledger, visit, cost)
        ahead, left, stale = visit, end_of(stays, visit), touched[visit]
    if items.has_day:
        note(items.ledger, day + door, _cost(items, door, ahead, day, items.closes - left))


@inlined
def _cost(items: NeighbourItems, door: int, ahead: int, behind: int, gap: int) -> float:
    scale = items.costs[items.kind[ahead], items.kind[behind]] * items.weight[ahead]
    return float(scale * items.scales[door] * curve_at(items.curves, 0, float(gap)))
