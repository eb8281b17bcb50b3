"""Moves that make visits wait, where that can lower the cost."""

from dockopt.moves import Board, Proposal, compiled, helper
from dockopt_moves.aiming import nearby_start, promising_door, random_start

_LONGEST_RUN = 6


@compiled(check_bounds=False)
def hold(board: Board, proposal: Proposal) -> None:
    """Hold a visit until a time at which some cost changes, or let it go."""
    visit = proposal.focus()
    door = board.door[visit]
    if door == board.no_door:
        return
    until = _worth_trying(board, proposal, visit)
    if until == board.start[visit]:
        return
    proposal.send(visit, door, until if proposal.chance(0.15) else board.start[visit])
    proposal.hold(until)
    if not board.unlimited[door] and proposal.chance(0.5):
        _take_along(board, proposal, visit, until - board.start[visit])


@compiled(check_bounds=False)
def hold_elsewhere(board: Board, proposal: Proposal) -> None:
    """Move a visit to another door, and hold it until another time."""
    visit = proposal.focus()
    until = _worth_trying(board, proposal, visit)
    proposal.send(visit, promising_door(board, proposal, visit), until)
    proposal.hold(until)


@helper
def _worth_trying(board: Board, proposal: Proposal, visit: int) -> int:
    way = proposal.draw(8)
    if way == 0:
        return int(board.earliest_start[visit])
    if way == 1:
        return random_start(board, proposal, visit)
    if way == 2:
        return nearby_start(board, proposal, visit)
    time = board.telling_start(visit, proposal)
    return int(min(max(time, board.earliest_start[visit]), board.latest_start[visit]))


@helper
def _take_along(board: Board, proposal: Proposal, visit: int, shift: int) -> None:
    """Shift a few of the visits ahead of it, or behind it, by as much."""
    door, step = board.door[visit], -1 if proposal.chance(0.5) else 1
    position = board.position[visit]
    for _ in range(1 + proposal.draw(1 + proposal.draw(_LONGEST_RUN))):
        position += step
        if not 0 <= position < board.count[door]:
            return
        other = board.queue[door, position]
        proposal.send(other, door)
        proposal.hold(board.start[other] + shift)
