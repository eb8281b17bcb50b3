"""Moves as plugins declare them, and the counts of what became of their proposals."""

import inspect
from collections.abc import Callable, Sequence
from typing import Any, Self, overload

import numpy as np
from attrs import evolve, field, frozen, has
from numba.core.errors import NumbaError
from numba.extending import is_jitted

from dockopt.engine import requests
from dockopt.engine.board import Board
from dockopt.engine.move_data import move_data
from dockopt.engine.native.calls import address_of
from dockopt.engine.native.jit import entry, require_compiler
from dockopt.engine.native.retrace import retrace
from dockopt.engine.native.struct import Ints, Struct, padded
from dockopt.engine.proposal import Proposal
from dockopt.engine.state import Mix
from dockopt.model import values
from dockopt.model.counts import MoveCounts
from dockopt.model.errors import InputError, PluginError, blame, shown
from dockopt.model.problem import Problem

Proposer = Callable[..., None]

# A call into Python takes as long as some hundred compiled proposals. This factor on its weight
# keeps a Python move's share of the time near that of a compiled move of the same weight.
PYTHON_WEIGHT = 1 / 100


def _always(problem: Problem) -> bool:
    return True


@frozen
class Move:
    """`propose(board, proposal)` sends the edits of one change to the plan.

    The default solver draws moves by `weight`; one of weight 0 runs only where a user names it.
    `applies(problem)` says whether the move is of any use for a problem. One that `holds` visits
    runs only where waiting can pay.

    `setup` is an attrs class whose fields are the move's options. Its `prepare(problem)` returns
    numbers and arrays by name, which arrive read-only as `propose(board, proposal, data)`.
    """

    propose: Proposer
    weight: float = field(default=0, kw_only=True)
    applies: Callable[[Problem], bool] = field(default=_always, kw_only=True)
    setup: type | None = field(default=None, kw_only=True)
    holds: bool = field(default=False, kw_only=True)

    def __attrs_post_init__(self) -> None:
        values.settle(self, "weight", values.number, 0)
        for name in ("propose", "applies"):
            if not callable(getattr(self, name)):
                raise InputError(f"{name} must be a function, not {shown(getattr(self, name))}")
        is_options = isinstance(self.setup, type) and has(self.setup)
        if self.setup is not None and not (is_options and hasattr(self.setup, "prepare")):
            raise InputError(
                f"setup must be an attrs class with a `prepare` method, not {shown(self.setup)}"
            )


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
    data: tuple[Struct, ...] = ()  # What its setup prepared, if it has one.

    def prepared(self, setup: Any, problem: Problem) -> Self:
        """With the data that an instance of its setup makes for this problem."""
        if setup is None:
            return self
        with blame(self.author):
            return evolve(self, data=(move_data(setup.prepare(problem)),))

    def address(self) -> int:
        """Compiles the move if need be; 0 for a move in Python."""
        if not is_jitted(self.propose):
            return 0
        kinds = Board._numba_type_, Proposal._numba_type_, *(d._numba_type_ for d in self.data)
        with blame(self.author):
            self._check_arguments()
            try:
                return address_of(self.propose, *kinds)
            except NumbaError as error:
                raise PluginError(f"Numba cannot compile it: {error}") from error

    def run_in_python(self, board: Board, proposal: Proposal) -> None:
        """Run a Python move. A compiled one comes here once it has raised, to find out where."""
        propose: Any = self.propose
        with blame(self.author):
            if is_jitted(propose):
                retrace(propose, board, proposal, *self.data)
                code = propose.py_func.__code__
                raise PluginError(
                    f"it raised an exception when compiled, but not as Python; see "
                    f"{code.co_filename}, from line {code.co_firstlineno}"
                )
            if propose(board, proposal, *self.data) is not None:
                raise PluginError("it returned a value; call proposal.send for each edit instead")

    def _check_arguments(self) -> None:
        wanted = ["board", "proposal", "data"][: 2 + len(self.data)]
        if len(inspect.signature(self.propose).parameters) != len(wanted):
            raise PluginError(
                f"it must take ({', '.join(wanted)}); a move gets data if it has a setup"
            )


def build_mix(moves: Sequence[ChosenMove]) -> Mix:
    require_compiler()
    address = np.array([move.address() for move in moves], np.int64)
    data = np.array([move.data[0]._address if move.data else 0 for move in moves], np.int64)
    weights = np.array([move.weight for move in moves]) * np.where(address, 1, PYTHON_WEIGHT)
    share = weights.cumsum()
    counts = padded(len(moves) * requests.OUTCOMES, np.int64).reshape(-1, requests.OUTCOMES)
    edits = padded(len(moves), np.int64)
    return Mix(address=address, data=data, share=share / share[-1:], counts=counts, edits=edits)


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
