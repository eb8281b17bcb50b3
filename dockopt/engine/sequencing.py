"""From a proposal's edits to the new order at each door."""

from dockopt.engine.native.jit import inlined, kernel
from dockopt.engine.proposal import CURRENT_START, SAME_HOLD
from dockopt.engine.state import Splices, State, Trial

_FAR = 2**30
_LATEST_HINT = 2**53


@inlined
def is_permitted(state: State) -> bool:
    """False if an edit has a bad index or a forbidden door."""
    proposal, visits = state.proposal, state.tables.visits
    for edit in range(proposal._count):
        visit, door = proposal._visit[edit], proposal._door[edit]
        if not (0 <= visit < visits.count and 0 <= door <= state.tables.doors.count):
            return False
        if not visits.allowed[visits.kind[visit], door]:
            return False
    return True


@inlined
def admit(state: State) -> bool:
    """Put the edits' doors on trial. False if a visit comes twice."""
    proposal, trial = state.proposal, state.trial
    for edit in range(proposal._count):
        visit, door = proposal._visit[edit], proposal._door[edit]
        if trial.moved[visit]:
            return False
        trial.moved[visit], trial.stays.door[visit] = True, door
        trial.admitted = edit + 1
        _involve(trial.splices, state.stays.door[visit])
        _involve(trial.splices, door)
    if state.varied:
        _vary(state)
    return True


@kernel
def _vary(state: State) -> None:
    proposal, stays, visits = state.proposal, state.trial.stays, state.tables.visits
    for edit in range(proposal._count if visits.by_door else 0):
        visit = proposal._visit[edit]
        stays.length[visit] = visits.door_duration[visit, proposal._door[edit]]
    for edit in range(proposal._held if state.holding else 0):
        if proposal._until[edit] != SAME_HOLD:
            stays.hold[proposal._visit[edit]] = proposal._until[edit]


@inlined
def _involve(splices: Splices, door: int) -> None:
    splices.door[splices.count] = door
    splices.count += not splices.involved[door]
    splices.involved[door] = True


@inlined
def touch(trial: Trial, visit: int) -> None:
    if not trial.is_touched[visit]:
        trial.is_touched[visit] = True
        trial.touched[trial.touched_count] = visit
        trial.touched_count += 1


@inlined
def locate(state: State) -> None:
    """Settle each edit's `at`, and make each splice span the visits that leave its door."""
    proposal, splices = state.proposal, state.trial.splices
    for index in range(splices.count):
        splices.begin[splices.door[index]] = _FAR
        splices.end[splices.door[index]] = 0
    for edit in range(proposal._count):
        visit, at = proposal._visit[edit], proposal._at[edit]
        at = state.stays.start[visit] if at == CURRENT_START else at
        proposal._at[edit] = min(max(at, -_LATEST_HINT), _LATEST_HINT)
        door, position = state.stays.door[visit], state.queues.position[visit]
        splices.begin[door] = min(splices.begin[door], position)
        splices.end[door] = max(splices.end[door], position + 1)


@inlined
def splice(state: State, door: int) -> None:
    """Touch, in their new order, the visits of the part of this door's queue that changes."""
    proposal, trial, splices = state.proposal, state.trial, state.trial.splices
    arriving = _sort_arrivals(state, door)
    splices.first_touched[door] = trial.touched_count
    if state.tables.doors.unlimited[door]:
        for index in range(arriving):
            touch(trial, proposal._visit[trial.arrivals[index]])
    else:
        _merge(state, door, arriving)
    splices.last_touched[door] = trial.touched_count


@inlined
def _sort_arrivals(state: State, door: int) -> int:
    """List the edits that lead to a door by `at`, keeping ties in order. Returns how many."""
    proposal, arrivals = state.proposal, state.trial.arrivals
    count = 0
    for edit in range(proposal._count):
        if proposal._door[edit] == door:
            slot = count
            while slot > 0 and proposal._at[arrivals[slot - 1]] > proposal._at[edit]:
                arrivals[slot] = arrivals[slot - 1]
                slot -= 1
            arrivals[slot] = edit
            count += 1
    return count


@inlined
def _merge(state: State, door: int, arriving: int) -> None:
    proposal, trial, splices = state.proposal, state.trial, state.trial.splices
    queue, start, count = state.queues.visit, state.stays.start, state.queues.count[door]
    position = min(splices.begin[door], count)
    if arriving:
        first_at = proposal._at[trial.arrivals[0]]
        while position > 0 and start[queue[door, position - 1]] >= first_at:
            position -= 1
    splices.begin[door] = position
    placed = 0
    while placed < arriving or position < splices.end[door]:
        edit = trial.arrivals[placed]
        if position < count and trial.moved[queue[door, position]]:
            position += 1
        elif placed < arriving and (
            position == count or proposal._at[edit] <= start[queue[door, position]]
        ):
            touch(trial, proposal._visit[edit])
            placed += 1
        else:
            touch(trial, queue[door, position])
            position += 1
    splices.end[door] = position


@inlined
def count_on_trial(state: State, door: int) -> int:
    """How many visits an ordinary door has, once all the doors are spliced."""
    splices, count = state.trial.splices, int(state.queues.count[door])
    if splices.involved[door]:
        count += splices.last_touched[door] - splices.first_touched[door]
        count -= splices.end[door] - splices.begin[door]
    return count


@inlined
def visit_on_trial(state: State, door: int, position: int) -> int:
    """The visit at this place in an ordinary door's new order."""
    splices = state.trial.splices
    if splices.involved[door] and position >= splices.begin[door]:
        index = splices.first_touched[door] + position - splices.begin[door]
        if index < splices.last_touched[door]:
            return int(state.trial.touched[index])
        position = splices.end[door] + index - splices.last_touched[door]
    return int(state.queues.visit[door, position])
