"""Moves that trade runs of visits between two doors."""

from dockopt.moves import Board, Proposal, compiled, helper
from dockopt_moves.aiming import end_of, hit_between, promising_door, send_run, slack


@compiled(check_bounds=False)
def interval_exchange(board: Board, proposal: Proposal) -> None:
    """Trade a run of visits for the run that it would hit at another door."""
    visit, door, other_door = _two_doors(board, proposal)
    if door == other_door:
        return
    first = board.position[visit]
    room = board.count[door] - first
    last = first + 1 + proposal.draw(min(3, room) if proposal.chance(0.67) else room)
    final = board.queue[door, last - 1]
    since = board.start[visit] + proposal.draw(slack(board, visit) + 1)
    until = end_of(board, final) - proposal.draw(slack(board, final) + 1)
    other_first, other_last = hit_between(board, other_door, since, until)
    if send_run(board, proposal, door, first, last, other_door):
        send_run(board, proposal, other_door, other_first, other_last, door)


@compiled(check_bounds=False)
def tail_exchange(board: Board, proposal: Proposal) -> None:
    """Let two doors trade all their visits after some time, or all before it."""
    visit, door, other_door = _two_doors(board, proposal)
    if door == other_door:
        return
    cut, time = board.position[visit], board.start[visit] + proposal.draw(slack(board, visit) + 1)
    other_cut, _ = hit_between(board, other_door, time, time)
    if proposal.chance(0.5):
        if send_run(board, proposal, door, cut, board.count[door], other_door):
            send_run(board, proposal, other_door, other_cut, board.count[other_door], door)
    elif send_run(board, proposal, door, 0, cut, other_door):
        send_run(board, proposal, other_door, 0, other_cut, door)


@compiled(check_bounds=False)
def door_exchange(board: Board, proposal: Proposal) -> None:
    """Let two doors trade all their visits."""
    _, door, other_door = _two_doors(board, proposal)
    if door != other_door and send_run(board, proposal, door, 0, board.count[door], other_door):
        send_run(board, proposal, other_door, 0, board.count[other_door], door)


@helper
def _two_doors(board: Board, proposal: Proposal) -> tuple[int, int, int]:
    """A visit, its door and another; the same door twice unless both keep an order."""
    visit = proposal.draw(board.visit_count)
    door, other_door = int(board.door[visit]), promising_door(board, proposal, visit)
    return visit, door, door if board.unlimited[door] or board.unlimited[other_door] else other_door
