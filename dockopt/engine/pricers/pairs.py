"""One item for each pair of visits."""

import numpy as np

from dockopt.engine.native.jit import entry
from dockopt.engine.native.struct import Struct
from dockopt.engine.pricers.ledger import (
    Ledger,
    close_ledger,
    commit_ledger,
    new_ledger,
    note,
    open_ledger,
)
from dockopt.engine.pricing.pairs import changes, trial_cost
from dockopt.engine.stage import Stage
from dockopt.engine.state import State
from dockopt.engine.tables import Tables
from dockopt.engine.tables.timed import TimedPairs, build_pairs
from dockopt.model.curve import Curve
from dockopt.model.objective import Charge
from dockopt.model.terms import Flow, TimedPair
from dockopt.model.terms.term import largest_size


class PairItems(Struct):
    ledger: Ledger
    pairs: TimedPairs
    timed: bool


def pair_stage(charge: Charge, term: TimedPair | Flow, tables: Tables) -> Stage:
    timed = isinstance(term, TimedPair)
    if isinstance(term, Flow):
        term = TimedPair(term.pairs, "start_to_start", Curve([(0, 1)]), scales=term.distances)
    pairs = build_pairs([(1, term)], tables.visits, tables.doors.count)
    most = largest_size(term.pairs.amount) * term.curve.largest * largest_size(term.scales)

    def begin(state: State) -> PairItems:
        ledger = new_ledger(state, charge, np.zeros(pairs.count), most)
        return PairItems(ledger=ledger, pairs=pairs, timed=timed)

    return Stage(price_pairs, PairItems, begin)


@entry
def price_pairs(state: State, items: PairItems, committing: bool) -> None:
    if committing:
        commit_ledger(items.ledger)
        return
    open_ledger(items.ledger)
    trial, pairs = state.trial, items.pairs
    for index in range(trial.touched_count):
        visit = trial.touched[index]
        if changes(state, visit) and (items.timed or trial.moved[visit]):
            for listing in range(pairs.first[visit], pairs.first[visit + 1]):
                pair = pairs.listed[listing]
                note(items.ledger, pair, trial_cost(state, pairs, pair))
    close_ledger(state, items.ledger)
