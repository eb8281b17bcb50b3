"""Each move's name, its weight in the default search, and when it applies."""

from dockopt import Problem
from dockopt.moves import Move
from dockopt_moves.ejection import eject
from dockopt_moves.holds import hold, hold_elsewhere
from dockopt_moves.intervals import door_exchange, interval_exchange, tail_exchange
from dockopt_moves.nearby import Turns, near_exchange, shift
from dockopt_moves.single import exchange, insert, reorder
from dockopt_moves.tied import Leaders, advance, ejection_chain

_TIED_SHARE = 0.1


def _has_two_doors(problem: Problem) -> bool:
    return sum(not door.unlimited for door in problem.doors) > 1


def _has_sequences(problem: Problem) -> bool:
    """Whether a door could serve two visits, one after the other."""
    if not problem.visits or not _has_two_doors(problem):
        return False
    first_end = min(visit.earliest_start + visit.duration for visit in problem.visits)
    return first_end <= max(visit.latest_start for visit in problem.visits)


def _order_matters(problem: Problem) -> bool:
    """Whether some visit has room to wait for another."""
    shortest = min((visit.duration for visit in problem.visits), default=0)
    return any(2 * (v.latest_start - v.earliest_start) >= shortest for v in problem.visits)


def _has_long_queues(problem: Problem) -> bool:
    """Whether visits come at different times, and most could wait for several others."""
    roomy = sum(v.latest_start - v.earliest_start >= 2 * v.duration for v in problem.visits)
    spread = len({visit.earliest_start for visit in problem.visits}) > 1
    return bool(problem.resources) or (spread and 2 * roomy > len(problem.visits))


def _many_follow(problem: Problem) -> bool:
    followers = {rule.after for rule in problem.precedences}
    return len(followers) > _TIED_SHARE * len(problem.visits) and _order_matters(problem)


def _many_are_tied(problem: Problem) -> bool:
    """A few rules leave the usual moves as good as they were, and these would only slow them."""
    blocked = {door for rule in problem.blockings for door in (rule.door, rule.other_door)}
    return _many_follow(problem) or len(blocked) > _TIED_SHARE * len(problem.doors)


MOVES = {
    "insert": Move(insert, weight=0.7),
    "exchange": Move(exchange, weight=2),
    "interval_exchange": Move(interval_exchange, weight=6, applies=_has_sequences),
    "tail_exchange": Move(tail_exchange, weight=0.3, applies=_has_sequences),
    "door_exchange": Move(door_exchange, weight=0.05, applies=_has_sequences),
    "reorder": Move(reorder, weight=0.3, applies=_order_matters),
    "shift": Move(shift, weight=3, applies=_has_long_queues, setup=Turns),
    "near_exchange": Move(near_exchange, weight=3, applies=_has_long_queues),
    "hold": Move(hold, weight=4, holds=True),
    "hold_elsewhere": Move(hold_elsewhere, weight=1, holds=True),
    "eject": Move(eject, weight=0.5),
    "ejection_chain": Move(ejection_chain, weight=3, applies=_many_are_tied),
    "advance": Move(advance, weight=1, applies=_many_follow, setup=Leaders),
}
