"""Consecutive flights at one gate of a plan, and the times that the engine would give them."""

from bisect import bisect_left

import numpy as np

from dockopt.model import values
from dockopt.model.arrays import Integers
from dockopt.model.errors import InputError, shown
from dockopt.model.limits import MAX_TIME
from dockopt.model.objective import Objective
from dockopt.model.plan import Plan
from dockopt.model.problem import Problem
from dockopt.model.schedule import Schedule


class Interval:
    """From the i-th flight to the j-th or the last. A timing is None if it breaks a window."""

    def __init__(
        self, problem: Problem, plan: Plan, gate: str, i: int, j: int | None = None
    ) -> None:
        from dockopt.engine.blueprint import Blueprint
        from dockopt.engine.engine import Engine  # Loads Numba, which the generator does without.

        self._problem = values.instance(problem, "problem", Problem)
        assignments = values.instance(plan, "plan", Plan).assignments
        self._schedule = Schedule.from_assignments(problem, assignments)
        self._door = problem.door_index(gate)
        queue = self._queue()
        i = values.whole(i, "i", 1, len(queue))
        j = len(queue) if j is None else values.whole(j, "j", i, len(queue))
        self.visits = np.array(queue[i - 1 : j], np.int64)
        self.starts = self._schedule.start[self.visits]
        self._ahead = queue[i - 2] if i > 1 else None
        rules = Objective(problem, [])
        self._state = Engine(Blueprint(rules)).state

    def packed_behind_the_flight_ahead(self) -> Integers | None:
        return self._timed(self._from(-MAX_TIME), self._ahead)

    def moved_to(self, time: int) -> Integers | None:
        """Going right, the first flight pushes the others; going left, they follow it closely."""
        going_right = time >= self.starts[0]
        return self._timed(np.maximum(self.starts, time) if going_right else self._from(time))

    def latest_start(self) -> int:
        """Starting later never helps, so bisection on the forward timing finds the last time."""
        first, last = self._problem.start_range(self._problem.visits[self.visits[0]])
        times = range(first, last + 1)
        fitting = bisect_left(times, True, key=lambda time: self._timed(self._from(time)) is None)
        if not fitting:
            raise self._misfit()
        return times[fitting - 1]

    def plan_with(self, starts: Integers | None) -> Plan:
        if starts is None:
            raise self._misfit()
        every_start = self._schedule.start.copy()
        every_start[self.visits] = starts
        return Plan(Schedule(self._schedule.door, every_start).assignments(self._problem))

    def _queue(self) -> list[int]:
        problem, gate = self._problem, self._problem.doors[self._door]
        if problem.blockings or problem.precedences or problem.resources:
            raise InputError(
                "the time shifts see one gate at a time, but blockings, precedences and resources "
                "tie gates together; remove those rules"
            )
        queue = self._schedule.queues(problem)[self._door]
        if gate.unlimited or not queue:
            raise InputError(f"{shown(gate.id)} has no queue of flights; choose another gate")
        return queue

    def _from(self, time: int) -> Integers:
        return np.full(len(self.visits), time, np.int64)

    def _timed(self, starts: Integers, ahead: int | None = None) -> Integers | None:
        from dockopt.engine.shifting import time_run
        from dockopt.engine.tables.visits import NOBODY

        leader = (NOBODY, 0) if ahead is None else (ahead, int(self._schedule.start[ahead]))
        return starts if time_run(self._state, self._door, self.visits, starts, *leader) else None

    def _misfit(self) -> InputError:
        first = shown(self._problem.visits[self.visits[0]].id)
        return InputError(
            f"{first} or a flight behind it would miss its window; "
            "attempt_shift_right gives the latest start that fits, if there is one"
        )
