"""A first plan, built greedily. The search repairs it if some visit finds no room."""

from graphlib import TopologicalSorter

import numpy as np

from dockopt.engine.native.jit import inlined, pasted
from dockopt.engine.native.struct import Floats, Ints
from dockopt.engine.requests import PRICED
from dockopt.engine.state import State
from dockopt.engine.tables import Tables
from dockopt.engine.timing import end_of, first_open, gap_between
from dockopt.engine.trial import attempt

_MAX_TRIES = 32
_UNLIMITED = 1e14  # Above any idle time: an apron is for visits that no door takes at once.
_WAITING = 1e15


def urgency_order(tables: Tables) -> Ints:
    """Required visits first, then those with one door, then by deadline, followers' included."""
    visits, after = tables.visits, tables.ties.after
    deadline = visits.latest_start.tolist()
    if len(after.other):
        first, other, lag = after.first.tolist(), after.other.tolist(), after.lag.tolist()
        followers = {v: other[first[v] : first[v + 1]] for v in range(visits.count)}
        for visit in TopologicalSorter(followers).static_order():
            for arc in range(first[visit], first[visit + 1]):
                leave_by = deadline[other[arc]] - lag[arc] - int(visits.duration[visit])
                deadline[visit] = min(deadline[visit], leave_by)
    has_choice = visits.choice_count[visits.kind] > 1
    return np.lexsort((deadline, has_choice, ~visits.required))


@pasted
def place(state: State, visit: int, misfit: Floats) -> None:
    """Give an unassigned visit the door that it fits most snugly. `misfit` is scratch, by door."""
    count = state.tables.doors.count
    ready = _leaders_done(state, visit)
    for door in range(count):
        misfit[door] = _fit(state, visit, door, ready)[0]
    for _ in range(min(count, _MAX_TRIES)):
        door = _least(misfit, state.proposal.draw(count))
        if misfit[door] == np.inf:
            return
        misfit[door] = np.inf
        state.proposal.clear()
        state.proposal.send(visit, door, _fit(state, visit, door, ready)[1])
        if attempt(state, np.inf) == PRICED:
            return


@inlined
def _leaders_done(state: State, visit: int) -> int:
    before, stays, visits = state.tables.ties.before, state.stays, state.tables.visits
    ready: int = max(visits.earliest_start[visit], stays.hold[visit])
    for arc in range(before.first[visit], before.first[visit + 1]):
        leader = before.other[arc]
        if stays.door[leader] != state.tables.doors.count:
            ready = max(ready, end_of(stays, leader) + before.lag[arc])
    return ready


@inlined
def _fit(state: State, visit: int, door: int, ready: int) -> tuple[float, int]:
    """How badly the visit fits in the last gap that it can reach at this door, and its start."""
    visits, doors, queues = state.tables.visits, state.tables.doors, state.queues
    if not visits.allowed[visits.kind[visit], door]:
        return np.inf, ready
    if doors.unlimited[door]:
        return _UNLIMITED, ready
    length = visits.door_duration[visit, door] if visits.by_door else visits.duration[visit]
    latest = min(visits.latest_start[visit], visits.latest_end[visit] - length)
    position, free = int(queues.count[door]), ready - 10**13
    while position > 0:
        ahead = queues.visit[door, position - 1]
        freed = end_of(state.stays, ahead) + gap_between(state, ahead, visit, door)
        if freed <= latest:
            free = freed
            break
        position -= 1
    start = max(free, ready)
    if state.irregular:
        start = first_open(state.tables, visit, door, start, length)
    at = start
    if position < queues.count[door]:
        behind = queues.visit[door, position]
        if start + length + gap_between(state, visit, behind, door) > queues.last_start[behind]:
            return np.inf, ready
        at = min(start, state.stays.start[behind])
    if start > latest:
        return np.inf, ready
    lost = start - ready + length - visits.duration[visit]
    return (_WAITING + lost if lost else float(start - free)), at


@inlined
def _least(misfit: Floats, offset: int) -> int:
    """The index of the least value. Ties go to the first from `offset` on, which is random."""
    least = offset
    for step in range(len(misfit)):
        door = offset + step - (len(misfit) if offset + step >= len(misfit) else 0)
        if misfit[door] < misfit[least]:
            least = door
    return least
