"""Each visit's neighbours at its door, for the timers that go from door to door."""

import numpy as np

from dockopt.engine.native.jit import inlined, kernel
from dockopt.engine.native.struct import Indices, Struct, padded
from dockopt.engine.sequencing import count_on_trial, splice, touch, visit_on_trial
from dockopt.engine.state import State
from dockopt.engine.tables.ties import NO_TRAVEL, Arcs, Ties
from dockopt.engine.tables.visits import NOBODY
from dockopt.engine.timing import ahead_of_splice


class Links(Struct):
    """As the trial has them. `restore` returns to the current plan, from the queues."""

    previous: Indices
    next: Indices
    changed: Indices  # The visits whose links the last trial set, perhaps more than once.
    count: int = 0


def no_links(visits: int) -> Links:
    links = Links(
        previous=padded(visits, np.int32),
        next=padded(visits, np.int32),
        changed=padded(4 * visits + 4, np.int32),
    )
    links.previous[:] = links.next[:] = NOBODY
    return links


@inlined
def splice_and_link(state: State, links: Links) -> None:
    """Order every door of the proposal, and touch the visits that get another one ahead of them."""
    splices = state.trial.splices
    restore(state, links)
    for index in range(splices.count):
        splice(state, splices.door[index])
    for index in range(splices.count):
        _link(state, links, splices.door[index])


@kernel
def restore(state: State, links: Links) -> None:
    for index in range(links.count):
        _read(state, links, links.changed[index])
    links.count = 0


@inlined
def relink_doors(state: State, links: Links) -> None:
    """After a commit that the timer had no part in."""
    trial, queues = state.trial, state.queues
    restore(state, links)
    for index in range(trial.splices.count):
        door = trial.splices.door[index]
        for position in range(0 if state.tables.doors.unlimited[door] else queues.count[door]):
            _read(state, links, queues.visit[door, position])
    for edit in range(trial.admitted):
        _read(state, links, state.proposal._visit[edit])


@inlined
def _read(state: State, links: Links, visit: int) -> None:
    queues, door = state.queues, state.stays.door[visit]
    position, ordered = queues.position[visit], not state.tables.doors.unlimited[door]
    links.previous[visit] = queues.visit[door, position - 1] if ordered and position else NOBODY
    is_last = not ordered or position + 1 == queues.count[door]
    links.next[visit] = NOBODY if is_last else queues.visit[door, position + 1]


@inlined
def _link(state: State, links: Links, door: int) -> None:
    trial, splices = state.trial, state.trial.splices
    unlimited = state.tables.doors.unlimited[door]
    previous = NOBODY if unlimited else ahead_of_splice(state, door)
    for index in range(splices.first_touched[door], splices.last_touched[door]):
        visit = trial.touched[index]
        _join(links, previous, visit)
        previous = visit
        if unlimited:
            _join(links, visit, NOBODY)
            previous = NOBODY
    if not unlimited:
        at_end = splices.end[door] == state.queues.count[door]
        behind = NOBODY if at_end else state.queues.visit[door, splices.end[door]]
        _join(links, previous, behind)
        if behind != NOBODY:
            touch(trial, behind)


@inlined
def _join(links: Links, ahead: int, behind: int) -> None:
    if ahead != NOBODY:
        links.next[ahead] = behind
        links.changed[links.count] = ahead
        links.count += 1
    if behind != NOBODY:
        links.previous[behind] = ahead
        links.changed[links.count] = behind
        links.count += 1


@inlined
def lag_of(ties: Ties, arcs: Arcs, arc: int, from_door: int, to_door: int) -> int:
    lag: int = arcs.lag[arc]
    if arcs.travel[arc] != NO_TRAVEL:
        lag += ties.travel_time[arcs.travel[arc], from_door, to_door]
    return lag


@inlined
def first_blocker(state: State, visit: int, block: int) -> int:
    """The first visit on trial at the rule's other door; NOBODY if the rule spares `visit`."""
    blocks = state.tables.ties.blocks
    door = blocks.other_door[block]
    bound = blocks.member[blocks.own_group[block], visit] and count_on_trial(state, door) > 0
    return visit_on_trial(state, door, 0) if bound else NOBODY


@inlined
def is_blocker(state: State, block: int, other: int) -> bool:
    blocks = state.tables.ties.blocks
    return bool(blocks.member[blocks.other_group[block], other])
