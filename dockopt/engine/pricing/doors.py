"""Costs that depend on doors alone, and a bound on all the others."""

import numpy as np

from dockopt.engine.native.jit import inlined, kernel
from dockopt.engine.pricing.flows import flow_change
from dockopt.engine.state import STRICT, State


@inlined
def price_doors(state: State) -> None:
    """Start the trial's totals from flows, placements and unassigned visits."""
    proposal, visits, change = state.proposal, state.tables.visits, state.trial.change
    no_door = state.tables.doors.count
    cost, unassigned_cost, missing = flow_change(state), 0.0, 0
    for edit in range(proposal._count):
        visit, new = proposal._visit[edit], proposal._door[edit]
        old = state.stays.door[visit]
        if visits.has_placement:
            cost += visits.placement[visit, new] - visits.placement[visit, old]
        if (old == no_door) != (new == no_door):
            sign = 1 if new == no_door else -1
            unassigned_cost += sign * visits.unassigned_cost[visit]
            missing += sign * visits.required[visit]
    change.cost, change.unassigned_cost, change.custom_cost = cost, unassigned_cost, 0.0
    change.missing, change.overrun = missing, 0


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
def recoverable(state: State) -> float:
    """The most that retiming could save: all that the touched doors now pay for times and use."""
    queues, splices = state.queues, state.trial.splices
    cost, overrun = 0.0, 0
    for index in range(splices.count):
        door = splices.door[index]
        cost += queues.time_cost[door] + state.tables.doors.use_cost[door]
        overrun += queues.overrun[door]
        if state.tables.doors.unlimited[door] or state.tables.timed.pairs.count:
            cost += _uncached(state, door)
    return cost + overrun * state.overrun_price if state.overrun_price != STRICT else cost


@kernel
def _uncached(state: State, door: int) -> float:
    """What no door's sums hold: timed pairs, and the delays of visits that leave an apron."""
    cost = 0.0
    if state.tables.doors.unlimited[door]:
        for edit in range(state.proposal._count):
            visit = state.proposal._visit[edit]
            if state.stays.door[visit] == door:
                cost += state.stays.time_cost[visit] + state.exposure[visit]
    else:
        for position in range(state.queues.count[door]):
            cost += state.exposure[state.queues.visit[door, position]]
    return cost
