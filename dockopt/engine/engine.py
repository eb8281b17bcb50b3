"""One worker's engine, as Python code drives it."""

import ctypes
import math
import weakref
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from dockopt.engine import requests
from dockopt.engine.allocation import allocate, reset
from dockopt.engine.blueprint import Blueprint
from dockopt.engine.construction import place
from dockopt.engine.move import ChosenMove, build_mix
from dockopt.engine.native.calls import PythonCallback
from dockopt.engine.native.jit import entry, prepare
from dockopt.engine.native.struct import Floats, Indices, IntGrid, Ints, Struct, pointer_to
from dockopt.engine.proposal import CURRENT_START
from dockopt.engine.random import first_state
from dockopt.engine.state import STRICT, State
from dockopt.engine.trial import attempt, save_best
from dockopt.model.errors import blame
from dockopt.model.schedule import NO_DOOR, Schedule
from dockopt.model.terms import Hard, unwrapped
from dockopt.model.terms.whole import NEGLIGIBLE

Returned = TypeVar("Returned")

_TRY, _APPLY, _APPLY_EACH, _RELEASE_EACH, _PLACE, _SAVE = range(6)
_NEGLIGIBLE_COST = 1e-5
_NO_EDITS = np.empty((0, 3), np.int64)


class Snapshot(NamedTuple):
    """A plan that breaks no rule, except that `missing` counts absent visits and hard terms."""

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
        blueprint: Blueprint,
        moves: Sequence[ChosenMove] = (),
        seed: int = 0,
        stream: int = 0,
    ) -> None:
        self.blueprint, self.objective, self.moves = blueprint, blueprint.objective, moves
        self.inspect: Callable[[Engine, int], None] | None = None
        self._stage_data: list[Struct] = []  # The state holds only their addresses.
        self._error: BaseException | None = None
        self._misfit = np.empty(blueprint.tables.doors.count)
        answer = weakref.WeakMethod(self._answer)  # A cycle would keep the arrays alive.
        self._callback = PythonCallback(lambda *request: answer()(*request))  # type: ignore[misc]
        address = ctypes.cast(self._callback, ctypes.c_void_p).value or 0
        self.state = allocate(blueprint, build_mix(moves), first_state(seed, stream), address)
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
        totals = self.state.totals
        totals.cost = self.blueprint.constant
        totals.custom_cost, totals.custom_breach = self._price_custom(self.schedule())
        totals.breach = totals.custom_breach
        self._begin_stages()
        self.forget_best()

    def place(self, visits: Ints) -> None:
        """Give these unassigned visits doors, greedily and in this order, where they fit."""
        self._strictly(_PLACE, visits.reshape(-1, 1).astype(np.int64))

    def load(self, schedule: Schedule, release: bool = True) -> bool:
        """Start afresh from these doors and this order. False, and empty, if they break a rule.

        Where visits can be held, each keeps its start. `release` lifts holds that do not pay.
        """
        self.clear()
        state, visits = self.state, np.flatnonzero(schedule.assigned)
        visits = visits[np.argsort(schedule.start[visits], kind="stable")]
        starts, wishes = schedule.start[visits], self.blueprint.aims.wish[visits]
        self._write(visits, schedule.door[visits], starts)
        if self.blueprint.keeps_starts:
            self._hold(visits, starts)
        fits = self._strictly(_APPLY) in (requests.PRICED, requests.EMPTY)
        if not (fits and state.holding):
            self._hold(visits, wishes)
        elif release:
            self._strictly(_RELEASE_EACH, np.column_stack([visits, wishes])[starts > wishes])
        self.forget_best()
        return fits

    def salvage(self, schedule: Schedule) -> None:
        """Start afresh from what still holds of a schedule. Pinned visits go in first."""
        if self.load(schedule):
            return
        visits = np.flatnonzero(schedule.assigned)
        pinned = np.array([v.pinned_start is not None for v in self.objective.problem.visits])
        earliest, latest = self.state.board.earliest_start, self.state.board.latest_start
        at = np.clip(schedule.start, earliest, latest)
        visits = visits[np.lexsort((at[visits], ~pinned[visits]))]
        if self.state.holding:
            self._hold(visits, at[visits])
        self._strictly(_APPLY_EACH, np.column_stack([visits, schedule.door[visits], at[visits]]))
        self.forget_best()

    def prefer_less_waiting(self) -> None:
        """Break ties by a price on waiting, so small that all of it is `negligible`."""
        visits, objective = self.blueprint.tables.visits, self.objective
        slack = int((visits.latest_start - visits.delay_origin).clip(0).sum())
        if slack and objective.problem.timed:
            dearest = sum(objective.largest_costs.values()) / visits.count
            self.state.negligible = _NEGLIGIBLE_COST * min(dearest or 1, 1)
            self.state.wait_price = self.state.negligible / slack

    def forget_best(self) -> None:
        """Let the best plan be the current one, even if a better one went before."""
        best = self.state.best
        best.missing = self.state.totals.missing + self.state.totals.breach
        best.cost, best.is_current = self.cost, True

    def offer(
        self, visits: Ints, doors: Ints, at: Ints, keep: bool, holds: Ints | None = None
    ) -> float | None:
        """The change in value that these edits make, or None if they are refused."""
        self._write(visits, np.where(doors == NO_DOOR, self.state.board.no_door, doors), at)
        if holds is not None:
            self.state.proposal._held = len(holds)
            self.state.proposal._until[: len(holds)] = holds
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
        proposal._held = 0
        proposal._visit[:count], proposal._door[:count], proposal._at[:count] = visits, doors, at

    def _strictly(self, command: int, edits: IntGrid = _NO_EDITS) -> int:
        price, self.state.overrun_price = self.state.overrun_price, STRICT
        self.state.mix.current = -1
        try:
            return self.run(_obey, command, edits, self._misfit)
        finally:
            self.state.overrun_price = price

    def _hold(self, visits: Ints, until: Ints) -> None:
        self.state.stays.hold[visits] = self.state.trial.stays.hold[visits] = until

    def _begin_stages(self) -> None:
        stages, timer, addresses = self.state.stages, self.blueprint.timer, self.blueprint.addresses
        self._stage_data = [stage.begin(self.state) for stage in self.blueprint.pricers]
        stages.pricer[:] = [addresses[stage.kernel] for stage in self.blueprint.pricers]
        stages.pricer_data[:] = [pointer_to(data) for data in self._stage_data]
        if timer is not None:
            self._stage_data.append(timer.begin(self.state))
            stages.timer, stages.timer_data = (
                addresses[timer.kernel],
                pointer_to(self._stage_data[-1]),
            )

    def _price_custom(self, schedule: Schedule) -> tuple[float, int]:
        """The cost of the custom terms, and how far the hard ones among them are from 0."""
        cost, breach = 0.0, 0
        for charge in self.blueprint.custom:
            with blame(charge.author):
                size = float(
                    unwrapped(charge.term).sizes(self.objective.problem, schedule.read_only())[0]
                )
            if not isinstance(charge.term, Hard):
                cost += charge.weight * size
            elif abs(size) > NEGLIGIBLE:
                breach += math.ceil(8 * math.log2(1 + abs(size)))  # Its scale is unknown.
        return cost, breach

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
                (cost, breach), change = self._price_custom(on_trial), state.trial.change
                change.custom_cost = cost - state.totals.custom_cost
                change.custom_breach = breach - state.totals.custom_breach
                change.breach += change.custom_breach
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
            attempt(state, np.inf)
    elif command == _RELEASE_EACH:
        for row in range(len(edits)):
            state.proposal.clear()
            state.proposal.send(edits[row, 0], state.stays.door[edits[row, 0]], CURRENT_START)
            state.proposal.hold(edits[row, 1])
            attempt(state, 0.0)
    else:
        return attempt(state, np.inf if command == _APPLY else -np.inf)
    return requests.EMPTY
