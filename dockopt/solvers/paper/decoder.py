"""From chromosomes to plans: the paper's greedy decoder, and then perhaps its local search."""

import numpy as np

from dockopt.engine.native.jit import entry, inlined, pasted
from dockopt.engine.native.struct import Flags, Floats, IndexGrid, Ints, Struct
from dockopt.engine.requests import PRICED
from dockopt.engine.state import State
from dockopt.engine.trial import assess, commit, discard
from dockopt.solvers.paper.walk import Walk, has_ended, set_out, take_steps

DROPPED = np.inf


class Offspring(Struct):
    """One worker's share of a generation, and how far it has got."""

    genes: IndexGrid  # By individual and visit. Decoding writes back the doors that it gave.
    improve: Flags  # By individual: whether local search follows.
    cost: Floats  # By individual; DROPPED until it has a valid plan.
    order: Ints  # The visits, in the order in which they are placed.
    individual: int = 0
    placed: int = 0


@entry
def develop(state: State, share: Offspring, walk: Walk, steps: int) -> bool:
    """Place so many visits or draw so many neighbours. True once the whole share is priced."""
    while steps > 0 and share.individual < len(share.cost):
        if share.placed < len(share.order):
            steps -= 1
            _decode_next(state, share, walk)
        elif share.improve[share.individual] and not has_ended(walk):
            steps = take_steps(state, walk, steps)
        else:
            for visit in range(len(share.order)):
                share.genes[share.individual, visit] = walk.best_doors[visit]
            _move_on(share, walk.best_cost)
    return share.individual == len(share.cost)


@pasted
def _decode_next(state: State, share: Offspring, walk: Walk) -> None:
    if share.placed == 0:
        _empty_doors(state)
    visit = share.order[share.placed]
    share.placed += 1
    if not _assign(state, visit, share.genes[share.individual, visit]):
        _move_on(share, DROPPED)
    elif share.placed == len(share.order):
        set_out(state, walk)


@inlined
def _move_on(share: Offspring, cost: float) -> None:
    share.cost[share.individual] = cost
    share.individual += 1
    share.placed = 0


@pasted
def _empty_doors(state: State) -> None:
    board = state.board
    state.proposal.clear()
    for visit in range(board.visit_count):
        if board.door[visit] != board.no_door:
            state.proposal.send(visit, board.no_door, 0)
    _apply(state)


@pasted
def _assign(state: State, visit: int, gene: int) -> bool:
    """Try the gene's door, then each after it in a circle. False if the chromosome must go."""
    board = state.board
    if gene == board.no_door and not board.required[visit]:
        return True
    for step in range(board.door_count):
        door = (gene + step) % board.door_count
        if board.allows(visit, door) and _join(state, visit, door):
            return True
    return not board.required[visit]


@pasted
def _join(state: State, visit: int, door: int) -> bool:
    """Join the door's queue as far back as the windows allow, to disturb the fewest."""
    board = state.board
    earliest = board.earliest_start[visit]
    count = 0 if board.unlimited[door] else board.count[door]
    for place in range(count, -1, -1):
        at = earliest
        if place > 0:
            ahead = board.queue[door, place - 1]
            at = max(at, board.start[ahead] + board.duration[ahead])
        fits = at <= board.latest_start[visit]
        if place < count:
            behind = board.queue[door, place]
            if earliest + board.duration_at(visit, door) > board.latest_start[behind]:
                return False
            at = min(at, board.start[behind])
        if fits:
            state.proposal.clear()
            state.proposal.send(visit, door, at)
            if _apply(state):
                return True
    return False


@pasted
def _apply(state: State) -> bool:
    state.mix.current = -1
    if assess(state, np.inf) != PRICED:
        discard(state)
        return False
    commit(state)
    return True
