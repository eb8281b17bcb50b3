"""One worker's engine, as Python code drives it."""

import ctypes
import weakref
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from dockopt.engine import requests
from dockopt.engine.allocation import allocate, reset
from dockopt.engine.construction import place
from dockopt.engine.move import ChosenMove, build_mix
from dockopt.engine.native.calls import PythonCallback
from dockopt.engine.native.jit import entry, prepare
from dockopt.engine.native.struct import Floats, Indices, IntGrid, Ints
from dockopt.engine.random import first_state
from dockopt.engine.state import STRICT, State
from dockopt.engine.tables import Tables
from dockopt.engine.trial import attempt, save_best
from dockopt.model.objective import Objective
from dockopt.model.schedule import NO_DOOR, Schedule
from dockopt.model.terms import Constant, Custom

Returned = TypeVar("Returned")

_TRY, _APPLY, _APPLY_EACH, _PLACE, _SAVE = range(5)
_NO_EDITS = np.empty((0, 3), np.int64)


class Snapshot(NamedTuple):
    """A plan that breaks no rule, except that `missing` required visits have no door."""

    missing: int
    cost: float
    schedule: Schedule

    @property
    def rank(self) -> tuple[int, float]:
        """Lower is better."""
        return self.missing, self.cost


class Engine:
    """A current plan and its cost. It starts with every visit unassigned."""

    def __init__(
        self,
        objective: Objective,
        tables: Tables,
        moves: Sequence[ChosenMove] = (),
        seed: int = 0,
        stream: int = 0,
    ) -> None:
        self.objective, self.moves = objective, moves
        self.inspect: Callable[[Engine, int], None] | None = None
        self._custom = [c for c in objective.charges if isinstance(c.term, Custom) and c.weight]
        self._constant = sum(
            c.weight * c.term.cost for c in objective.charges if isinstance(c.term, Constant)
        )
        self._error: BaseException | None = None
        self._misfit = np.empty(tables.doors.count)
        answer = weakref.WeakMethod(self._answer)  # A cycle would keep the arrays alive.
        self._callback = PythonCallback(lambda *request: answer()(*request))  # type: ignore[misc]
        address = ctypes.cast(self._callback, ctypes.c_void_p).value or 0
        self.state = allocate(
            tables, build_mix(moves), first_state(seed, stream), address, bool(self._custom)
        )
        self.clear()

    def prepare(self) -> None:
        """Compile or load the kernels behind this class's methods."""
        prepare(_obey, self.state, _TRY, _NO_EDITS, self._misfit)

    def run(self, kernel: Callable[..., Returned], *arguments: Any) -> Returned:
        """Call `kernel(state, *arguments)`, and raise whatever a plugin raised meanwhile."""
        returned = kernel(self.state, *arguments)
        if self._error is not None:
            raise self._error
        return returned

    def clear(self) -> None:
        """Leave every visit without a door, and forget the best plan."""
        reset(self.state)
        self.state.totals.cost = self._constant
        self.state.totals.custom_cost = self._custom_cost(self.schedule())
        self.forget_best()

    def place(self, visits: Ints) -> None:
        """Give these unassigned visits doors, greedily and in this order, where they fit."""
        self._strictly(_PLACE, visits.reshape(-1, 1).astype(np.int64))

    def load(self, schedule: Schedule) -> bool:
        """Start afresh from these doors and this order. False, and empty, if they break a rule."""
        self.clear()
        visits = np.flatnonzero(schedule.assigned)
        visits = visits[np.argsort(schedule.start[visits], kind="stable")]
        self._write(visits, schedule.door[visits], schedule.start[visits])
        outcome = self._strictly(_APPLY)
        self.forget_best()
        return outcome in (requests.PRICED, requests.EMPTY)

    def salvage(self, schedule: Schedule) -> None:
        """Start afresh from what still holds of a schedule. Pinned visits go in first."""
        if self.load(schedule):
            return
        visits = np.flatnonzero(schedule.assigned)
        pinned = np.array([v.pinned_start is not None for v in self.objective.problem.visits])
        earliest, latest = self.state.board.earliest_start, self.state.board.latest_start
        at = np.clip(schedule.start, earliest, latest)
        visits = visits[np.lexsort((at[visits], ~pinned[visits]))]
        self._strictly(_APPLY_EACH, np.column_stack([visits, schedule.door[visits], at[visits]]))
        self.forget_best()

    def forget_best(self) -> None:
        """Let the best plan be the current one, even if a better one went before."""
        best = self.state.best
        best.missing, best.cost, best.is_current = self.state.totals.missing, self.cost, True

    def offer(self, visits: Ints, doors: Ints, at: Ints, keep: bool) -> float | None:
        """The change in value that these edits make, or None if they are refused."""
        self._write(visits, np.where(doors == NO_DOOR, self.state.board.no_door, doors), at)
        outcome = self.run(_obey, _APPLY if keep else _TRY, _NO_EDITS, self._misfit)
        return self.state.trial.value if outcome == requests.PRICED else None

    @property
    def cost(self) -> float:
        totals = self.state.totals
        return totals.cost + totals.custom_cost + totals.unassigned_cost

    def schedule(self) -> Schedule:
        """The current plan. It breaks rules if `state.totals.overrun` is not 0."""
        return self._schedule(self.state.stays.door, self.state.stays.start)

    def best(self) -> Snapshot:
        """The best plan since the last `clear`, `load` or `forget_best`."""
        best = self.state.best
        self.run(_obey, _SAVE, _NO_EDITS, self._misfit)
        return Snapshot(best.missing, best.cost, self._schedule(best.door, best.start))

    def _schedule(self, door: Indices, start: Ints) -> Schedule:
        return Schedule(np.where(door == self.state.board.no_door, NO_DOOR, door), start)

    def _write(self, visits: Ints, doors: Ints, at: Ints) -> None:
        proposal = self.state.proposal
        count = proposal._count = len(visits)
        proposal._visit[:count], proposal._door[:count], proposal._at[:count] = visits, doors, at

    def _strictly(self, command: int, edits: IntGrid = _NO_EDITS) -> int:
        price, self.state.overrun_price = self.state.overrun_price, STRICT
        self.state.mix.current = -1
        try:
            return self.run(_obey, command, edits, self._misfit)
        finally:
            self.state.overrun_price = price

    def _custom_cost(self, schedule: Schedule) -> float:
        problem = self.objective.problem
        return sum(float(charge.items(problem, schedule).costs[0]) for charge in self._custom)

    def _answer(self, request: int, move: int) -> None:
        """Serve a kernel's request. No exception can pass through a kernel, so `run` raises it."""
        state = self.state
        try:
            if state.failed:
                return
            if request == requests.RUN_MOVE:
                self.moves[move].run_in_python(state.board, state.proposal)
            elif request == requests.PRICE_CUSTOM:
                on_trial = self._schedule(state.trial.stays.door, state.trial.stays.start)
                change = self._custom_cost(on_trial) - state.totals.custom_cost
                state.trial.change.custom_cost = change
            elif self.inspect is not None:
                self.inspect(self, request)
        except BaseException as error:
            self._error, state.failed = error, True


@entry
def _obey(state: State, command: int, edits: IntGrid, misfit: Floats) -> int:
    """One entry for every small task, since each entry compiles its own copy of the engine."""
    if command == _SAVE:
        save_best(state)
    elif command == _PLACE:
        for row in range(len(edits)):
            place(state, edits[row, 0], misfit)
    elif command == _APPLY_EACH:
        for row in range(len(edits)):
            state.proposal.clear()
            state.proposal.send(edits[row, 0], edits[row, 1], edits[row, 2])
            attempt(state, True)
    else:
        return attempt(state, command == _APPLY)
    return requests.EMPTY
