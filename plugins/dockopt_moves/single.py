"""Moves of one or two visits."""

from dockopt.moves import Board, Proposal, compiled
from dockopt_moves.aiming import promising_door, random_start, slack


@compiled(check_bounds=False)
def insert(board: Board, proposal: Proposal) -> None:
    """Move one visit to another door, or leave it without one."""
    visit = proposal.focus()
    door = promising_door(board, proposal, visit)
    if not board.required[visit] and proposal.chance(0.1):
        door = board.no_door
    if door == board.door[visit]:
        return
    if proposal.chance(0.5):
        proposal.send(visit, door)
    else:
        proposal.send(visit, door, random_start(board, proposal, visit))


@compiled(check_bounds=False)
def exchange(board: Board, proposal: Proposal) -> None:
    """Let any two visits trade doors."""
    visit = proposal.focus()
    door, other_door = board.door[visit], promising_door(board, proposal, visit)
    if door == other_door or board.count[other_door] == 0:
        return
    other = board.queue[other_door, proposal.draw(board.count[other_door])]
    if board.allows(other, door):
        # Each takes the other's turn, as far as its own window lets it.
        at = min(max(board.start[other], board.earliest_start[visit]), board.latest_start[visit])
        proposal.send(visit, other_door, at)
        at = min(max(board.start[visit], board.earliest_start[other]), board.latest_start[other])
        proposal.send(other, door, at)


@compiled(check_bounds=False)
def reorder(board: Board, proposal: Proposal) -> None:
    """Give one visit an earlier or later turn at its own door."""
    visit = proposal.focus()
    door = board.door[visit]
    if board.unlimited[door]:
        return
    other = board.queue[door, proposal.draw(board.count[door])]
    if other == visit:  # Its turn among blocking visits at other doors may change too.
        at = board.earliest_start[visit] + proposal.draw(slack(board, visit) + 2)
        proposal.send(visit, door, at)
    elif board.start[other] <= board.start[visit]:
        if board.earliest_start[visit] + board.duration[visit] <= board.latest_start[other]:
            proposal.send(visit, door, board.start[other])
    elif board.earliest_start[other] + board.duration[other] <= board.latest_start[visit]:
        proposal.send(visit, door, board.start[other] + 1)
