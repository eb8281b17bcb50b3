"""Moves for days on which blockings or precedences tie one door's times to another's."""

from typing import Any

import numpy as np
from attrs import frozen

from dockopt import Problem
from dockopt.moves import Board, Proposal, compiled
from dockopt_moves.aiming import end_of, gone_by, promising_door, roomy_door

_LONGEST_CHAIN = 5
_MOST_LEADERS = 3


@compiled(check_bounds=False)
def ejection_chain(board: Board, proposal: Proposal) -> None:
    """Let a visit take another's place, that one a third's, and the last one the first's."""
    first = visit = proposal.focus()
    home = board.door[first]
    if board.unlimited[home]:
        return
    seen = 0  # Doors as bits. Two that share one only end the chain early.
    for _ in range(2 + proposal.draw(1 + proposal.draw(_LONGEST_CHAIN - 2))):
        seen |= 1 << (board.door[visit] & 63)
        door = promising_door(board, proposal, visit)
        if board.unlimited[door] or seen >> (door & 63) & 1:
            break
        position = gone_by(board, door, board.start[visit] + board.duration[visit] // 2)
        if position == board.count[door]:
            proposal.send(visit, door)
            return
        other = board.queue[door, position]
        if board.start[other] >= end_of(board, visit):
            proposal.send(visit, door)
            return
        proposal.send(visit, door, board.start[other])
        visit = other
    if visit != first and board.allows(visit, home):
        proposal.send(visit, home, board.start[first])
    else:
        proposal.clear()


@frozen
class Leaders:
    """For each visit, those that it must follow."""

    def prepare(self, problem: Problem) -> dict[str, Any]:
        index = problem.visit_index
        pairs = sorted({(index(rule.after), index(rule.before)) for rule in problem.precedences})
        follower, leader = np.array(pairs, np.int64).reshape(-1, 2).T
        return {"first": follower.searchsorted(range(len(problem.visits) + 1)), "leader": leader}


@compiled(check_bounds=False)
def advance(board: Board, proposal: Proposal, leaders: Any) -> None:
    """Give a visit an earlier turn, together with those that it would then have to wait for."""
    visit = proposal.focus()
    waited = board.start[visit] - board.earliest_start[visit]
    if waited <= 0 or board.door[visit] == board.no_door:
        return
    at, moved = board.start[visit] - 1 - proposal.draw(1 + proposal.draw(waited)), 0
    for arc in range(leaders.first[visit], leaders.first[visit + 1]):
        leader = leaders.leader[arc]
        sooner = max(at - board.duration[leader], board.earliest_start[leader])
        if board.door[leader] != board.no_door and board.start[leader] > sooner:
            moved += 1
            if moved > _MOST_LEADERS:
                proposal.clear()
                return
            proposal.send(leader, roomy_door(board, proposal, leader, sooner), sooner)
    if moved:
        proposal.send(visit, roomy_door(board, proposal, visit, at), at)
