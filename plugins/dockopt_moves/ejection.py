"""Making room for a visit by moving those in its way."""

import numpy as np

from dockopt.moves import Board, Proposal, compiled, helper
from dockopt_moves.aiming import in_the_way, promising_door, random_start

_MOST_EJECTED = 3
_DOORS_TRIED = 12
_VISITS_TRIED = 6


@compiled(check_bounds=False)
def eject(board: Board, proposal: Proposal) -> None:
    """Put a visit at a door, and find other doors for those that it hits there."""
    visit = _needy_visit(board, proposal)
    door, at = promising_door(board, proposal, visit), random_start(board, proposal, visit)
    if _regret(board, visit) > 0 and proposal.chance(0.5):
        door = board.random_door(visit, proposal)
    if door == board.door[visit] or board.unlimited[door]:
        return
    first, last = in_the_way(board, door, visit, at)
    if last - first > _MOST_EJECTED:
        return
    proposal.send(visit, door, board.start[board.queue[door, first]] if first < last else at)
    for position in range(first, last):
        _find_refuge(board, proposal, board.queue[door, position], visit)


@helper
def _needy_visit(board: Board, proposal: Proposal) -> int:
    """Often one without a door, or at a door that is dear for it, such as a remote stand."""
    waiting = board.count[board.no_door]
    if waiting and proposal.chance(0.5):
        return int(board.queue[board.no_door, proposal.draw(waiting)])
    visit = proposal.focus()
    for _ in range(_VISITS_TRIED * proposal.draw(2)):
        rival = proposal.draw(board.visit_count)
        if _regret(board, rival) > _regret(board, visit):
            visit = rival
    return visit


@helper
def _regret(board: Board, visit: int) -> float:
    return board.regret(visit, board.door[visit])


@helper
def _find_refuge(board: Board, proposal: Proposal, visit: int, leaving: int) -> None:
    """Send a visit to the cheapest of a few doors that have room for it once `leaving` has gone."""
    refuge, refuge_start, least = board.no_door, int(board.start[visit]), np.inf
    own_door = board.door[visit]
    for attempt in range(min(_DOORS_TRIED, 2 * board.door_count)):
        door = board.door[leaving] if attempt == 0 else promising_door(board, proposal, visit)
        if door == own_door or door == board.no_door or not board.allows(visit, door):
            continue
        start = random_start(board, proposal, visit)
        if board.regret(visit, door) < least and _has_room(board, door, visit, start, leaving):
            refuge, refuge_start, least = door, start, board.regret(visit, door)
            if least <= _regret(board, visit):
                break
    proposal.send(visit, refuge, refuge_start)


@helper
def _has_room(board: Board, door: int, visit: int, start: int, leaving: int) -> bool:
    if board.unlimited[door]:
        return True
    first, last = in_the_way(board, door, visit, start)
    return first == last or (last - first == 1 and board.queue[door, first] == leaving)
