"""Visits at doors that block each other keep apart in time."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dockopt.model.arrays import Integers
from dockopt.model.problem import Problem
from dockopt.model.rules.rule import Breach, Obstacle, Rule
from dockopt.model.schedule import Schedule

if TYPE_CHECKING:
    from dockopt.model.draft import Draft


class _Side(NamedTuple):
    """A blocking as one of its doors sees it. `ours` and `theirs` say, by visit, whom it binds."""

    other_door: int
    ours: NDArray[np.bool_]
    theirs: NDArray[np.bool_]
    buffer: int


class Blockings(Rule):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._sides: dict[int, list[_Side]] = defaultdict(list)
        self._first_sides: list[tuple[int, _Side]] = []
        groups = {group for rule in problem.blockings for group in (rule.visits, rule.other_visits)}
        members = {group: self._members(group) for group in groups}
        for rule in problem.blockings:
            door, other = problem.door_index(rule.door), problem.door_index(rule.other_door)
            ours, theirs = members[rule.visits], members[rule.other_visits]
            self._sides[door].append(_Side(other, ours, theirs, rule.buffer))
            self._sides[other].append(_Side(door, theirs, ours, rule.buffer))
            self._first_sides.append((door, self._sides[door][-1]))

    @staticmethod
    def applies(problem: Problem) -> bool:
        return bool(problem.blockings)

    def breaches(self, schedule: Schedule, end: Integers) -> Iterator[Breach]:
        start, at = (
            schedule.start,
            {door: np.flatnonzero(schedule.door == door) for door in self._sides},
        )
        for door, (other_door, ours, theirs, buffer) in self._first_sides:
            here, there = at[door][ours[at[door]]], at[other_door][theirs[at[other_door]]]
            meet = (start[here, None] < end[there] + buffer) & (
                start[there] < end[here, None] + buffer
            )
            for row, column in zip(*meet.nonzero(), strict=True):
                one, other = int(here[row]), int(there[column])
                pair = (one, other) if start[one] <= start[other] else (other, one)
                yield Breach("blocking", pair, partial(self._both, one, door, other, other_door))

    def obstacles(
        self, draft: "Draft", visit: int, door: int, first: int, last: int
    ) -> Iterator[Obstacle]:
        for other_door, ours, theirs, buffer in self._sides.get(door, ()):
            if ours[visit]:
                held = draft.length(visit, door) + buffer
                for other in draft.during(other_door, first - buffer, last + held):
                    if theirs[other]:
                        span = draft.start[other] - held + 1, draft.end[other] + buffer
                        words = partial(self._blocked, door, other, other_door)
                        yield Obstacle(*span, "blocking", (other,), words)

    def reach(self, draft: "Draft") -> NDArray[np.bool_]:
        return np.isin(np.arange(len(self.problem.doors)), list(self._sides))

    def _members(self, visits: Sequence[str] | None) -> NDArray[np.bool_]:
        members = np.full(len(self.problem.visits), visits is None)
        members[[self.problem.visit_index(visit) for visit in visits or ()]] = True
        return members

    def _both(self, one: int, door: int, other: int, other_door: int) -> str:
        return (
            f"{self.name(one)} at {self.door_name(door)} and {self.name(other)} at "
            f"{self.door_name(other_door)} block each other"
        )

    def _blocked(self, door: int, other: int, other_door: int) -> str:
        blocker = f"{self.name(other)} at {self.door_name(other_door)}"
        return f"{self.door_name(door)} is blocked by {blocker}"
