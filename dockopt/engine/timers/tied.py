"""Timing where blockings or precedences let one door's delay spread to others.

A visit waits for the one ahead at its door, for its precedences, and for the blocking visits of
lower rank. A moved visit's rank is its `at`; any other keeps its `order`, so that an edit never
swaps two blocking visits that it does not name. Visits are retimed in order of rank, and again
whenever one that they wait for changes. A circular wait never settles, and is refused.
"""

import numpy as np

from dockopt.engine.native.jit import entry, inlined, kernel
from dockopt.engine.native.struct import Indices, Ints, Struct, padded
from dockopt.engine.screening import is_hopeless
from dockopt.engine.sequencing import touch
from dockopt.engine.state import STRICT, State
from dockopt.engine.tables.visits import NOBODY
from dockopt.engine.timers.links import (
    Links,
    first_blocker,
    is_blocker,
    lag_of,
    no_links,
    relink_doors,
    splice_and_link,
)
from dockopt.engine.timers.worklist import Worklist, clear, empty_worklist, pop, push
from dockopt.engine.timing import door_ready, end_of, price_stay, start_visit

_MAX_TURNS = 8


class Waits(Struct):
    """By visit."""

    ready: Ints  # When the visits ahead of it let it start.
    order: Ints  # Rises from every visit to each that waits for it, so no wait is circular.


class Tied(Struct):
    links: Links
    current: Waits
    trial: Waits
    work: Worklist
    turns: Indices  # By visit: how often the last trial retimed it.
    retimed: Indices
    count: int = 0


def new_tied(state: State) -> Tied:
    count, earliest = state.tables.visits.count, state.tables.visits.earliest_start
    current, trial = (Waits(ready=earliest.copy(), order=earliest.copy()) for _ in range(2))
    work = empty_worklist(count)
    work.rank[:] = earliest
    state.stages.entangled[:] = np.diff(state.tables.ties.blocks.first) > 0
    turns, retimed = padded(count, np.int32), padded(count, np.int32)
    return Tied(
        links=no_links(count), current=current, trial=trial, work=work, turns=turns, retimed=retimed
    )


@entry
def time_tied(state: State, tied: Tied, committing: bool) -> None:
    if committing:
        _commit(state, tied)
        return
    trial = state.trial
    _copy_waits(tied, tied.current, tied.trial)
    splice_and_link(state, tied.links)
    settled = _settle(state, tied, _begin(state, tied))
    for index in range(trial.touched_count):
        visit = tied.retimed[index] = trial.touched[index]
        if settled:
            price_stay(state, visit, tied.links.previous[visit])
    tied.count = trial.touched_count
    trial.fits = settled and not (trial.change.overrun > 0 and state.overrun_price == STRICT)


@kernel
def _copy_waits(tied: Tied, source: Waits, target: Waits) -> None:
    for index in range(tied.count):
        visit = tied.retimed[index]
        target.ready[visit] = source.ready[visit]
        target.order[visit] = tied.work.rank[visit] = source.order[visit]
        tied.turns[visit] = 0
    tied.count = 0


@inlined
def _commit(state: State, tied: Tied) -> None:
    trial, ties, queues = state.trial, state.tables.ties, state.queues
    if trial.by_timer:
        _copy_waits(tied, tied.trial, tied.current)
        tied.links.count = 0
    else:
        _copy_waits(tied, tied.current, tied.trial)
        relink_doors(state, tied.links)
        for index in range(trial.touched_count):  # They are in their doors' order.
            visit = tied.retimed[index] = trial.touched[index]
            _retime(state, tied, visit)
        tied.count = trial.touched_count
        _copy_waits(tied, tied.trial, tied.current)
    for index in range(trial.splices.count if trial.by_timer else 0):
        door = trial.splices.door[index]
        entangled = ties.blocks.first[door] < ties.blocks.first[door + 1]
        for position in range(0 if state.tables.doors.unlimited[door] else queues.count[door]):
            entangled |= ties.has_arcs[queues.visit[door, position]]
        state.stages.entangled[door] = entangled


@inlined
def _begin(state: State, tied: Tied) -> float:
    """List the moved visits, their new neighbours, and all that waited for them.

    Returns the change in delay costs so far.
    """
    proposal, trial, delay = state.proposal, state.trial, 0.0
    for edit in range(proposal._count):
        visit = proposal._visit[edit]
        tied.work.rank[visit] = proposal._at[edit]
        # Starting low means that no visit waits for a time that its leader has left.
        trial.stays.start[visit] = state.tables.visits.earliest_start[visit]
        tied.trial.order[visit] = trial.stays.start[visit]
        delay += _delay(state, visit, state.stays.start[visit])
    for index in range(trial.touched_count):
        push(tied.work, trial.touched[index])
    for edit in range(proposal._count):
        visit = proposal._visit[edit]
        _wake_followers(state, tied, visit, tied.current.order[visit], True)
    return delay


@inlined
def _delay(state: State, visit: int, since: int) -> float:
    return float(state.tables.visits.delay_cost[visit] * (state.trial.stays.start[visit] - since))


@inlined
def _settle(state: State, tied: Tied, delay: float) -> bool:
    """False if the waits are circular, or have grown too dear."""
    trial, work, stays, orders = state.trial, tied.work, state.trial.stays, tied.trial.order
    while work.count:
        visit = pop(work)
        touch(trial, visit)
        tied.turns[visit] += 1
        start, order = stays.start[visit], orders[visit]
        _retime(state, tied, visit)
        delay += _delay(state, visit, start)
        if tied.turns[visit] > _MAX_TURNS or is_hopeless(state.screen, delay):
            clear(work)
            return False
        fresh = trial.moved[visit] and tied.turns[visit] == 1
        if fresh or start != stays.start[visit] or order != orders[visit]:
            _wake_followers(state, tied, visit, max(order, orders[visit]), False)
            if tied.links.next[visit] != NOBODY:
                push(work, tied.links.next[visit])
    return True


@kernel
def _retime(state: State, tied: Tied, visit: int) -> None:
    ties, stays, orders = state.tables.ties, state.trial.stays, tied.trial.order
    door, previous, no_door = (
        stays.door[visit],
        tied.links.previous[visit],
        state.tables.doors.count,
    )
    ready = door_ready(state, visit, previous)
    order = ready if previous == NOBODY else orders[previous] + 1
    for arc in range(ties.before.first[visit], ties.before.first[visit + 1]):
        leader = ties.before.other[arc]
        if door != no_door and stays.door[leader] != no_door:
            lag = lag_of(ties, ties.before, arc, stays.door[leader], door)
            ready, order = max(ready, end_of(stays, leader) + lag), max(order, orders[leader] + 1)
    for block in range(ties.blocks.first[door], ties.blocks.first[door + 1]):
        leader = first_blocker(state, visit, block)
        while leader != NOBODY:
            if is_blocker(state, block, leader) and _outranks(state, tied, leader, visit):
                ready = max(ready, end_of(stays, leader) + ties.blocks.buffer[block])
                order = max(order, orders[leader] + 1)
            leader = tied.links.next[leader]
    start_visit(state, visit, ready)
    tied.trial.ready[visit] = ready
    orders[visit] = max(order, stays.start[visit] + stays.overrun[visit])


@kernel
def _wake_followers(state: State, tied: Tied, visit: int, order: int, leaving: bool) -> None:
    """List those that the visit could hold up from `order`, at its old door or its new one."""
    ties, stays, ready = state.tables.ties, state.trial.stays, tied.trial.ready
    own, no_door = state.stays if leaving else stays, state.tables.doors.count
    door, reach = own.door[visit], order + own.length[visit]
    for arc in range(ties.after.first[visit], ties.after.first[visit + 1]):
        follower = ties.after.other[arc]
        placed = door != no_door and stays.door[follower] != no_door
        if (
            placed
            and reach + lag_of(ties, ties.after, arc, door, stays.door[follower]) >= ready[follower]
        ):
            push(tied.work, follower)
    for block in range(ties.blocks.first[door], ties.blocks.first[door + 1]):
        follower = first_blocker(state, visit, block)
        while follower != NOBODY:
            if leaving:  # Its old order says who waited for it.
                follows = tied.current.order[follower] > tied.current.order[visit]
            else:
                near = reach + ties.blocks.buffer[block] >= ready[follower]
                follows = near and _outranks(state, tied, visit, follower)
            if follows and is_blocker(state, block, follower):
                push(tied.work, follower)
            follower = tied.links.next[follower]


@inlined
def _outranks(state: State, tied: Tied, leader: int, visit: int) -> bool:
    """A moved visit goes ahead of one that stays with the same rank, as at a door."""
    rank, moved = tied.work.rank, state.trial.moved
    if rank[leader] != rank[visit]:
        return bool(rank[leader] < rank[visit])
    return bool(moved[leader] if moved[leader] != moved[visit] else leader < visit)
