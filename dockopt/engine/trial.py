"""The engine's three verbs: assess a proposal, then commit or discard it."""

import numpy as np

from dockopt.engine.native.calls import call_python
from dockopt.engine.native.jit import inlined, kernel, pasted
from dockopt.engine.pricing.doors import door_use_change, is_trade, price_doors, recoverable
from dockopt.engine.pricing.flows import commit_flows
from dockopt.engine.pricing.pairs import pair_change
from dockopt.engine.propagation import retime_tied
from dockopt.engine.queues import commit_queues
from dockopt.engine.requests import (
    EMPTY,
    INFEASIBLE,
    INVALID,
    PRICE_CUSTOM,
    PRICED,
    TOO_DEAR,
    VERIFY,
)
from dockopt.engine.sequencing import admit, is_permitted, locate
from dockopt.engine.state import MISSING_PRICE, State, Stays
from dockopt.engine.timing import retime_doors


@pasted
def assess(state: State, ceiling: float) -> int:
    """Time and price the proposal; if that returns PRICED, `state.trial.value` is the change.

    A proposal whose value is sure to exceed `ceiling` may be given up early. Every call must be
    followed by `discard`, or by `commit` if it was priced.
    """
    if state.proposal._count == 0:
        return EMPTY
    if not is_permitted(state):
        return INVALID
    trade, change = is_trade(state), state.trial.change
    price_doors(state, trade)
    apart = change.unassigned_cost + change.urgency * MISSING_PRICE
    if state.can_screen and change.cost + apart - recoverable(state, trade) > ceiling:
        return TOO_DEAR
    return _assess_times(state, apart)


@kernel
def _assess_times(state: State, apart: float) -> int:
    trial, change = state.trial, state.trial.change
    change.custom_cost, change.overrun = 0.0, 0
    if not admit(state):
        return INVALID
    locate(state)
    if not (retime_tied(state) if state.tables.ties.present else retime_doors(state)):
        return INFEASIBLE
    if state.tables.timed.pairs.count:
        change.cost += pair_change(state, False)
    if state.tables.doors.has_use_cost:
        change.cost += door_use_change(state)
    if state.has_custom:
        call_python(state.callback, PRICE_CUSTOM, 0)
    trial.value = change.cost + change.custom_cost + apart
    if change.overrun:
        trial.value += change.overrun * state.overrun_price
    return PRICED


@inlined
def discard(state: State) -> None:
    """Return the trial to the current plan."""
    if state.trial.admitted:
        _unmark(state)


@kernel
def _unmark(state: State) -> None:
    trial, proposal = state.trial, state.proposal
    for edit in range(trial.admitted):
        visit = proposal._visit[edit]
        trial.moved[visit] = False
        trial.stays.door[visit] = state.stays.door[visit]
    for index in range(trial.touched_count):
        visit = trial.touched[index]
        trial.is_touched[visit] = False
        _copy_stay(state, visit, state.stays, trial.stays)
    for index in range(trial.splices.count):
        trial.splices.involved[trial.splices.door[index]] = False
    trial.admitted = trial.touched_count = trial.splices.count = 0


@kernel
def commit(state: State) -> None:
    """Make the priced trial the current plan."""
    trial, change, totals = state.trial, state.trial.change, state.totals
    if change.overrun > 0 or trial.value > 0 or change.missing > 0 or change.urgency < 0:
        save_best(state)
    if state.tables.flows.tabled:
        commit_flows(state)
    if state.tables.timed.pairs.count:
        pair_change(state, True)
    commit_queues(state)
    for index in range(trial.touched_count):
        _copy_stay(state, trial.touched[index], trial.stays, state.stays)
    totals.cost += change.cost
    totals.custom_cost += change.custom_cost
    totals.overrun += change.overrun
    totals.missing += change.missing
    if change.unassigned_cost:
        totals.unassigned_cost = unassigned_cost(state)
    discard(state)
    note_best(state)
    if state.debug:
        call_python(state.callback, VERIFY, 0)


@kernel
def attempt(state: State, keep: bool) -> int:
    """Assess the proposal whatever it costs, and with `keep` commit it if it is feasible."""
    outcome = assess(state, np.inf)
    if outcome == PRICED and keep:
        commit(state)
    else:
        discard(state)
    return outcome


@inlined
def _copy_stay(state: State, visit: int, source: Stays, target: Stays) -> None:
    target.door[visit] = source.door[visit]
    target.start[visit] = source.start[visit]
    target.overrun[visit] = source.overrun[visit]
    target.time_cost[visit] = source.time_cost[visit]
    if state.tables.ties.present:
        target.previous[visit] = source.previous[visit]
        target.next[visit] = source.next[visit]
        target.ready[visit] = source.ready[visit]
        target.order[visit] = state.trial.worklist.rank[visit] = source.order[visit]


@kernel
def unassigned_cost(state: State) -> float:
    """Summed afresh, since a running total of such large amounts would drift."""
    no_door, cost = state.tables.doors.count, 0.0
    for position in range(state.queues.count[no_door]):
        cost += state.tables.visits.unassigned_cost[state.queues.visit[no_door, position]]
    return cost


@inlined
def total_cost(state: State) -> float:
    return state.totals.cost + state.totals.custom_cost + state.totals.unassigned_cost


@inlined
def note_best(state: State) -> None:
    best, missing, cost = state.best, state.totals.missing, total_cost(state)
    better = missing < best.missing or (missing == best.missing and cost < best.cost)
    if state.totals.overrun == 0 and (better or best.is_current):
        best.missing, best.cost, best.is_current = missing, cost, True


@kernel
def save_best(state: State) -> None:
    best = state.best
    if best.is_current:
        for visit in range(state.tables.visits.count):
            best.door[visit] = state.stays.door[visit]
            best.start[visit] = state.stays.start[visit]
        best.is_current = False
