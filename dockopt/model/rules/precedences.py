"""A visit waits until those that it follows have ended, and their load has reached it."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dockopt.model.arrays import Integers
from dockopt.model.problem import Problem
from dockopt.model.rules.rule import FOREVER, Breach, Obstacle, Rule
from dockopt.model.schedule import NO_DOOR, Schedule
from dockopt.model.times import clock_time

if TYPE_CHECKING:
    from dockopt.model.draft import Draft


class _Arc(NamedTuple):
    before: int
    after: int
    lag: int
    travel: list[list[int]] | None

    def wait(self, from_door: int, to_door: int) -> int:
        return self.lag if self.travel is None else self.lag + self.travel[from_door][to_door]


class Precedences(Rule):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        ways = {name: times.tolist() for name, times in problem.travel_times.items()}
        index = problem.visit_index
        self._arcs = [
            _Arc(index(rule.before), index(rule.after), rule.lag, ways.get(rule.travel or ""))
            for rule in problem.precedences
        ]
        self._into: list[list[_Arc]] = [[] for _ in problem.visits]
        self._out_of: list[list[_Arc]] = [[] for _ in problem.visits]
        for arc in self._arcs:
            self._into[arc.after].append(arc)
            self._out_of[arc.before].append(arc)

    @staticmethod
    def applies(problem: Problem) -> bool:
        return bool(problem.precedences)

    def breaches(self, schedule: Schedule, end: Integers) -> Iterator[Breach]:
        door, start, ends = schedule.door.tolist(), schedule.start.tolist(), end.tolist()
        for arc in self._arcs:
            before, after = arc.before, arc.after
            if door[before] != NO_DOOR and door[after] != NO_DOOR:
                ready = ends[before] + arc.wait(door[before], door[after])
                if start[after] < ready:
                    words = partial(self._too_soon, arc, start[after], ready)
                    yield Breach("precedence", (before, after), words)

    def obstacles(
        self, draft: "Draft", visit: int, door: int, first: int, last: int
    ) -> Iterator[Obstacle]:
        for arc in self._into[visit]:
            if (there := draft.door[arc.before]) != NO_DOOR:
                ready = draft.end[arc.before] + arc.wait(there, door)
                if first < ready:
                    words = partial(self._must, door, "wait for {} until {}", arc.before, ready)
                    yield Obstacle(-FOREVER, ready, "precedence", (arc.before,), words)
        for arc in self._out_of[visit]:
            if (there := draft.door[arc.after]) != NO_DOOR:
                end = draft.start[arc.after] - arc.wait(door, there)
                if last >= (late := end - draft.length(visit, door) + 1):
                    words = partial(self._must, door, "be done for {} by {}", arc.after, end)
                    yield Obstacle(late, FOREVER, "precedence", (arc.after,), words)

    def reach(self, draft: "Draft") -> NDArray[np.bool_]:
        tied = np.zeros((len(self.problem.visits), 1), np.bool_)
        for before, after in self.order():
            tied[before] |= draft.door[after] != NO_DOOR
            tied[after] |= draft.door[before] != NO_DOOR
        return tied

    def order(self) -> Iterable[tuple[int, int]]:
        return ((arc.before, arc.after) for arc in self._arcs)

    def _too_soon(self, arc: _Arc, start: int, ready: int) -> str:
        at = self.problem.time_text
        return (
            f"{self.name(arc.after)} starts at {at(start)}, but must wait for "
            f"{self.name(arc.before)} until {at(ready)}"
        )

    def _must(self, door: int, duty: str, other: int, time: int) -> str:
        told = duty.format(self.name(other), clock_time(self.problem, time))
        return f"at {self.door_name(door)} it must {told}"
