"""Timing where blockings or precedences let one door's delay spread to others.

A visit waits for the one ahead at its door, for its precedences, and for the blocking visits of
lower rank. A moved visit's rank is its `at`; any other keeps its `order`, so that an edit never
swaps two blocking visits that it does not name. Visits are retimed in order of rank, and again
whenever one that they wait for changes. A circular wait never settles, and is refused.
"""

from dockopt.engine.native.jit import inlined, kernel, pasted
from dockopt.engine.sequencing import splice, touch
from dockopt.engine.state import STRICT, State, Stays
from dockopt.engine.tables.ties import NO_TRAVEL, Arcs, Ties
from dockopt.engine.tables.visits import NOBODY
from dockopt.engine.timing import ahead_of_splice, door_ready, price_stay, start_visit
from dockopt.engine.worklist import pop, push

_MAX_TURNS = 8


@pasted
def retime_tied(state: State) -> bool:
    """Order the doors and time all that depends on them. False if that cannot be done."""
    trial, splices = state.trial, state.trial.splices
    for index in range(splices.count):
        splice(state, splices.door[index])
    _begin(state)
    settled = _settle(state)
    for index in range(trial.touched_count):
        visit = trial.touched[index]
        trial.worklist.turns[visit] = 0
        if settled:
            price_stay(state, visit, trial.stays.previous[visit])
    return settled and not (trial.change.overrun > 0 and state.overrun_price == STRICT)


@inlined
def _begin(state: State) -> None:
    """List the moved visits, their new neighbours, and all that waited for them."""
    proposal, trial = state.proposal, state.trial
    for edit in range(proposal._count):
        visit = proposal._visit[edit]
        trial.worklist.rank[visit] = proposal._at[edit]
        # Starting low means that no visit waits for a time that its leader has left.
        trial.stays.start[visit] = state.tables.visits.earliest_start[visit]
        trial.stays.order[visit] = trial.stays.start[visit]
    for index in range(trial.splices.count):
        _link(state, trial.splices.door[index])
    for edit in range(proposal._count):
        visit = proposal._visit[edit]
        push(trial.worklist, visit)
        _wake_followers(state, visit, state.stays.order[visit], True)


@inlined
def _link(state: State, door: int) -> None:
    trial, splices, stays = state.trial, state.trial.splices, state.trial.stays
    run = range(splices.first_touched[door], splices.last_touched[door])
    if state.tables.doors.unlimited[door]:
        for index in run:
            stays.previous[trial.touched[index]] = stays.next[trial.touched[index]] = NOBODY
        return
    previous = ahead_of_splice(state, door)
    for index in run:
        _join(state, previous, trial.touched[index])
        previous = trial.touched[index]
    at_end = splices.end[door] == state.queues.count[door]
    _join(state, previous, NOBODY if at_end else state.queues.visit[door, splices.end[door]])


@kernel
def _join(state: State, ahead: int, behind: int) -> None:
    trial = state.trial
    if ahead != NOBODY:
        touch(trial, ahead)
        trial.stays.next[ahead] = behind
    if behind != NOBODY:
        touch(trial, behind)
        trial.stays.previous[behind] = ahead
        push(trial.worklist, behind)


@inlined
def _settle(state: State) -> bool:
    trial, work, stays = state.trial, state.trial.worklist, state.trial.stays
    circular = False
    while work.count:
        visit = pop(work)
        if circular:
            continue  # Leave the heap empty for the next trial.
        touch(trial, visit)
        work.turns[visit] += 1
        circular = work.turns[visit] > _MAX_TURNS
        start, order = stays.start[visit], stays.order[visit]
        _retime(state, visit)
        fresh = trial.moved[visit] and work.turns[visit] == 1
        if fresh or start != stays.start[visit] or order != stays.order[visit]:
            _wake_followers(state, visit, max(order, stays.order[visit]), False)
            if stays.next[visit] != NOBODY:
                push(work, stays.next[visit])
    return not circular


@inlined
def _retime(state: State, visit: int) -> None:
    ties, stays, duration = state.tables.ties, state.trial.stays, state.tables.visits.duration
    door, previous, no_door = stays.door[visit], stays.previous[visit], state.tables.doors.count
    stays.ready[visit] = door_ready(state, visit, previous)
    stays.order[visit] = stays.ready[visit] if previous == NOBODY else stays.order[previous] + 1
    for arc in range(ties.before.first[visit], ties.before.first[visit + 1]):
        leader = ties.before.other[arc]
        if door != no_door and stays.door[leader] != no_door:
            lag = _lag(ties, ties.before, arc, stays.door[leader], door)
            _wait_for(stays, visit, leader, duration[leader] + lag)
    for block in range(ties.blocks.first[door], ties.blocks.first[door + 1]):
        leader = _first_blocker(state, visit, block)
        while leader != NOBODY:
            if _blocks(state, block, leader) and _outranks(state, leader, visit):
                _wait_for(stays, visit, leader, duration[leader] + ties.blocks.buffer[block])
            leader = stays.next[leader]
    start_visit(state, visit, stays.ready[visit])
    stays.order[visit] = max(stays.order[visit], stays.start[visit] + stays.overrun[visit])


@inlined
def _wait_for(stays: Stays, visit: int, leader: int, distance: int) -> None:
    stays.ready[visit] = max(stays.ready[visit], stays.start[leader] + distance)
    stays.order[visit] = max(stays.order[visit], stays.order[leader] + 1)


@kernel
def _wake_followers(state: State, visit: int, order: int, leaving: bool) -> None:
    """List those that the visit could hold up from `order`, at its old door or its new one."""
    ties, stays, work = state.tables.ties, state.trial.stays, state.trial.worklist
    door = state.stays.door[visit] if leaving else stays.door[visit]
    no_door, reach = state.tables.doors.count, order + state.tables.visits.duration[visit]
    for arc in range(ties.after.first[visit], ties.after.first[visit + 1]):
        follower = ties.after.other[arc]
        placed = door != no_door and stays.door[follower] != no_door
        if placed and (
            reach + _lag(ties, ties.after, arc, door, stays.door[follower]) >= stays.ready[follower]
        ):
            push(work, follower)
    for block in range(ties.blocks.first[door], ties.blocks.first[door + 1]):
        follower = _first_blocker(state, visit, block)
        while follower != NOBODY:
            if leaving:  # Its old order says who waited for it.
                follows = state.stays.order[follower] > state.stays.order[visit]
            else:
                near = reach + ties.blocks.buffer[block] >= stays.ready[follower]
                follows = near and _outranks(state, visit, follower)
            if follows and _blocks(state, block, follower):
                push(work, follower)
            follower = stays.next[follower]


@inlined
def _lag(ties: Ties, arcs: Arcs, arc: int, from_door: int, to_door: int) -> int:
    lag: int = arcs.lag[arc]
    if arcs.travel[arc] != NO_TRAVEL:
        lag += ties.travel_time[arcs.travel[arc], from_door, to_door]
    return lag


@kernel
def _first_blocker(state: State, visit: int, block: int) -> int:
    """The first visit on trial at the rule's other door; NOBODY if the rule spares `visit`."""
    blocks, trial, splices = state.tables.ties.blocks, state.trial, state.trial.splices
    door, position = blocks.other_door[block], 0
    if not blocks.member[blocks.own_group[block], visit]:
        return NOBODY
    if splices.involved[door] and splices.begin[door] == 0:
        if splices.first_touched[door] < splices.last_touched[door]:
            return int(trial.touched[splices.first_touched[door]])
        position = splices.end[door]
    return (
        int(state.queues.visit[door, position]) if position < state.queues.count[door] else NOBODY
    )


@inlined
def _blocks(state: State, block: int, other: int) -> bool:
    blocks = state.tables.ties.blocks
    return bool(blocks.member[blocks.other_group[block], other])


@inlined
def _outranks(state: State, leader: int, visit: int) -> bool:
    """A moved visit goes ahead of one that stays with the same rank, as at a door."""
    rank, moved = state.trial.worklist.rank, state.trial.moved
    if rank[leader] != rank[visit]:
        return bool(rank[leader] < rank[visit])
    return bool(moved[leader] if moved[leader] != moved[visit] else leader < visit)
