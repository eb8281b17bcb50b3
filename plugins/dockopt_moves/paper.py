"""The two moves of Lim, Rodrigues and Zhu (2005), which draw blindly until something may fit.

They reject only what the windows alone rule out. The engine shifts the times and has the last word.
"""

from dockopt.moves import Board, Move, Proposal, compiled, helper

_DRAWS = 32
_NOBODY = -1


@compiled(check_bounds=False)
def paper_insert(board: Board, proposal: Proposal) -> None:
    """The paper's Insert Move: a random visit goes to a random door."""
    for _ in range(_DRAWS):
        visit = proposal.draw(board.visit_count)
        door = board.random_door(visit, proposal)
        if not board.required[visit] and proposal.draw(board.door_count + 1) == 0:
            door = board.no_door
        if not board.unlimited[door]:
            if _insert_somewhere(board, proposal, visit, door):
                return
        elif door != board.door[visit]:
            proposal.send(visit, door)
            return


@compiled(check_bounds=False)
def paper_interval_exchange(board: Board, proposal: Proposal) -> None:
    """The paper's Interval Exchange Move: two random runs of visits trade places."""
    for _ in range(_DRAWS):
        visit, other = proposal.draw(board.visit_count), proposal.draw(board.visit_count)
        door, other_door = board.door[visit], board.door[other]
        if door == other_door or board.unlimited[door] or board.unlimited[other_door]:
            continue
        first, other_first = board.position[visit], board.position[other]
        if not _may_cross(board, door, first, other_door, other_first):
            continue
        end = first + 1 + proposal.draw(board.count[door] - first)
        other_end = other_first + 1 + proposal.draw(board.count[other_door] - other_first)
        if _may_cross(board, door, end, other_door, other_end):
            run, other_run = (door, first, end), (other_door, other_first, other_end)
            if _replace(board, proposal, run, other_run) and _replace(
                board, proposal, other_run, run
            ):
                return
            proposal.clear()


@helper
def _insert_somewhere(board: Board, proposal: Proposal, visit: int, door: int) -> bool:
    """Send the visit to a random one of the places at this door that its window may reach."""
    first, count = 0, board.count[door]
    for position in range(count):
        if not _may_precede(board, visit, board.queue[door, position]):
            first = position + 1
    last = first - 1
    while last < count and _may_precede(board, _at(board, door, last), visit):
        last += 1
    if last < first:
        return False
    place = first + proposal.draw(last - first + 1) if last > first else first
    ahead, behind = _at(board, door, place - 1), _at(board, door, place)
    if visit in (ahead, behind):
        return False
    proposal.send(visit, door, _between(board, visit, ahead, behind))
    return True


@helper
def _may_cross(board: Board, door: int, cut: int, other_door: int, other_cut: int) -> bool:
    """Whether what comes before each door's cut may be followed by what comes after the other's."""
    return _may_precede(
        board, _at(board, door, cut - 1), _at(board, other_door, other_cut)
    ) and _may_precede(board, _at(board, other_door, other_cut - 1), _at(board, door, cut))


@helper
def _replace(
    board: Board, proposal: Proposal, run: tuple[int, int, int], place: tuple[int, int, int]
) -> bool:
    """Send one (door, first, end) run to where another stands. False if a visit may not go."""
    (door, first, end), (to, to_first, to_end) = run, place
    ahead, behind = _at(board, to, to_first - 1), _at(board, to, to_end)
    for position in range(first, end):
        visit = board.queue[door, position]
        if not board.allows(visit, to):
            return False
        proposal.send(visit, to, _between(board, visit, ahead, behind))
    return True


@helper
def _at(board: Board, door: int, position: int) -> int:
    return int(board.queue[door, position]) if 0 <= position < board.count[door] else _NOBODY


@helper
def _may_precede(board: Board, ahead: int, behind: int) -> bool:
    if ahead == _NOBODY or behind == _NOBODY:
        return True
    return bool(board.earliest_start[ahead] + board.duration[ahead] <= board.latest_start[behind])


@helper
def _between(board: Board, visit: int, ahead: int, behind: int) -> int:
    """The time nearest to the visit's start that puts it between these two."""
    at: int = board.start[visit]
    if ahead != _NOBODY:
        at = max(at, board.start[ahead] + 1)
    if behind != _NOBODY:
        at = min(at, board.start[behind])
    return at


PAPER_MOVES = {
    "paper_insert": Move(paper_insert),
    "paper_interval_exchange": Move(paper_interval_exchange),
}
