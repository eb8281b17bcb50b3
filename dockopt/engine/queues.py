"""Writing a committed trial into the doors' queues."""

from dockopt.engine.native.jit import inlined, kernel
from dockopt.engine.state import Queues, State
from dockopt.engine.tables.visits import NOBODY
from dockopt.engine.timing import gap_between


@kernel
def commit_queues(state: State) -> None:
    """Call this while the stays still show where the visits come from."""
    proposal, queues, unlimited = state.proposal, state.queues, state.tables.doors.unlimited
    for edit in range(proposal._count):
        visit = proposal._visit[edit]
        door = state.stays.door[visit]
        queues.last_start[visit] = state.tables.visits.latest_start[visit]
        if unlimited[door]:
            queues.count[door] -= 1
            _put(queues, door, queues.position[visit], queues.visit[door, queues.count[door]])
    splices = state.trial.splices
    for index in range(splices.count):
        door = splices.door[index]
        if unlimited[door]:
            splices.begin[door] = splices.end[door] = queues.count[door]
        _replace(state, door)
        if not unlimited[door]:
            _sum_up(state, door)


@inlined
def _put(queues: Queues, door: int, position: int, visit: int) -> None:
    queues.visit[door, position] = visit
    queues.position[visit] = position


@inlined
def _replace(state: State, door: int) -> None:
    queues, trial, splices = state.queues, state.trial, state.trial.splices
    begin, end, count = splices.begin[door], splices.end[door], queues.count[door]
    length = splices.last_touched[door] - splices.first_touched[door]
    shift = begin + length - end
    for step in range(count - end if shift else 0):
        position = count - 1 - step if shift > 0 else end + step
        _put(queues, door, position + shift, queues.visit[door, position])
    for offset in range(length):
        _put(queues, door, begin + offset, trial.touched[splices.first_touched[door] + offset])
    queues.count[door] = count + shift


@inlined
def _sum_up(state: State, door: int) -> None:
    queues, stays, visits = state.queues, state.trial.stays, state.tables.visits
    time_cost, overrun, behind = 0.0, 0, NOBODY
    for position in range(queues.count[door] - 1, -1, -1):
        visit = queues.visit[door, position]
        time_cost += stays.time_cost[visit]
        overrun += stays.overrun[visit]
        last_start = min(visits.latest_start[visit], visits.latest_end[visit] - stays.length[visit])
        if behind != NOBODY:
            held = stays.length[visit] + gap_between(state, visit, behind, door)
            last_start = min(last_start, queues.last_start[behind] - held)
        queues.last_start[visit], behind = last_start, visit
    queues.time_cost[door], queues.overrun[door] = time_cost, overrun
