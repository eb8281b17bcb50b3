"""Where to send a visit, and whom it would hit there. Aim is most of what makes a move pay."""

from dockopt.moves import Board, Proposal, helper

_NEAREST = 8
_DOORS_TRIED = 4


@helper
def promising_door(board: Board, proposal: Proposal, visit: int) -> int:
    """Mostly a door like the visit's own, or near a partner's; sometimes any that it may use."""
    door, way = int(board.door[visit]), proposal.draw(8)
    if way == 0:
        door = int(board.door[board.random_partner(visit, proposal)])
    if way <= 5 and not board.unlimited[door] and board.door_count > 1:
        door = int(board.nearby[door, proposal.draw(min(_NEAREST, board.door_count - 1))])
        if board.allows(visit, door):
            return door
    return board.random_door(visit, proposal)


@helper
def end_of(board: Board, visit: int) -> int:
    """When the visit frees its door."""
    return int(board.start[visit] + board.duration[visit] + board.buffer)


@helper
def slack(board: Board, visit: int) -> int:
    return int(board.latest_start[visit] - board.earliest_start[visit])


@helper
def random_start(board: Board, proposal: Proposal, visit: int) -> int:
    return int(board.earliest_start[visit] + proposal.draw(slack(board, visit) + 1))


@helper
def gone_by(board: Board, door: int, time: int) -> int:
    """How many of an ordinary door's visits have freed it by this time."""
    first, length = 0, int(board.count[door])
    while length > 1:  # A bisection without branches, which the processor cannot mispredict.
        half = length // 2
        first += half * (end_of(board, board.queue[door, first + half - 1]) <= time)
        length -= half
    return first + (length > 0 and end_of(board, board.queue[door, first]) <= time)


@helper
def in_the_way(board: Board, door: int, visit: int, start: int) -> tuple[int, int]:
    """The positions, first and past the last, of those that the visit would hit at a door.

    The other parts of its own stay need no buffer, so they are never in its way.
    """
    first = last = gone_by(board, door, start)
    until = start + board.duration[visit] + board.buffer
    while last < board.count[door] and board.start[board.queue[door, last]] < until:
        last += 1
    if first < last and board.queue[door, first] == board.continues[visit]:
        first += 1
    if first < last and board.continues[board.queue[door, last - 1]] == visit:
        last -= 1
    return first, last


@helper
def nearby_start(board: Board, proposal: Proposal, visit: int) -> int:
    """A start in the window, at any distance from the present one, but mostly a short one."""
    reach = (slack(board, visit) >> proposal.draw(7)) + 1
    time = board.start[visit] + (1 + proposal.draw(reach)) * (2 * proposal.draw(2) - 1)
    return int(min(max(time, board.earliest_start[visit]), board.latest_start[visit]))


@helper
def roomy_door(board: Board, proposal: Proposal, visit: int, at: int) -> int:
    """Of its own door and a few others, the one with most room for the visit at this time."""
    door = board.door[visit] if proposal.chance(0.25) else promising_door(board, proposal, visit)
    for _ in range(proposal.draw(_DOORS_TRIED)):
        rival = board.random_door(visit, proposal)
        if _crowding(board, visit, rival, at) < _crowding(board, visit, door, at):
            door = rival
    return int(door)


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
