"""The engine's three verbs: assess a proposal, then commit or discard it."""

import numpy as np

from dockopt.engine.native.calls import call_compiled, call_python
from dockopt.engine.native.jit import inlined, kernel, pasted
from dockopt.engine.pricing.doors import door_use_change, is_trade, price_doors
from dockopt.engine.pricing.flows import commit_flows
from dockopt.engine.pricing.pairs import pair_change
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
from dockopt.engine.screening import is_too_dear
from dockopt.engine.sequencing import admit, is_permitted, locate
from dockopt.engine.state import MISSING_PRICE, STRICT, State, Stays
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
    value = change.unassigned_cost + change.urgency * MISSING_PRICE + state.trial.emphasis
    if state.stages.untimed:
        _run_pricers(state, 0, state.stages.untimed, False)
        value += _breach_value(state)
    if is_too_dear(state, value + change.cost, ceiling, trade):
        return TOO_DEAR
    return _assess_times(state)


@kernel
def _assess_times(state: State) -> int:
    trial, change, stages = state.trial, state.trial.change, state.stages
    change.custom_cost, change.overrun, change.custom_breach = 0.0, 0, 0
    if not admit(state):
        return INVALID
    locate(state)
    trial.by_timer = stages.timer != 0 and _needs_timer(state)
    if trial.by_timer:
        call_compiled(stages.timer, state, stages.timer_data, False)
    if not (trial.fits if trial.by_timer else retime_doors(state)):
        return TOO_DEAR if state.screen.peak > state.screen.limit else INFEASIBLE
    if state.tables.timed.pairs.count:
        change.cost += pair_change(state, False)
    if state.tables.doors.has_use_cost:
        change.cost += door_use_change(state)
    _run_pricers(state, stages.untimed, len(stages.pricer), False)
    if state.has_custom:
        call_python(state.callback, PRICE_CUSTOM, 0)
    value = change.cost + change.custom_cost
    if change.overrun:
        value += change.overrun * state.overrun_price
    apart = change.unassigned_cost + change.urgency * MISSING_PRICE
    trial.value = value + apart + trial.emphasis + _breach_value(state)
    return PRICED


@inlined
def _needs_timer(state: State) -> bool:
    splices, proposal, needed = state.trial.splices, state.proposal, False
    for index in range(splices.count):
        needed |= state.stages.entangled[splices.door[index]]
    for edit in range(proposal._count):
        needed |= state.tables.ties.has_arcs[proposal._visit[edit]]
    return bool(needed)


@inlined
def _run_pricers(state: State, first: int, last: int, committing: bool) -> None:
    for index in range(first, last):
        call_compiled(
            state.stages.pricer[index], state, state.stages.pricer_data[index], committing
        )


@inlined
def _breach_value(state: State) -> float:
    """A hard term counts as an overrun where those are allowed, and else as a missing visit."""
    strict = state.overrun_price == STRICT
    return state.trial.change.breach * (MISSING_PRICE if strict else state.overrun_price)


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
        _copy_stay(visit, state.stays, trial.stays)
    if state.varied:
        _copy_lengths_and_holds(state, state.stays, trial.stays)
    for index in range(trial.splices.count):
        trial.splices.involved[trial.splices.door[index]] = False
    trial.admitted = trial.touched_count = trial.splices.count = 0


@kernel
def commit(state: State) -> None:
    """Make the priced trial the current plan."""
    trial, change, totals = state.trial, state.trial.change, state.totals
    mixed = change.missing > 0 or change.urgency < 0 or change.breach != 0
    if change.overrun > 0 or trial.value > trial.emphasis or mixed:
        save_best(state)
    if state.tables.flows.tabled:
        commit_flows(state)
    if state.tables.timed.pairs.count:
        pair_change(state, True)
    commit_queues(state)
    for index in range(trial.touched_count):
        _copy_stay(trial.touched[index], trial.stays, state.stays)
    if state.varied:
        _copy_lengths_and_holds(state, trial.stays, state.stays)
    if state.stages.timer:
        call_compiled(state.stages.timer, state, state.stages.timer_data, True)
    _run_pricers(state, 0, len(state.stages.pricer), True)
    totals.cost += change.cost
    totals.breach += change.breach
    totals.custom_breach += change.custom_breach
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
def attempt(state: State, most: float) -> int:
    """Assess the proposal in full, and commit it if its value is at most this."""
    outcome = assess(state, np.inf)
    if outcome == PRICED and most > -np.inf and state.trial.value <= most:
        commit(state)
    else:
        discard(state)
    return outcome


@inlined
def _copy_stay(visit: int, source: Stays, target: Stays) -> None:
    target.door[visit] = source.door[visit]
    target.start[visit] = source.start[visit]
    target.overrun[visit] = source.overrun[visit]
    target.time_cost[visit] = source.time_cost[visit]


@kernel
def _copy_lengths_and_holds(state: State, source: Stays, target: Stays) -> None:
    for edit in range(state.trial.admitted):
        visit = state.proposal._visit[edit]
        target.hold[visit] = source.hold[visit]
        if state.tables.visits.by_door:
            target.length[visit] = source.length[visit]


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
    best, missing, cost = state.best, state.totals.missing + state.totals.breach, total_cost(state)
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
