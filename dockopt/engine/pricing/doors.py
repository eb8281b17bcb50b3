"""Costs that depend on doors alone, and a bound on all the others.

Most proposals get no further than this, so it leaves no marks that would need undoing.
"""

import numpy as np

from dockopt.engine.native.jit import inlined, kernel
from dockopt.engine.pricing.flows import flow_change
from dockopt.engine.state import STRICT, State


@inlined
def is_trade(state: State) -> bool:
    """Whether every edit goes one way or the other between the same two ordinary doors."""
    proposal, door, unlimited = state.proposal, state.stays.door, state.tables.doors.unlimited
    one, two = door[proposal._visit[0]], proposal._door[0]
    trade = (one != two) & ~unlimited[one] & ~unlimited[two]
    for edit in range(1, proposal._count):
        old, new = door[proposal._visit[edit]], proposal._door[edit]
        trade &= ((old == one) & (new == two)) | ((old == two) & (new == one))
    return bool(trade)


@inlined
def price_doors(state: State, trade: bool) -> None:
    """Start the trial's totals from flows, placements and unassigned visits."""
    proposal, visits, change = state.proposal, state.tables.visits, state.trial.change
    door, no_door = state.stays.door, state.tables.doors.count
    cost, unassigned_cost, missing, urgency = flow_change(state, trade), 0.0, 0, 0
    state.trial.emphasis = state.flow_emphasis * cost
    for edit in range(proposal._count if visits.has_placement else 0):
        visit = proposal._visit[edit]
        cost += visits.placement[visit, proposal._door[edit]] - visits.placement[visit, door[visit]]
    for edit in range(0 if trade else proposal._count):
        visit = proposal._visit[edit]
        leaves = int(proposal._door[edit] == no_door) - int(door[visit] == no_door)
        unassigned_cost += leaves * visits.unassigned_cost[visit]
        missing += leaves * visits.required[visit]
        urgency += leaves * state.urgency[visit]
    change.cost, change.unassigned_cost = cost, unassigned_cost
    change.missing, change.urgency, change.breach = missing, urgency, 0


@kernel
def door_use_change(state: State) -> float:
    proposal, splices = state.proposal, state.trial.splices
    change = 0.0
    for index in range(splices.count):
        door = splices.door[index]
        before = after = state.queues.count[door]
        for edit in range(proposal._count):
            after += proposal._door[edit] == door
            after -= state.stays.door[proposal._visit[edit]] == door
        change += state.tables.doors.use_cost[door] * (np.sign(after) - np.sign(before))
    return change


@inlined
def recoverable(state: State, trade: bool) -> float:
    """At least as much as retiming could save: all that the edits' doors pay for times and use."""
    proposal, cost = state.proposal, 0.0
    for edit in range(1 if trade else proposal._count):
        visit = proposal._visit[edit]
        old = state.stays.door[visit]
        cost += _burden(state, old) + _burden(state, proposal._door[edit])
        if not trade and state.tables.doors.unlimited[old]:
            cost += state.stays.time_cost[visit] + state.exposure[visit]
    return cost


@inlined
def _burden(state: State, door: int) -> float:
    """Visits at an unlimited door do not affect each other, so they are not part of this."""
    queues, doors = state.queues, state.tables.doors
    cost: float = queues.time_cost[door] + doors.use_cost[door]
    if state.overrun_price != STRICT:
        cost += queues.overrun[door] * state.overrun_price
    if state.tables.timed.pairs.count and not doors.unlimited[door]:
        for position in range(queues.count[door]):
            cost += state.exposure[queues.visit[door, position]]
    return cost
