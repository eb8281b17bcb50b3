"""Flows. Sparse ones follow each visit's links; dense ones read its amounts summed by door.

Summing amounts by door, and not costs, makes a commit touch two columns in place of all of them.
"""

from dockopt.engine.native.jit import inlined, kernel, vectorised
from dockopt.engine.state import State


@inlined
def flow_change(state: State) -> float:
    """Put the edits' doors on trial, and return how the cost of flows changes."""
    proposal, doors = state.proposal, state.trial.stays.door
    change = 0.0
    for edit in range(proposal._count):
        visit, door = proposal._visit[edit], proposal._door[edit]
        if state.tables.flows.dense:
            change += _alone(state, visit, doors[visit], door) + _interplay(state, edit)
        else:
            change += _along_links(state, visit, doors[visit], door)
        doors[visit] = door
    return change


@inlined
def _along_links(state: State, visit: int, old: int, new: int) -> float:
    """One visit's change, given the doors of the edits before it."""
    flows, doors = state.tables.flows, state.trial.stays.door
    change = 0.0
    for link in range(flows.first[visit], flows.first[visit + 1]):
        column = flows.column[link] + doors[flows.partner[link]]
        change += flows.amount[link] * (flows.distance[new, column] - flows.distance[old, column])
    return change


@vectorised
def _alone(state: State, visit: int, old: int, new: int) -> float:
    """One visit's change if no other moved."""
    distance, toward = state.tables.flows.distance, state.toward
    change = 0.0
    for column in range(distance.shape[1]):
        change += toward[visit, column] * (distance[new, column] - distance[old, column])
    return change


@inlined
def _interplay(state: State, edit: int) -> float:
    """What `_alone` gets wrong about the flows between this edit's visit and earlier edits'."""
    flows, proposal, distance = state.tables.flows, state.proposal, state.tables.flows.distance
    visit, new = proposal._visit[edit], proposal._door[edit]
    old, change = state.stays.door[visit], 0.0
    for channel in range(flows.channels):
        for earlier in range(edit):
            other = proposal._visit[earlier]
            was = channel * flows.stride + state.stays.door[other]
            now = channel * flows.stride + proposal._door[earlier]
            shift = (
                distance[new, now] - distance[new, was] - distance[old, now] + distance[old, was]
            )
            change += flows.between[channel, visit, other] * shift
    return change


@kernel
def commit_flows(state: State) -> None:
    """Bring the sums by door up to date, before the stays change."""
    flows, proposal, toward = state.tables.flows, state.proposal, state.toward
    for edit in range(proposal._count):
        visit, new = proposal._visit[edit], proposal._door[edit]
        old = state.stays.door[visit]
        for channel in range(flows.channels if old != new else 0):
            was, now = channel * flows.stride + old, channel * flows.stride + new
            mirror = flows.mirror[channel]
            for other in range(len(toward)):
                amount = flows.between[mirror, visit, other]
                toward[other, was] -= amount
                toward[other, now] += amount
