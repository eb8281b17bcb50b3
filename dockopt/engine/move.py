"""Moves as plugins declare them, and the counts of what became of their proposals."""

from collections.abc import Callable, Sequence
from typing import Any, overload

import numpy as np
from attrs import field, frozen
from numba.core.errors import NumbaError
from numba.extending import is_jitted

from dockopt.engine import requests
from dockopt.engine.board import Board
from dockopt.engine.native.calls import address_of
from dockopt.engine.native.jit import entry
from dockopt.engine.native.struct import Ints, padded
from dockopt.engine.proposal import Proposal
from dockopt.engine.state import Mix
from dockopt.model import values
from dockopt.model.counts import MoveCounts
from dockopt.model.errors import InputError, PluginError, blame, shown
from dockopt.model.problem import Problem

Proposer = Callable[[Board, Proposal], None]

# A call into Python takes as long as some hundred compiled proposals. This factor on its weight
# keeps a Python move's share of the time near that of a compiled move of the same weight.
PYTHON_WEIGHT = 1 / 100


def _always(problem: Problem) -> bool:
    return True


@frozen
class Move:
    """`propose(board, proposal)` sends the edits of one change to the plan.

    The default solver draws moves by `weight`; one of weight 0 runs only where a user names it.
    `applies(problem)` says whether the move is of any use for a problem.
    """

    propose: Proposer
    weight: float = field(default=0, kw_only=True)
    applies: Callable[[Problem], bool] = field(default=_always, kw_only=True)

    def __attrs_post_init__(self) -> None:
        values.settle(self, "weight", values.number, 0)
        for name in ("propose", "applies"):
            if not callable(getattr(self, name)):
                raise InputError(f"{name} must be a function, not {shown(getattr(self, name))}")


@overload
def compiled(function: Proposer, /) -> Proposer: ...
@overload
def compiled(*, check_bounds: bool) -> Callable[[Proposer], Proposer]: ...
def compiled(function: Proposer | None = None, /, *, check_bounds: bool = True) -> Any:
    """Compile a move with Numba, and cache it on disk.

    A bad array index stops the run with an error. With `check_bounds=False` the move is a little
    faster, and a bad index may crash the process.
    """

    def decorate(function: Proposer) -> Proposer:
        return entry(function, boundscheck=check_bounds or None)

    return decorate if function is None else decorate(function)


@frozen
class ChosenMove:
    """A move as one run uses it."""

    name: str
    author: str
    propose: Proposer
    weight: float

    def address(self) -> int:
        """Compiles the move if need be; 0 for a move in Python."""
        if not is_jitted(self.propose):
            return 0
        with blame(self.author):
            try:
                return address_of(self.propose, Board._numba_type_, Proposal._numba_type_)
            except NumbaError as error:
                raise PluginError(f"Numba cannot compile it: {error}") from error


def build_mix(moves: Sequence[ChosenMove]) -> Mix:
    address = np.array([move.address() for move in moves], np.int64)
    weights = np.array([move.weight for move in moves]) * np.where(address, 1, PYTHON_WEIGHT)
    share = weights.cumsum()
    counts = padded(len(moves) * requests.OUTCOMES, np.int64).reshape(-1, requests.OUTCOMES)
    edits = padded(len(moves), np.int64)
    return Mix(address=address, share=share / share[-1:], counts=counts, edits=edits)


def move_counts(outcomes: Ints) -> MoveCounts:
    """From one row of `Mix.counts`."""
    improving = int(outcomes[requests.IMPROVING])
    accepted = improving + int(outcomes[requests.ACCEPTED])
    return MoveCounts(
        proposed=int(outcomes.sum() - outcomes[requests.EMPTY]),
        invalid=int(outcomes[requests.INVALID]),
        screened=int(outcomes[requests.TOO_DEAR]),
        feasible=accepted + int(outcomes[requests.PRICED]),
        accepted=accepted,
        improving=improving,
    )
