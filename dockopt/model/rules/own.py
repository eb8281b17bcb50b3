"""The rules that a visit sets for itself: that it gets a door, which, and when."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from dockopt.model.arrays import Integers
from dockopt.model.problem import Problem
from dockopt.model.rules.rule import FOREVER, Breach, Obstacle, Rule
from dockopt.model.schedule import Schedule
from dockopt.model.times import clock_time

if TYPE_CHECKING:
    from dockopt.model.draft import Draft


class Required(Rule):
    holds_when_late = False

    def breaches(self, schedule: Schedule, end: Integers) -> Iterator[Breach]:
        for visit in np.flatnonzero(~schedule.assigned).tolist():
            if self.problem.visits[visit].required:
                yield Breach("unassigned", (visit,), partial(self._lacks_door, visit))

    def obstacles(
        self, draft: "Draft", visit: int, door: int, first: int, last: int
    ) -> Iterator[Obstacle]:
        return iter(())

    def reach(self, draft: "Draft") -> NDArray[np.bool_]:
        return np.array(False)

    def _lacks_door(self, visit: int) -> str:
        return f"{self.name(visit)} has no door"


class PermittedDoors(Rule):
    """A visit's list of doors, and its pinned door."""

    holds_when_late = False

    def breaches(self, schedule: Schedule, end: Integers) -> Iterator[Breach]:
        placed = np.flatnonzero(schedule.assigned)
        for visit in placed[~self.problem.allowed[placed, schedule.door[placed]]].tolist():
            for kind, message in self._faults(visit, schedule.door[visit]):
                yield Breach(kind, (visit,), partial(str, message))

    def obstacles(
        self, draft: "Draft", visit: int, door: int, first: int, last: int
    ) -> Iterator[Obstacle]:
        if not self.problem.allowed[visit, door]:
            for kind, message in self._faults(visit, door):
                yield Obstacle(-FOREVER, FOREVER, kind, (), partial(str, message))

    def reach(self, draft: "Draft") -> NDArray[np.bool_]:
        return ~self.problem.allowed

    def _faults(self, index: int, door: int) -> Iterator[tuple[str, str]]:
        visit, place = self.problem.visits[index], self.door_name(door)
        if visit.doors is not None and place not in visit.doors:
            reason = visit.reason_against(place)
            yield "door", f"{visit.id} may not use {place}" + (f" ({reason})" if reason else "")
        if visit.pinned_door not in (None, place):
            yield "pin", f"{visit.id} is pinned to {visit.pinned_door}, not {place}"


class Windows(Rule):
    """A visit's window, its pinned start, `now`, and the step between starts."""

    holds_when_late = False

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._ranges = [problem.start_range(visit) for visit in problem.visits]
        self._first, self._last = np.array(self._ranges, np.int64).reshape(-1, 2).T
        self._latest_end = np.array([visit.latest_end for visit in problem.visits], np.int64)

    def breaches(self, schedule: Schedule, end: Integers) -> Iterator[Breach]:
        start = schedule.start
        outside = (start < self._first) | (start > self._last) | (end > self._latest_end)
        outside |= start % self.problem.start_step != 0
        for visit in np.flatnonzero(schedule.assigned & outside).tolist():
            for kind, message in self._faults(visit, int(start[visit]), int(end[visit])):
                yield Breach(kind, (visit,), partial(str, f"{self.name(visit)} {message}"))

    def obstacles(
        self, draft: "Draft", visit: int, door: int, first: int, last: int
    ) -> Iterator[Obstacle]:
        opens, closes = self._ranges[visit]
        closes = min(closes, self.problem.visits[visit].latest_end - draft.length(visit, door))
        if first < opens:
            yield Obstacle(-FOREVER, opens, "window", (), partial(self._limit, "before", opens))
        if last > closes:
            yield Obstacle(closes + 1, FOREVER, "window", (), partial(self._limit, "after", closes))
        if (step := self.problem.start_step) > 1:
            since = max(first, opens)
            for start in range(since - (since - opens) % step, min(last, closes + 1), step):
                yield Obstacle(start + 1, start + step, "step", (), self._off_step)

    def reach(self, draft: "Draft") -> NDArray[np.bool_]:
        too_long = self.problem.door_durations > (self._latest_end - self._first)[:, None]
        return too_long | (self._first > self._last)[:, None]

    def _off_step(self) -> str:
        return f"starts must fall on multiples of {self.problem.start_step}"

    def _limit(self, side: str, time: int) -> str:
        return f"it cannot start {side} {clock_time(self.problem, time)}"

    def _faults(self, index: int, start: int, end: int) -> Iterator[tuple[str, str]]:
        visit, now, at = self.problem.visits[index], self.problem.now, self.problem.time_text
        if start < visit.earliest_start:
            yield "window", f"starts at {at(start)}, before {at(visit.earliest_start)}"
        if end > visit.latest_end:
            yield "window", f"ends at {at(end)}, after {at(visit.latest_end)}"
        if visit.pinned_start is not None and start != visit.pinned_start:
            yield "pin", f"is pinned to start at {at(visit.pinned_start)}, not {at(start)}"
        if visit.pinned_start is None and now is not None and start < now:
            yield "now", f"starts at {at(start)}, but it is already {at(now)}"
        if visit.pinned_start is None and start % self.problem.start_step:
            yield "step", f"starts at {at(start)}, but {self._off_step()}"
