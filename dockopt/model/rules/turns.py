"""A door serves one visit at a time, with a gap between neighbours."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from dockopt.model.arrays import Integers
from dockopt.model.limits import MAX_TIME
from dockopt.model.problem import Problem
from dockopt.model.rules.rule import Breach, Obstacle, Rule
from dockopt.model.schedule import Schedule
from dockopt.model.times import clock_span

if TYPE_CHECKING:
    from dockopt.model.draft import Draft


class Turns(Rule):
    """If it is `relaxed`, each visit needs only the least gap that anybody could leave it."""

    def __init__(self, problem: Problem, relaxed: bool = False) -> None:
        super().__init__(problem)
        self._least, self._most = problem.gaps.least, int(problem.gaps.least.max())
        self._group, self._kind = problem.gaps.group.tolist(), problem.gaps.kind.tolist()
        self._leads = least_gaps_before(problem).tolist() if relaxed else None
        self._limited = np.array([not door.unlimited for door in problem.doors], np.bool_)
        self._continues = [
            None if visit.continues is None else problem.visit_index(visit.continues)
            for visit in problem.visits
        ]

    def gap(self, ahead: int, behind: int, door: int) -> int:
        """The least time from the end of one visit to the start of the next."""
        if self._leads is not None:
            return int(self._leads[behind])
        if self._continues[behind] == ahead:
            return 0
        return int(self._least.item(self._group[door], self._kind[ahead], self._kind[behind]))

    def breaches(self, schedule: Schedule, end: Integers) -> Iterator[Breach]:
        for door, ahead, behind in self._close_pairs(schedule, end):
            start, free = (
                int(schedule.start[behind]),
                int(end[ahead]) + self.gap(ahead, behind, door),
            )
            if start < free:
                words = partial(self._clash, ahead, behind, door, start, free)
                yield Breach("clash", (ahead, behind), words)

    def obstacles(
        self, draft: "Draft", visit: int, door: int, first: int, last: int
    ) -> Iterator[Obstacle]:
        if self.problem.doors[door].unlimited:
            return
        length, most = draft.length(visit, door), self._most
        near = draft.during(door, first - most, last + length + most)
        for place, other in enumerate(near):
            start, end = draft.start[other], draft.end[other]
            begin, free = start - self.gap(visit, other, door), end + self.gap(other, visit, door)
            # A gap holds only between neighbours, so it reaches no further than the next visit.
            if place > 0:
                begin = max(begin, min(start, draft.end[near[place - 1]]))
            if place + 1 < len(near):
                free = min(free, max(end, draft.start[near[place + 1]]))
            words = partial(self._held, other, door, start, end)
            yield Obstacle(begin - length + 1, free, "clash", (other,), words)

    def reach(self, draft: "Draft") -> NDArray[np.bool_]:
        return self._limited & np.isin(np.arange(len(self._limited)), draft.door)

    def in_turn(self, door: Integers, ready: Integers, length: Integers) -> Integers:
        """The starts, if each door serves whoever is ready first and all gaps are the buffer."""
        queue, start = np.lexsort((ready, door)), ready.copy()
        if len(queue := queue[self._limited[door[queue]]]):
            door, held = door[queue], length[queue] + self.problem.buffer
            ahead = held.cumsum() - held
            ahead -= ahead[door.searchsorted(door)]
            # With each door's times after the last one's, the running maximum starts afresh.
            ahead -= door * (np.ptp(ready) + ahead.max())
            start[queue] = np.maximum.accumulate(ready[queue] - ahead) + ahead
        return start

    def relaxed(self) -> Rule:
        return Turns(self.problem, relaxed=True)

    def _close_pairs(self, schedule: Schedule, end: Integers) -> Iterable[tuple[int, int, int]]:
        """A door, the visit so far that leaves it last, and one that starts too soon to be safe."""
        placed = np.flatnonzero(schedule.assigned)
        placed = placed[self._limited[schedule.door[placed]]]
        queue = placed[np.lexsort((schedule.start[placed], schedule.door[placed]))]
        door = schedule.door[queue]
        # Ranked by door and then by end, the running maximum starts afresh at each door.
        by_end = np.lexsort((end[queue], door))
        ahead = queue[by_end[np.maximum.accumulate(np.argsort(by_end))]][:-1]
        behind = queue[1:]
        close = (door[1:] == door[:-1]) & (schedule.start[behind] < end[ahead] + self._most)
        return zip(
            door[1:][close].tolist(), ahead[close].tolist(), behind[close].tolist(), strict=True
        )

    def _clash(self, ahead: int, behind: int, door: int, start: int, free: int) -> str:
        at = self.problem.time_text
        return (
            f"{self.name(behind)} starts at {at(start)}, but {self.name(ahead)} "
            f"holds {self.door_name(door)} until {at(free)}"
        )

    def _held(self, other: int, door: int, start: int, end: int) -> str:
        span = clock_span(self.problem, start, end)
        return f"{self.door_name(door)} is held by {self.name(other)} {span}"


def least_gaps_before(problem: Problem) -> Integers:
    """By visit: the gap that it needs before it, whoever is ahead of it and at whichever door."""
    joined = np.array([visit.continues is not None for visit in problem.visits], np.bool_)
    least, _, kind = problem.gaps
    return np.where(joined, 0, least[:, np.unique(kind)].min(axis=(0, 1), initial=MAX_TIME)[kind])
