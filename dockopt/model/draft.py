"""A plan in the making, which can say what is in a visit's way and when it could start."""

from bisect import bisect_left, insort
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from dockopt.model.arrays import Integers
from dockopt.model.problem import Problem
from dockopt.model.rules import Rule, rules_of
from dockopt.model.rules.rule import Obstacle
from dockopt.model.schedule import NO_DOOR, Schedule


class Draft:
    """Visits and doors go by index. It begins as `schedule`, or with no visit at a door.

    It asks all the problem's rules, unless it is given `rules`. `lengths` holds the visits that
    stay for another time than the problem says.
    """

    def __init__(
        self,
        problem: Problem,
        schedule: Schedule | None = None,
        *,
        rules: Sequence[Rule] | None = None,
        lengths: Mapping[int, int] | None = None,
    ) -> None:
        schedule = schedule or Schedule.from_assignments(problem, ())
        self.problem, self.rules = problem, rules_of(problem) if rules is None else rules
        self._lengths = lengths or {}
        end = schedule.ends(problem)
        for visit, length in self._lengths.items():
            end[visit] = schedule.start[visit] + length
        self.door: list[int] = schedule.door.tolist()
        self.start: list[int] = schedule.start.tolist()
        self.end: list[int] = end.tolist()
        self._arrays: Integers | None = None
        self._queues, self._start_of = schedule.queues(problem), self.start.__getitem__
        longest = np.zeros(len(problem.doors) + 1, np.int64)  # The last is for NO_DOOR.
        np.maximum.at(longest, schedule.door, end - schedule.start)
        self._longest: list[int] = longest.tolist()

    def schedule(self) -> Schedule:
        return Schedule(self.door, self.start)

    def arrays(self) -> Integers:
        """Three rows: each visit's door, start and end."""
        if self._arrays is None:
            self._arrays = np.array([self.door, self.start, self.end], np.int64)
        return self._arrays

    def place(self, visit: int, door: int, start: int) -> None:
        """Put a visit there, whether or not the rules allow it."""
        self.remove(visit)
        length = self.length(visit, door)
        self.door[visit], self.start[visit], self.end[visit] = door, start, start + length
        self._longest[door] = max(self._longest[door], length)
        insort(self._queues[door], visit, key=self._start_of)
        self._keep_arrays(visit)

    def remove(self, visit: int) -> None:
        if self.door[visit] != NO_DOOR:
            self._queues[self.door[visit]].remove(visit)
            self.door[visit] = NO_DOOR
            self._keep_arrays(visit)

    def first_start(
        self, visit: int, door: int, since: int | None = None, until: int | None = None
    ) -> int | None:
        """The first start at which the rules let a visit without a door take this one, if any."""
        return next(self.free_starts(visit, door, since, until), None)

    def free_starts(
        self, visit: int, door: int, since: int | None = None, until: int | None = None
    ) -> Iterator[int]:
        """The first start of each span that is free."""
        start, last = self.problem.start_range(self.problem.visits[visit])
        start = start if since is None else max(start, since)
        last = last if until is None else min(last, until)
        if start > last:
            return
        for obstacle in sorted(self.obstacles(visit, door, start, last), key=lambda o: o.begin):
            if start < obstacle.begin:
                yield start
            start = max(start, obstacle.end)
        if start <= last:
            yield start

    def obstacles(self, visit: int, door: int, first: int, last: int) -> list[Obstacle]:
        """All that rules out some start from `first` to `last`."""
        return [
            obstacle
            for rule in self.rules
            for obstacle in rule.obstacles(self, visit, door, first, last)
            if obstacle.begin <= last and first < obstacle.end
        ]

    def order(self) -> list[tuple[int, int]]:
        """The pairs of visits in which the second cannot start before the first has ended."""
        return [pair for rule in self.rules for pair in rule.order()]

    def length(self, visit: int, door: int) -> int:
        return self._lengths.get(visit) or self.problem.duration_at(visit, door)

    def during(self, door: int, since: int, until: int) -> list[int]:
        """The visits that are at a door at some time in this span, in order of start."""
        queue, end = self._queues[door], self.end
        stop = bisect_left(queue, until, key=self._start_of)
        first = bisect_left(queue, since - self._longest[door], hi=stop, key=self._start_of)
        return [visit for visit in queue[first:stop] if end[visit] > since]

    def _keep_arrays(self, visit: int) -> None:
        if self._arrays is not None:
            self._arrays[:, visit] = self.door[visit], self.start[visit], self.end[visit]
