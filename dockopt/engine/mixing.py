"""Choosing a move, running it and counting what came of it."""

from dockopt.engine.native.calls import call_compiled, call_python
from dockopt.engine.native.jit import inlined
from dockopt.engine.random import random_bits
from dockopt.engine.requests import (
    ACCEPTED,
    IMPROVING,
    INVALID,
    PRICED,
    RELAXED,
    REPORT_INVALID,
    RUN_MOVE,
)
from dockopt.engine.state import State


@inlined
def choose_move(state: State) -> int:
    """A move at random, by weight."""
    drawn, move = random_bits(state.proposal) / 2**32, 0
    while state.mix.share[move] <= drawn:
        move += 1
    return move


@inlined
def propose(state: State, move: int) -> None:
    """Fill the proposal. If the move raises, leave it empty and set `state.failed`."""
    state.proposal._count = state.proposal._held = 0
    if state.failed:
        return
    state.mix.current, rota = move, state.tables.visits.rota
    state.mix.turn = state.mix.turn + 1 if state.mix.turn + 1 < len(rota) else 0
    state.proposal._focus = rota[state.mix.turn]
    address, data, random = state.mix.address[move], state.mix.data[move], state.proposal._random
    if address == 0 or not call_compiled(address, state.board, state.proposal, data):
        state.proposal._random = random  # A compiled move that raised is retraced in Python.
        call_python(state.callback, RUN_MOVE, move)
    if state.failed:
        state.proposal._count = 0


@inlined
def tally(state: State, move: int, outcome: int, accepted: bool) -> None:
    """Count one proposal under what became of it. Call this before `commit`."""
    if outcome == PRICED:
        if state.trial.change.overrun > 0:
            outcome = RELAXED
        elif accepted:
            outcome = IMPROVING if state.trial.value < -state.negligible else ACCEPTED
    elif outcome == INVALID and state.debug:
        call_python(state.callback, REPORT_INVALID, move)
    state.mix.counts[move, outcome] += 1
    state.mix.edits[move] += state.proposal._count
