"""Retiming a run of visits at one door on request, with the search's own rules of timing."""

from dockopt.engine.native.jit import entry, inlined
from dockopt.engine.native.struct import Ints
from dockopt.engine.state import State
from dockopt.engine.tables.visits import NOBODY
from dockopt.engine.timing import door_ready, start_visit


@entry
def time_run(state: State, door: int, visits: Ints, starts: Ints, ahead: int, since: int) -> bool:
    """Raise `starts` until the visits keep their order behind `ahead`, which starts at `since`.

    False if one then misses its window. The trial serves as scratch, so the state is of no use
    for a search afterwards.
    """
    stays = state.trial.stays
    if ahead != NOBODY:
        _put(state, ahead, door)
        stays.start[ahead] = since
    for index in range(len(visits)):
        visit = visits[index]
        _put(state, visit, door)
        start_visit(state, visit, max(starts[index], door_ready(state, visit, ahead)))
        if stays.overrun[visit]:
            return False
        starts[index], ahead = stays.start[visit], visit
    return True


@inlined
def _put(state: State, visit: int, door: int) -> None:
    state.trial.stays.door[visit] = door
    state.trial.stays.length[visit] = state.board.duration_at(visit, door)
