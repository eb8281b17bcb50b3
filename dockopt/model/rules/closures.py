"""No visit is at a door while it is closed."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from dockopt.model.arrays import Integers
from dockopt.model.problem import Problem
from dockopt.model.rules.rule import Breach, Obstacle, Rule
from dockopt.model.schedule import Schedule
from dockopt.model.times import clock_span

if TYPE_CHECKING:
    from dockopt.model.draft import Draft


class Closures(Rule):
    @staticmethod
    def applies(problem: Problem) -> bool:
        return any(door.closures for door in problem.doors)

    def breaches(self, schedule: Schedule, end: Integers) -> Iterator[Breach]:
        for index, door in enumerate(self.problem.doors):
            if door.closures:
                there, (closes, reopens) = (
                    np.flatnonzero(schedule.door == index),
                    np.array(door.closures).T,
                )
                inside = (schedule.start[there, None] < reopens) & (closes < end[there, None])
                for row, closure in np.argwhere(inside).tolist():
                    words = partial(self._inside, there[row], index, *door.closures[closure])
                    yield Breach("closure", (int(there[row]),), words)

    def obstacles(
        self, draft: "Draft", visit: int, door: int, first: int, last: int
    ) -> Iterator[Obstacle]:
        for closes, reopens in self.problem.doors[door].closures:
            if first < reopens and (begin := closes - draft.length(visit, door) + 1) <= last:
                words = partial(self._closed, door, closes, reopens)
                yield Obstacle(begin, reopens, "closure", (), words)

    def reach(self, draft: "Draft") -> NDArray[np.bool_]:
        return np.array([bool(door.closures) for door in self.problem.doors])

    def _inside(self, visit: int, door: int, closes: int, reopens: int) -> str:
        span = f"from {self.problem.time_text(closes)} to {self.problem.time_text(reopens)}"
        return f"{self.name(visit)} is at {self.door_name(door)}, closed {span}"

    def _closed(self, door: int, closes: int, reopens: int) -> str:
        return f"{self.door_name(door)} is closed {clock_span(self.problem, closes, reopens)}"
