"""The inner loop of tabu search. One step draws one proposal, so that it can pause anywhere."""

import numpy as np

from dockopt.engine.mixing import choose_move, propose, tally
from dockopt.engine.native.jit import entry, inlined, kernel, pasted
from dockopt.engine.native.struct import Flags, Indices, Ints, Struct, padded
from dockopt.engine.proposal import Proposal, empty_proposal
from dockopt.engine.requests import PRICED
from dockopt.engine.state import MISSING_PRICE, State
from dockopt.engine.trial import assess, commit, discard, total_cost
from dockopt.solvers.paper import Tabu

_MAX_FAILURES = 100  # After so many draws in a row, a move sits out the rest of the iteration.
_NO_MOVE = -1


class Choice(Struct):
    """The best neighbour so far in this iteration."""

    edits: Proposal
    move: int = _NO_MOVE
    value: float = np.inf
    forbidden: bool = True
    assignment: int = 0


class Walk(Struct):
    """A search's settings, and all that it carries from step to step."""

    neighbours: int
    aspiration: bool
    patience: int
    limit: int

    memory: Ints  # A ring of the latest assignments, each as a hash.
    remembered: int = 0
    assignment: int = 0

    choice: Choice
    exhausted: Flags  # By move.
    move: int = _NO_MOVE
    failures: int = 0
    drawn: int = 0

    iterations: int = 0
    idle: int = 0
    best_doors: Indices
    best_cost: float = np.inf


def new_walk(settings: Tabu, limit: int, visit_count: int, move_count: int) -> Walk:
    return Walk(
        neighbours=settings.neighbours,
        aspiration=settings.aspiration,
        patience=settings.patience,
        limit=limit if move_count else 0,
        memory=padded(settings.tenure, np.int64),
        choice=Choice(edits=empty_proposal(visit_count, 0)),
        exhausted=padded(move_count, np.bool_),
        best_doors=padded(visit_count, np.int32),
    )


@entry
def advance(state: State, walk: Walk, steps: int) -> bool:
    """Take up to so many steps of a new or paused walk. True once it has ended."""
    if walk.remembered == 0:
        set_out(state, walk)
    take_steps(state, walk, steps)
    return has_ended(walk)


@kernel
def set_out(state: State, walk: Walk) -> None:
    """Begin at the current plan, with nothing else in memory."""
    walk.iterations = walk.idle = walk.remembered = walk.assignment = 0
    _remember(walk)
    _note_best(state, walk)


@inlined
def has_ended(walk: Walk) -> bool:
    return walk.iterations >= walk.limit or walk.idle >= walk.patience


@pasted
def take_steps(state: State, walk: Walk, steps: int) -> int:
    """Returns how many of the steps are left over."""
    while steps > 0 and not has_ended(walk):
        steps -= 1
        if walk.move == _NO_MOVE:
            walk.move, walk.failures = choose_move(state), 0
        if walk.exhausted[walk.move] or _draw(state, walk):
            walk.move = _NO_MOVE
            walk.drawn += 1
            if walk.drawn == walk.neighbours:
                _end_iteration(state, walk)
        else:
            walk.failures += 1
            walk.exhausted[walk.move] = walk.failures == _MAX_FAILURES
    return steps


@pasted
def _draw(state: State, walk: Walk) -> bool:
    """Whether the move's next proposal is a neighbour. None may cost a required visit its door."""
    propose(state, walk.move)
    outcome = assess(state, np.inf)
    tally(state, walk.move, outcome, False)
    feasible = outcome == PRICED and state.trial.value < MISSING_PRICE / 2
    if feasible and (state.trial.value < walk.choice.value or walk.choice.forbidden):
        _consider(state, walk)
    discard(state)
    return feasible


@kernel
def _consider(state: State, walk: Walk) -> None:
    """Prefer a permitted neighbour to a forbidden one, and then the cheaper."""
    choice, value = walk.choice, state.trial.value
    assignment = _assignment_after(state, walk.assignment)
    aspires = walk.aspiration and _beats(total_cost(state) + value, walk.best_cost)
    forbidden = not aspires and _is_remembered(walk, assignment)
    if value < choice.value if forbidden == choice.forbidden else choice.forbidden:
        choice.move, choice.value = walk.move, value
        choice.forbidden, choice.assignment = forbidden, assignment
        _copy(state.proposal, choice.edits)


@pasted
def _end_iteration(state: State, walk: Walk) -> None:
    choice = walk.choice
    walk.iterations += 1
    walk.idle += 1
    if choice.move != _NO_MOVE:
        _go_to_choice(state, walk)
    choice.move, choice.value, choice.forbidden = _NO_MOVE, np.inf, True
    walk.drawn = 0
    for move in range(len(walk.exhausted)):
        walk.exhausted[move] = False


@pasted
def _go_to_choice(state: State, walk: Walk) -> None:
    choice = walk.choice
    _copy(choice.edits, state.proposal)
    if assess(state, np.inf) != PRICED:
        discard(state)
        return
    state.mix.current = choice.move
    state.mix.counts[choice.move, PRICED] -= 1  # It was counted as a neighbour not taken.
    tally(state, choice.move, PRICED, True)
    commit(state)
    walk.assignment = choice.assignment
    _remember(walk)
    placed_one_more = choice.value < -MISSING_PRICE / 2
    if placed_one_more or _beats(total_cost(state), walk.best_cost):
        walk.idle = 0
    if placed_one_more or total_cost(state) < walk.best_cost:
        _note_best(state, walk)


@inlined
def _beats(cost: float, record: float) -> bool:
    """By more than rounding, or a walk in a circle could improve for ever."""
    return cost < record - 1e-13 * abs(record) - 1e-9


@inlined
def _note_best(state: State, walk: Walk) -> None:
    walk.best_cost = total_cost(state) + state.totals.breach * MISSING_PRICE
    for visit in range(state.board.visit_count):
        walk.best_doors[visit] = state.board.door[visit]


@inlined
def _copy(source: Proposal, target: Proposal) -> None:
    target.clear()
    for edit in range(source._count):
        target.send(source._visit[edit], source._door[edit], source._at[edit])
        target._until[edit] = source._until[edit]
    target._held = source._held


@inlined
def _remember(walk: Walk) -> None:
    if len(walk.memory):
        walk.memory[walk.remembered % len(walk.memory)] = walk.assignment
    walk.remembered += 1


@inlined
def _is_remembered(walk: Walk, assignment: int) -> bool:
    found = False
    for slot in range(min(walk.remembered, len(walk.memory))):
        found |= walk.memory[slot] == assignment
    return found


@inlined
def _assignment_after(state: State, assignment: int) -> int:
    """Zobrist's hash: each visit at each door has a key, and an assignment is their XOR."""
    proposal = state.proposal
    for edit in range(proposal._count):
        visit = proposal._visit[edit]
        assignment ^= _key(visit, state.board.door[visit]) ^ _key(visit, proposal._door[edit])
    return assignment


@inlined
def _key(visit: int, door: int) -> int:
    bits = np.uint64((visit << 32) + door + 1) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ bits >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ bits >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return int(np.int64(bits ^ bits >> np.uint64(31)))
