"""Moves that trade runs of visits between two doors."""

from dockopt.moves import Board, Proposal, compiled, helper
from dockopt_moves.aiming import end_of, gone_by, promising_door, slack

_NEVER = 2**60
_LENGTHEN = 0.25  # The chance of going on past a point where the trade could end.
_SPLIT = 0.2  # The chance that a trade may end between two parts of one stay.


@compiled(check_bounds=False)
def interval_exchange(board: Board, proposal: Proposal) -> None:
    """Trade a run of visits for the run that it would hit at another door."""
    visit, one, two = _two_doors(board, proposal)
    if one == two:
        return
    sooner = proposal.draw(slack(board, visit) + 1) * proposal.draw(2)
    first_one = int(board.position[visit])
    first_two = gone_by(board, two, board.latest_start[visit] - sooner)
    last_one, last_two = _fitting_ends(board, proposal, one, first_one, two, first_two)
    if last_one > first_one:
        _send_run(board, proposal, (one, first_one, last_one), (two, first_two, last_two))
        _send_run(board, proposal, (two, first_two, last_two), (one, first_one, last_one))


@compiled(check_bounds=False)
def tail_exchange(board: Board, proposal: Proposal) -> None:
    """Let two doors trade all their visits after some time, or all before it."""
    visit, one, two = _two_doors(board, proposal)
    if one == two:
        return
    cut_one = int(board.position[visit])
    cut_two = gone_by(board, two, board.start[visit] + proposal.draw(slack(board, visit) + 1))
    if proposal.chance(0.5):
        ends = int(board.count[one]), int(board.count[two])
        _trade(board, proposal, (one, cut_one, ends[0]), (two, cut_two, ends[1]))
    else:
        _trade(board, proposal, (one, 0, cut_one), (two, 0, cut_two))


@compiled(check_bounds=False)
def door_exchange(board: Board, proposal: Proposal) -> None:
    """Let two doors trade all their visits."""
    _, one, two = _two_doors(board, proposal)
    if one != two:
        _trade(board, proposal, (one, 0, int(board.count[one])), (two, 0, int(board.count[two])))


# A door, the first position of a run there, and the position past its last.
Run = tuple[int, int, int]
# The last visit so far at a door, and when it frees the door.
Tail = tuple[int, int]


@helper
def _two_doors(board: Board, proposal: Proposal) -> tuple[int, int, int]:
    """A visit, its door and another; the same door twice unless both keep an order."""
    visit = proposal.focus()
    one, two = int(board.door[visit]), promising_door(board, proposal, visit)
    return visit, one, one if board.unlimited[one] or board.unlimited[two] else two


@helper
def _fitting_ends(
    board: Board, proposal: Proposal, one: int, first_one: int, two: int, first_two: int
) -> tuple[int, int]:
    """Send visits across, each forcing out those it hits, until both doors can carry on as before.

    Returns where the two runs end, or where they begin if a visit does not fit at all.
    """
    tail_one, tail_two = _tail_before(board, one, first_one), _tail_before(board, two, first_two)
    next_one, next_two, from_one = first_one, first_two, True
    while True:
        visit = board.queue[one, next_one] if from_one else board.queue[two, next_two]
        start = _ready(board, visit, tail_two if from_one else tail_one)
        if start > board.latest_start[visit] or not board.allows(visit, two if from_one else one):
            return first_one, first_two
        tail = int(visit), int(start + board.duration[visit] + board.buffer)
        if from_one:
            tail_two, next_one = tail, next_one + 1
        else:
            tail_one, next_two = tail, next_two + 1
        if _is_forced_out(board, two, next_two, tail_two):
            from_one = False
        elif _is_forced_out(board, one, next_one, tail_one):
            from_one = True
        elif not _stay_goes_on(board, visit) or proposal.chance(_SPLIT):
            start_one, start_two = _start_at(board, one, next_one), _start_at(board, two, next_two)
            if min(start_one, start_two) == _NEVER or not proposal.chance(_LENGTHEN):
                return next_one, next_two
            from_one = start_one < start_two


@helper
def _trade(board: Board, proposal: Proposal, one: Run, two: Run) -> None:
    if _may_go(board, one, two[0]) and _may_go(board, two, one[0]):
        _send_run(board, proposal, one, two)
        _send_run(board, proposal, two, one)


@helper
def _may_go(board: Board, run: Run, to: int) -> bool:
    door, position, last = run
    while position < last and board.allows(board.queue[door, position], to):
        position += 1
    return position == last


@helper
def _send_run(board: Board, proposal: Proposal, run: Run, replaced: Run) -> None:
    """Send a run into the place of another, with times as near to its own as that place allows."""
    (door, first, last), (to, to_first, to_last) = run, replaced
    soonest = board.start[board.queue[to, to_first - 1]] + 1 if to_first else -_NEVER
    latest = _start_at(board, to, to_last)
    for position in range(first, last):
        visit = board.queue[door, position]
        proposal.send(visit, to, min(max(board.start[visit], soonest), latest))


@helper
def _tail_before(board: Board, door: int, position: int) -> Tail:
    if position == 0:
        return _NEVER, -_NEVER
    visit = board.queue[door, position - 1]
    return int(visit), end_of(board, visit)


@helper
def _ready(board: Board, visit: int, tail: Tail) -> int:
    ahead, free = tail
    unbuffered = board.buffer * (board.continues[visit] == ahead)
    return int(max(free - unbuffered, board.earliest_start[visit]))


@helper
def _is_forced_out(board: Board, door: int, position: int, tail: Tail) -> bool:
    if position == board.count[door]:
        return False
    visit = board.queue[door, position]
    return bool(_ready(board, visit, tail) > board.last_start[visit])


@helper
def _stay_goes_on(board: Board, visit: int) -> bool:
    """Whether the next visit at its door is the next part of the same stay."""
    door, behind = board.door[visit], board.position[visit] + 1
    return bool(behind < board.count[door] and board.continues[board.queue[door, behind]] == visit)


@helper
def _start_at(board: Board, door: int, position: int) -> int:
    return (
        _NEVER if position == board.count[door] else int(board.start[board.queue[door, position]])
    )
