"""When visits start: as early as their window, their hold, their door and the visit ahead allow."""

from dockopt.engine.native.jit import inlined, kernel, pasted
from dockopt.engine.pricing.curves import curve_costs
from dockopt.engine.sequencing import splice, touch
from dockopt.engine.state import STRICT, State, Stays
from dockopt.engine.tables import Tables
from dockopt.engine.tables.visits import NOBODY, Visits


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
def end_of(stays: Stays, visit: int) -> int:
    return int(stays.start[visit] + stays.length[visit])


@inlined
def gap_between(state: State, ahead: int, behind: int, door: int) -> int:
    visits, doors = state.tables.visits, state.tables.doors
    gap = doors.buffer
    if doors.has_changeovers:
        gap = doors.gap[doors.gap_group[door], visits.gap_kind[ahead], visits.gap_kind[behind]]
    return 0 if visits.continues[behind] == ahead else gap


@inlined
def door_ready(state: State, visit: int, previous: int) -> int:
    """The first start that the visit's window and the visit ahead of it allow."""
    stays = state.trial.stays
    ready: int = state.tables.visits.earliest_start[visit]
    if previous != NOBODY:
        gap = gap_between(state, previous, visit, stays.door[visit])
        ready = max(ready, end_of(stays, previous) + gap)
    return ready


@inlined
def start_visit(state: State, visit: int, ready: int) -> None:
    """Start at the first open time from `ready`, or at the window's end with an overrun."""
    stays, latest = state.trial.stays, state.tables.visits.latest_start[visit]
    if state.irregular:
        latest = latest_on_trial(state, visit)
        ready = max(ready, min(stays.hold[visit], latest))
        ready = first_open(state.tables, visit, stays.door[visit], ready, stays.length[visit])
    stays.start[visit] = min(ready, latest)
    stays.overrun[visit] = ready - stays.start[visit]


@inlined
def latest_on_trial(state: State, visit: int) -> int:
    """The last start that fits the window, given the visit's length at its door."""
    visits = state.tables.visits
    fitting = visits.latest_end[visit] - state.trial.stays.length[visit]
    return int(min(visits.latest_start[visit], fitting))


@kernel
def first_open(tables: Tables, visit: int, door: int, ready: int, length: int) -> int:
    """The first start from `ready` that is on the grid, and clear of the door's closures."""
    doors = tables.doors
    ready = _on_grid(tables.visits, visit, ready)
    for closure in range(doors.first_closure[door], doors.first_closure[door + 1]):
        if ready + length <= doors.closes[closure]:
            break
        ready = _on_grid(tables.visits, visit, max(ready, doors.reopens[closure]))
    return ready


@inlined
def _on_grid(visits: Visits, visit: int, time: int) -> int:
    """Counted from the visit's first start, which may be a pin that is off the grid."""
    if visits.start_step > 1:
        time += (visits.earliest_start[visit] - time) % visits.start_step
    return time


@inlined
def price_stay(state: State, visit: int, previous: int) -> None:
    """Price a timed visit's delay and idle gap, and add what changed to the trial's totals."""
    visits, stays, change = state.tables.visits, state.trial.stays, state.trial.change
    cost = 0.0
    if stays.door[visit] != state.tables.doors.count:
        cost = (visits.delay_cost[visit] + state.wait_price) * (
            stays.start[visit] - visits.delay_origin[visit]
        )
        if state.tables.timed.has_curves:
            cost += curve_costs(state.tables, stays, visit, previous)
    stays.time_cost[visit] = cost
    change.cost += cost - state.stays.time_cost[visit]
    change.overrun += stays.overrun[visit] - state.stays.overrun[visit]
