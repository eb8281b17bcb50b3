"""One item for each visit: a curve of its start or its end."""

import numpy as np

from dockopt.engine.native.jit import entry
from dockopt.engine.native.struct import FloatGrid, Indices, Struct
from dockopt.engine.pricers.ledger import (
    Ledger,
    cell,
    close_ledger,
    commit_ledger,
    curves_by_owner,
    new_ledger,
    note,
    open_ledger,
)
from dockopt.engine.pricing.curves import curve_at
from dockopt.engine.pricing.pairs import changes
from dockopt.engine.stage import Stage
from dockopt.engine.state import State
from dockopt.engine.tables import Tables
from dockopt.engine.tables.timed import Curves
from dockopt.engine.tables.visits import Visits
from dockopt.model.curve import Curve
from dockopt.model.objective import Charge
from dockopt.model.terms import Delay, Placement, StartCurve
from dockopt.model.terms.term import largest_size


class VisitItems(Struct):
    ledger: Ledger
    curves: Curves
    layer: Indices
    at_end: bool
    origins: FloatGrid
    scales: FloatGrid


def visit_stage(charge: Charge, term: StartCurve | Placement | Delay, tables: Tables) -> Stage:
    general, count = _as_start_curve(term, tables.visits), tables.visits.count
    curves, layer = curves_by_owner(general.curves, count)
    most = largest_size(curves.cost) * largest_size(general.scales)

    def begin(state: State) -> VisitItems:
        return VisitItems(
            ledger=new_ledger(state, charge, np.zeros(count), most),
            curves=curves,
            layer=layer,
            at_end=general.edge == "end",
            origins=general.origins,
            scales=general.scales,
        )

    return Stage(price_visits, VisitItems, begin)


def _as_start_curve(term: StartCurve | Placement | Delay, visits: Visits) -> StartCurve:
    if isinstance(term, Placement):
        return StartCurve(Curve([(0, 1)]), scales=term.costs)
    if isinstance(term, Delay):
        until = np.minimum(visits.latest_start, np.inf if term.until is None else term.until)
        lengths = (until - term.after).tolist()
        curves = [Curve([(0, 0), (length, length)]) if length > 0 else None for length in lengths]
        return StartCurve(curves, origins=term.after[:, None], scales=term.rate[:, None])
    return term


@entry
def price_visits(state: State, items: VisitItems, committing: bool) -> None:
    if committing:
        commit_ledger(items.ledger)
        return
    open_ledger(items.ledger)
    stays = state.trial.stays
    for index in range(state.trial.touched_count):
        visit, cost = state.trial.touched[index], 0.0
        if not changes(state, visit):
            continue
        door = stays.door[visit]
        if door != state.tables.doors.count:
            time = stays.start[visit] + items.at_end * stays.length[visit]
            cost = curve_at(
                items.curves, items.layer[visit], time - cell(items.origins, visit, door)
            )
            cost *= cell(items.scales, visit, door)
        note(items.ledger, visit, cost)
    close_ledger(state, items.ledger)
