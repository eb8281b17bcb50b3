"""Moves among visits that are close in time, for windows that are much longer than a stay."""

from typing import Any

from attrs import frozen

from dockopt import Problem
from dockopt.moves import Board, Proposal, compiled, helper
from dockopt_moves.aiming import gone_by, nearby_start, promising_door, roomy_door


@frozen
class Turns:
    """Whether it matters which of two visits at different doors goes first."""

    def prepare(self, problem: Problem) -> dict[str, bool]:
        return {"across_doors": bool(problem.blockings or problem.resources)}


@compiled(check_bounds=False)
def shift(board: Board, proposal: Proposal, turns: Any) -> None:
    """Give a visit a slightly earlier or later turn, at a door that has room about then."""
    visit = proposal.focus()
    at = nearby_start(board, proposal, visit)
    door = roomy_door(board, proposal, visit, at)
    if door != board.door[visit] or turns.across_doors or _passes_another(board, visit, at):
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
def _passes_another(board: Board, visit: int, at: int) -> bool:
    """Whether this turn would change the order at its own door."""
    door, position = board.door[visit], board.position[visit]
    if board.unlimited[door]:
        return False
    if position > 0 and at <= board.start[board.queue[door, position - 1]]:
        return True
    return bool(
        position + 1 < board.count[door] and at > board.start[board.queue[door, position + 1]]
    )
