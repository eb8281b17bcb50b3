"""Making room for a visit by moving those in its way."""

from dockopt.moves import Board, Proposal, compiled, helper
from dockopt_moves.aiming import hit_between, promising_door, slack

_MOST_EJECTED = 3
_DOORS_TRIED = 24


@compiled(check_bounds=False)
def eject(board: Board, proposal: Proposal) -> None:
    """Put a visit at a door, and find other doors for those that it hits there."""
    waiting = board.count[board.no_door]
    if waiting and proposal.chance(0.5):
        visit = int(board.queue[board.no_door, proposal.draw(waiting)])
    else:
        visit = proposal.draw(board.visit_count)
    door = promising_door(board, proposal, visit)
    if door == board.door[visit]:
        return
    at = board.earliest_start[visit] + proposal.draw(slack(board, visit) + 1)
    first = last = 0
    if not board.unlimited[door]:
        first, last = hit_between(board, door, at, at + board.duration[visit] + board.buffer)
    if last - first > _MOST_EJECTED:
        return
    proposal.send(visit, door, board.start[board.queue[door, first]] if first < last else at)
    for position in range(first, last):
        ejected = board.queue[door, position]
        refuge, start = _refuge(board, proposal, ejected, visit)
        proposal.send(ejected, refuge, start)


@helper
def _refuge(board: Board, proposal: Proposal, visit: int, leaving: int) -> tuple[int, int]:
    """A door with a gap for the visit once `leaving` has gone, and the start there; or no door."""
    for attempt in range(min(_DOORS_TRIED, 2 * board.door_count)):
        door = promising_door(board, proposal, visit)
        if (
            attempt == 0
            and board.allows(visit, board.door[leaving])
            and board.door[leaving] != board.no_door
        ):
            door = board.door[leaving]
        if door == board.door[visit]:
            continue
        start = board.earliest_start[visit] + proposal.draw(slack(board, visit) + 1)
        if board.unlimited[door]:
            return door, start
        first, last = hit_between(board, door, start, start + board.duration[visit] + board.buffer)
        if first == last or (last - first == 1 and board.queue[door, first] == leaving):
            return door, start
    return board.no_door, int(board.start[visit])
