"""When visits start: as early as their window, their door and the visit ahead allow."""

from dockopt.engine.native.jit import inlined, kernel, pasted
from dockopt.engine.pricing.curves import curve_costs
from dockopt.engine.sequencing import splice, touch
from dockopt.engine.state import STRICT, State
from dockopt.engine.tables.doors import Doors
from dockopt.engine.tables.visits import NOBODY


@pasted
def retime_doors(state: State) -> bool:
    """Order and time each door on its own. False once an overrun appears that is not allowed."""
    trial, splices = state.trial, state.trial.splices
    for index in range(splices.count):
        door = splices.door[index]
        splice(state, door)
        _retime_door(state, door)
        if trial.change.overrun > 0 and state.overrun_price == STRICT:
            return False
    return True


@inlined
def _retime_door(state: State, door: int) -> None:
    """Time the splice, and stretch it over the visits behind for as long as their starts change."""
    trial, splices, queues = state.trial, state.trial.splices, state.queues
    unlimited = state.tables.doors.unlimited[door]
    previous = NOBODY if unlimited else ahead_of_splice(state, door)
    index, settled = splices.first_touched[door], unlimited
    while index < trial.touched_count or not (settled or splices.end[door] == queues.count[door]):
        behind_splice = index == trial.touched_count
        if behind_splice:
            touch(trial, queues.visit[door, splices.end[door]])
            splices.end[door] += 1
        visit = trial.touched[index]
        start_visit(state, visit, door_ready(state, visit, previous))
        price_stay(state, visit, previous)
        settled |= behind_splice and trial.stays.start[visit] == state.stays.start[visit]
        previous = NOBODY if unlimited else visit
        index += 1
    splices.last_touched[door] = index


@inlined
def ahead_of_splice(state: State, door: int) -> int:
    begin = state.trial.splices.begin[door]
    return int(state.queues.visit[door, begin - 1]) if begin > 0 else NOBODY


@inlined
def buffer_between(state: State, ahead: int, behind: int) -> int:
    return 0 if state.tables.visits.continues[behind] == ahead else state.tables.doors.buffer


@inlined
def door_ready(state: State, visit: int, previous: int) -> int:
    """The first start that the visit's window and the visit ahead of it allow."""
    visits = state.tables.visits
    ready: int = visits.earliest_start[visit]
    if previous != NOBODY:
        buffer = buffer_between(state, previous, visit)
        ready = max(ready, state.trial.stays.start[previous] + visits.duration[previous] + buffer)
    return ready


@inlined
def start_visit(state: State, visit: int, ready: int) -> None:
    """Start at the first open time from `ready`, or at the window's end with an overrun."""
    visits, doors, stays = state.tables.visits, state.tables.doors, state.trial.stays
    if doors.has_closures:
        ready = first_open(doors, stays.door[visit], ready, visits.duration[visit])
    stays.start[visit] = min(ready, visits.latest_start[visit])
    stays.overrun[visit] = ready - stays.start[visit]


@kernel
def first_open(doors: Doors, door: int, ready: int, duration: int) -> int:
    for closure in range(doors.first_closure[door], doors.first_closure[door + 1]):
        if ready + duration <= doors.closes[closure]:
            break
        ready = max(ready, doors.reopens[closure])
    return ready


@inlined
def price_stay(state: State, visit: int, previous: int) -> None:
    """Price a timed visit's delay and idle gap, and add what changed to the trial's totals."""
    visits, stays, change = state.tables.visits, state.trial.stays, state.trial.change
    cost = 0.0
    if stays.door[visit] != state.tables.doors.count:
        cost = visits.delay_cost[visit] * (stays.start[visit] - visits.delay_origin[visit])
        if state.tables.timed.has_curves:
            cost += curve_costs(state.tables, stays, visit, previous)
    stays.time_cost[visit] = cost
    change.cost += cost - state.stays.time_cost[visit]
    change.overrun += stays.overrun[visit] - state.stays.overrun[visit]
