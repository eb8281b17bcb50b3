"""Moves among visits that are close in time, for windows that are much longer than a stay."""

from dockopt.moves import Board, Proposal, compiled, helper
from dockopt_moves.aiming import end_of, gone_by, nearby_start, promising_door

_DOORS_TRIED = 4


@compiled(check_bounds=False)
def shift(board: Board, proposal: Proposal) -> None:
    """Give a visit a slightly earlier or later turn, at a door that has room about then."""
    visit = proposal.focus()
    at = nearby_start(board, proposal, visit)
    door = board.door[visit] if proposal.chance(0.25) else promising_door(board, proposal, visit)
    for _ in range(proposal.draw(_DOORS_TRIED)):
        rival = board.random_door(visit, proposal)
        if _crowding(board, visit, rival, at) < _crowding(board, visit, door, at):
            door = rival
    proposal.send(visit, door, at)


@compiled(check_bounds=False)
def near_exchange(board: Board, proposal: Proposal) -> None:
    """Let two visits that start at about the same time trade places."""
    visit = proposal.focus()
    door = board.door[visit]
    other_door = door if proposal.chance(0.15) else promising_door(board, proposal, visit)
    if board.unlimited[door] or board.unlimited[other_door]:
        return
    position = (
        gone_by(board, other_door, board.start[visit]) + proposal.draw(3) + proposal.draw(3) - 2
    )
    if 0 <= position < board.count[other_door]:
        other = board.queue[other_door, position]
        if other != visit and board.allows(other, door):
            proposal.send(visit, other_door, board.start[other])
            proposal.send(other, door, board.start[visit])


@helper
def _crowding(board: Board, visit: int, door: int, at: int) -> int:
    """For how long the visit would be in the way of others at this door."""
    if board.unlimited[door]:
        return 0
    position, until, overlap = gone_by(board, door, at), at + board.duration[visit], 0
    while position < board.count[door] and board.start[board.queue[door, position]] < until:
        other = board.queue[door, position]
        if other != visit:
            overlap += min(until, end_of(board, other)) - max(at, board.start[other])
        position += 1
    return overlap
