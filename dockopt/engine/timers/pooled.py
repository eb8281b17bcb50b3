"""The cheapest starts for a door's order, where each visit's cost of time is convex.

Take from each start the time that the visits ahead of it need; what is left must not fall along
the queue. Going forwards, a sorted list of knees describes the least cost so far as a function of
that remainder, and its last knee is the best. Going back, each visit takes its own best or its
follower's, whichever is less. Only the blocks of touching visits around a splice are retimed.
"""

import numpy as np

from dockopt.engine.native.jit import entry, inlined, kernel
from dockopt.engine.native.struct import Floats, Ints, Struct, padded
from dockopt.engine.sequencing import count_on_trial, splice, touch, visit_on_trial
from dockopt.engine.state import STRICT, State
from dockopt.engine.tables.resources import LONG_AGO, NEVER
from dockopt.engine.tables.slopes import Slopes
from dockopt.engine.tables.visits import NOBODY
from dockopt.engine.timing import (
    door_ready,
    end_of,
    gap_between,
    latest_on_trial,
    price_stay,
    start_visit,
)

_LEVEL = 1e-9


class Pooled(Struct):
    slopes: Slopes
    knee: Ints
    turn: Floats
    count: int = 0
    best: Ints  # This and the next are by place in the part that is being timed.
    needed: Ints


def new_pooled(slopes: Slopes, state: State) -> Pooled:
    count = state.tables.visits.count
    state.stages.entangled[:] = True
    knees = len(slopes.time) + 2 * count
    return Pooled(
        slopes=slopes,
        knee=padded(knees, np.int64),
        turn=padded(knees, np.float64),
        best=padded(count, np.int64),
        needed=padded(count, np.int64),
    )


@entry
def time_by_pooling(state: State, pooled: Pooled, committing: bool) -> None:
    if committing:
        return
    trial, splices = state.trial, state.trial.splices
    for index in range(splices.count):
        splice(state, splices.door[index])
    trial.fits = True
    for index in range(splices.count):
        door = splices.door[index]
        if state.tables.doors.unlimited[door]:
            _time_apart(state, pooled, door)
        elif not _time_door(state, pooled, door):
            trial.fits = state.overrun_price != STRICT
            if not trial.fits:
                return
            _time_early(state, door)


@inlined
def _time_apart(state: State, pooled: Pooled, door: int) -> None:
    trial = state.trial
    for index in range(trial.splices.first_touched[door], trial.splices.last_touched[door]):
        visit, pooled.count = trial.touched[index], 0
        start = state.tables.visits.earliest_start[visit]
        if door != state.tables.doors.count:
            start = _add(state, pooled, visit, 0)
        start_visit(state, visit, start)
        price_stay(state, visit, NOBODY)


@inlined
def _time_door(state: State, pooled: Pooled, door: int) -> bool:
    """Widen the part around the splice until it is clear of the rest. False if nothing fits."""
    splices, stays, count = state.trial.splices, state.trial.stays, count_on_trial(state, door)
    first = int(splices.begin[door])
    last = first + int(splices.last_touched[door] - splices.first_touched[door])
    if state.queues.overrun[door]:
        first, last = 0, count
    before = after = True
    while before or after:
        first = _block_begin(state, door, first - 1) if before and first > 0 else first
        last = _block_end(state, door, last, count) if after and last < count else last
        if not _pool(state, pooled, door, first, last):
            return False
        before = first > 0 and _clash(state, door, first, pooled.best[0])
        after = last < count and _clash_behind(state, pooled, door, first, last)
    previous = visit_on_trial(state, door, first - 1) if first else NOBODY
    for place in range(first, last):
        visit = visit_on_trial(state, door, place)
        touch(state.trial, visit)
        stays.start[visit], stays.overrun[visit] = pooled.best[place - first], 0
        price_stay(state, visit, previous)
        previous = visit
    return True


@inlined
def _clash(state: State, door: int, place: int, start: int) -> bool:
    """Whether a visit that is outside the part leaves too late for the first one in it."""
    ahead, visit = visit_on_trial(state, door, place - 1), visit_on_trial(state, door, place)
    return end_of(state.stays, ahead) + gap_between(state, ahead, visit, door) > start


@inlined
def _clash_behind(state: State, pooled: Pooled, door: int, first: int, last: int) -> bool:
    visit, behind = visit_on_trial(state, door, last - 1), visit_on_trial(state, door, last)
    end = pooled.best[last - 1 - first] + state.trial.stays.length[visit]
    return bool(end + gap_between(state, visit, behind, door) > state.stays.start[behind])


@inlined
def _touches(state: State, door: int, place: int) -> bool:
    """Whether two visits outside the splice have no time to spare between them."""
    behind = visit_on_trial(state, door, place)
    return _clash(state, door, place, state.stays.start[behind] - 1)


@inlined
def _block_begin(state: State, door: int, place: int) -> int:
    while place > 0 and _touches(state, door, place):
        place -= 1
    return place


@inlined
def _block_end(state: State, door: int, place: int, count: int) -> int:
    place += 1
    while place < count and _touches(state, door, place):
        place += 1
    return place


@inlined
def _pool(state: State, pooled: Pooled, door: int, first: int, last: int) -> bool:
    """Leave the best starts of these places, on their own, in `pooled.best`."""
    visits, stays = state.tables.visits, state.trial.stays
    pooled.count, needed, previous, floor = 0, 0, NOBODY, LONG_AGO
    for place in range(last - first):
        visit = visit_on_trial(state, door, first + place)
        if previous != NOBODY:
            needed += stays.length[previous] + gap_between(state, previous, visit, door)
        floor = max(floor, visits.earliest_start[visit] - needed)
        if floor > latest_on_trial(state, visit) - needed:
            return False
        pooled.best[place], pooled.needed[place] = _add(state, pooled, visit, needed), needed
        previous = visit
    remainder = NEVER
    for place in range(last - first - 1, -1, -1):
        remainder = min(remainder, pooled.best[place])
        pooled.best[place] = remainder + pooled.needed[place]
    return True


@kernel
def _add(state: State, pooled: Pooled, visit: int, needed: int) -> int:
    """Add a visit's cost to the knees, drop those past the least, and return where that is."""
    slopes, length = pooled.slopes, state.trial.stays.length[visit]
    slope, latest = slopes.slope[visit], latest_on_trial(state, visit) - needed
    _insert(pooled, state.tables.visits.earliest_start[visit] - needed, np.inf)
    for knee in range(slopes.first[visit], slopes.first[visit + 1]):
        _insert(
            pooled, slopes.time[knee] - slopes.at_end[knee] * length - needed, slopes.turn[knee]
        )
        slope += slopes.turn[knee]
    top = pooled.count - 1  # `slope` holds to the right of it.
    while pooled.turn[top] < np.inf and (
        pooled.knee[top] > latest or slope - pooled.turn[top] > -_LEVEL
    ):
        slope -= pooled.turn[top]
        top -= 1
    if slope < -_LEVEL and pooled.knee[top] < latest:
        top += 1
        pooled.knee[top], pooled.turn[top] = latest, -slope
    else:
        pooled.turn[top] -= slope
    pooled.count = top + 1
    return int(pooled.knee[top])


@inlined
def _insert(pooled: Pooled, knee: int, turn: float) -> None:
    slot = pooled.count
    while slot > 0 and pooled.knee[slot - 1] > knee:
        pooled.knee[slot], pooled.turn[slot] = pooled.knee[slot - 1], pooled.turn[slot - 1]
        slot -= 1
    pooled.knee[slot], pooled.turn[slot] = knee, turn
    pooled.count += 1


@inlined
def _time_early(state: State, door: int) -> None:
    """An order that cannot keep the windows overruns them as little as it can."""
    previous = NOBODY
    for place in range(count_on_trial(state, door)):
        visit = visit_on_trial(state, door, place)
        touch(state.trial, visit)
        start_visit(state, visit, door_ready(state, visit, previous))
        price_stay(state, visit, previous)
        previous = visit
