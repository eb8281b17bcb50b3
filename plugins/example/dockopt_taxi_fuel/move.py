"""A move only names edits. The engine times and prices them, and takes or refuses them."""

from dockopt.moves import Board, Move, Proposal, compiled


@compiled  # Remove this line to run, and debug, the same function in plain Python.
def trade(board: Board, proposal: Proposal) -> None:
    """Let a visit trade doors with whatever it would overlap at the next door."""
    visit = proposal.draw(board.visit_count)
    door = board.door[visit]
    next_door = (door + 1) % board.door_count
    if door == board.no_door or not board.allows(visit, next_door):
        return
    proposal.send(visit, next_door)
    start, end = board.start[visit], board.start[visit] + board.duration[visit]
    for other in board.visits_at(next_door):
        overlaps = board.start[other] < end and start < board.start[other] + board.duration[other]
        if overlaps and board.allows(other, door):
            proposal.send(other, door)


# With a weight above 0, every search would use it. Without, it runs where a user names it.
TRADE = Move(trade, applies=lambda problem: len(problem.doors) > 1)
