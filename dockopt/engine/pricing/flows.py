"""Flows, priced in one of two ways.

Following a visit's links needs no upkeep, and suits large or very sparse problems. Otherwise the
engine keeps `flow_cost`, each visit's cost at each door. A price is then one look-up however many
links there are, and only a commit, which is rare, pays to keep the table current.
"""

from dockopt.engine.native.jit import inlined, kernel
from dockopt.engine.native.vectors import add_scaled_row
from dockopt.engine.state import State
from dockopt.engine.tables.flows import Flows

_DENSE_SHARE = 4  # A visit linked to one in this many others is updated by whole rows.


@inlined
def flow_change(state: State, is_trade: bool) -> float:
    """`is_trade` says that every edit goes one way or the other between the same two doors."""
    proposal, door = state.proposal, state.stays.door
    if not state.tables.flows.tabled:
        return _along_links(state)
    change = 0.0
    for edit in range(proposal._count):
        visit = proposal._visit[edit]
        change += state.flow_cost[visit, proposal._door[edit]] - state.flow_cost[visit, door[visit]]
    return change + (_interplay_in_trade(state) if is_trade else _interplay(state))


@inlined
def _along_links(state: State) -> float:
    """Each visit's change, given the doors of the edits before it."""
    flows, proposal, door = state.tables.flows, state.proposal, state.trial.stays.door
    change = 0.0
    for edit in range(proposal._count):
        visit, new = proposal._visit[edit], proposal._door[edit]
        old = door[visit]
        for link in range(flows.first[visit], flows.first[visit + 1]):
            column = flows.column[link] + door[flows.partner[link]]
            step = flows.distance[new, column] - flows.distance[old, column]
            change += flows.amount[link] * step
        door[visit] = new
    for edit in range(proposal._count):
        door[proposal._visit[edit]] = state.stays.door[proposal._visit[edit]]
    return change


@inlined
def _between(flows: Flows, channel: int, visit: int, other: int) -> float:
    return float(flows.distinct_amount[flows.amount_code[channel, visit, other]])


@inlined
def _shift(flows: Flows, channel: int, old: int, new: int, was: int, now: int) -> float:
    """What the table misses of one distance when its ends go from old to new and was to now."""
    distance, was, now = flows.distance, channel * flows.stride + was, channel * flows.stride + now
    return float(distance[new, now] - distance[new, was] - distance[old, now] + distance[old, was])


@kernel
def _interplay(state: State) -> float:
    """The table prices each visit as if no other moved. This corrects the flows among the moved."""
    flows, proposal, door = state.tables.flows, state.proposal, state.stays.door
    change = 0.0
    for channel in range(flows.channels):
        for edit in range(1, proposal._count):
            visit, new = proposal._visit[edit], proposal._door[edit]
            for earlier in range(edit):
                other, now = proposal._visit[earlier], proposal._door[earlier]
                shift = _shift(flows, channel, door[visit], new, door[other], now)
                change += _between(flows, channel, visit, other) * shift
    return change


@inlined
def _interplay_in_trade(state: State) -> float:
    """Between two doors, every pair has the same shift but for its sign."""
    flows, proposal = state.tables.flows, state.proposal
    old, new = state.stays.door[proposal._visit[0]], proposal._door[0]
    change = 0.0
    for channel in range(flows.channels):
        total = 0.0
        for edit in range(1, proposal._count):
            visit, door, amounts = proposal._visit[edit], proposal._door[edit], 0.0
            for earlier in range(edit):
                amount = _between(flows, channel, visit, proposal._visit[earlier])
                amounts += amount if proposal._door[earlier] == door else -amount
            total += amounts
        change += total * _shift(flows, channel, old, new, old, new)
    return change


@kernel
def commit_flows(state: State) -> None:
    """Bring the table up to date, before the stays change.

    Consecutive edits between the same two doors share one pass over the table.
    """
    flows, proposal, door = state.tables.flows, state.proposal, state.stays.door
    first = 0
    while first < proposal._count:
        old, new = door[proposal._visit[first]], proposal._door[first]
        last, links = first, 0
        while last < proposal._count:
            visit, now = proposal._visit[last], proposal._door[last]
            if not ((door[visit] == old and now == new) or (door[visit] == new and now == old)):
                break
            last, links = last + 1, links + flows.first[visit + 1] - flows.first[visit]
        for channel in range(flows.channels if links and old != new else 0):
            _set_step(state, channel, old, new)
            if links * _DENSE_SHARE > (last - first) * len(door):
                _update_all(state, channel, first, last)
            else:
                _update_partners(state, channel, first, last)
        first = last


@inlined
def _set_step(state: State, channel: int, old: int, new: int) -> None:
    distance, offset = state.tables.flows.distance, channel * state.tables.flows.stride
    for door in range(state.tables.flows.stride):
        state.trial.step[door] = distance[new, offset + door] - distance[old, offset + door]


@inlined
def _direction(state: State, edit: int, first: int) -> float:
    return 1.0 if state.proposal._door[edit] == state.proposal._door[first] else -1.0


@inlined
def _update_all(state: State, channel: int, first: int, last: int) -> None:
    flows, net_amount = state.tables.flows, state.trial.net_amount
    for edit in range(first, last):
        visit, direction = state.proposal._visit[edit], _direction(state, edit, first)
        for other in range(len(net_amount)):
            net_amount[other] += direction * _between(flows, channel, visit, other)
    for other in range(len(net_amount)):
        add_scaled_row(state.flow_cost, other, net_amount[other], state.trial.step)
        net_amount[other] = 0.0


@inlined
def _update_partners(state: State, channel: int, first: int, last: int) -> None:
    flows = state.tables.flows
    for edit in range(first, last):
        visit, direction = state.proposal._visit[edit], _direction(state, edit, first)
        for link in range(flows.first[visit], flows.first[visit + 1]):
            if flows.column[link] == channel * flows.stride:
                amount = direction * flows.amount[link]
                add_scaled_row(state.flow_cost, flows.partner[link], amount, state.trial.step)
