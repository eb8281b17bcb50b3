"""First come, first served: the plan that a dock makes with no planner, under the same rules."""

from bisect import insort
from collections import defaultdict
from collections.abc import Iterable
from graphlib import TopologicalSorter
from heapq import heappop, heappush
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dockopt import Plan, Problem
from dockopt.plugin import NO_DOOR, Schedule
from dockopt_freight.traffic import Traffic


class _Tie(NamedTuple):
    """One truck's link to an `other`. `travel` is by the other's door and then by its own."""

    other: int
    lag: int
    travel: NDArray[Any]
    hard: bool


def first_come_first_served(problem: Problem, waiting_for: Traffic | None = None) -> Plan:
    """Each truck takes the door at which it can start soonest, or none if its window has passed.

    A truck joins the queue when it has arrived and those that must precede it have ended. It also
    waits for its shipments in `waiting_for`, unless it would then get no door. Trucks with a pinned
    start are booked beforehand.
    """
    dock, visits = _Dock(problem, waiting_for), problem.visits
    booked = {index for index, visit in enumerate(visits) if visit.pinned_start is not None}
    for index in sorted(booked, key=lambda index: (problem.allowed[index].sum(), index)):
        dock.serve(index)
    order = TopologicalSorter({i: [t.other for t in dock.feeders[i]] for i in range(len(visits))})
    order.prepare()
    queue: list[tuple[int, int, int]] = []
    while order.is_active():
        for index in order.get_ready():
            heappush(queue, (dock.ready(index), visits[index].earliest_start, index))
        *_, index = heappop(queue)
        if index not in booked:
            dock.serve(index)
        order.done(index)
    return Plan(Schedule(dock.door, dock.start).assignments(problem))


class _Dock:
    def __init__(self, problem: Problem, waiting_for: Traffic | None) -> None:
        self._problem, count = problem, len(problem.visits)
        self.door, self.start = np.full(count, NO_DOOR), np.zeros(count, np.int64)
        self._taken = [sorted(door.closures) for door in problem.doors]
        self._penalties = np.zeros(problem.allowed.shape)
        for cost in problem.costs:
            if cost.model == "placement":
                self._penalties += cost.weight * np.asarray(cost.options["costs"])
        self.feeders: dict[int, list[_Tie]] = defaultdict(list)
        self._fed: dict[int, list[_Tie]] = defaultdict(list)
        instant = np.zeros((len(problem.doors), len(problem.doors)), np.int64)
        for rule in problem.precedences:
            travel = instant if rule.travel is None else problem.travel_times[rule.travel]
            self._tie(rule.before, rule.after, rule.lag, travel, hard=True)
        if waiting_for is not None:
            for way, shipments in waiting_for.by_way().items():
                travel = waiting_for.ways[way].minutes.astype(np.int64)
                for shipment in shipments:
                    self._tie(shipment.source, shipment.target, 0, travel, hard=False)

    def ready(self, index: int) -> int:
        ends = [self._end(tie.other) for tie in self._placed(self.feeders[index])]
        return max([self._problem.start_range(self._problem.visits[index])[0], *ends])

    def serve(self, index: int) -> None:
        """Of the doors that are free soonest, it takes the first that breaks no soft rule."""
        if offers := self._offers(index, patient=True) or self._offers(index, patient=False):
            start, _, door = min(offers)
            self.door[index], self.start[index] = door, start
            if not self._problem.doors[door].unlimited:
                buffer = self._problem.buffer
                insort(self._taken[door], (start - buffer, self._end(index) + buffer))

    def _tie(self, before: str, after: str, lag: int, travel: NDArray[Any], hard: bool) -> None:
        first, second = map(self._problem.visit_index, (before, after))
        self.feeders[second].append(_Tie(first, lag, travel, hard))
        self._fed[first].append(_Tie(second, lag, travel.T, hard))

    def _offers(self, index: int, patient: bool) -> list[tuple[int, float, int]]:
        """A start, a penalty and a door, for each that its window and the others so far leave."""
        problem, visit = self._problem, self._problem.visits[index]
        first, last = (np.full(len(problem.doors), time) for time in problem.start_range(visit))
        for other, lag, travel, hard in self._placed(self.feeders[index]):
            if hard or patient:
                first = np.maximum(first, self._end(other) + lag + travel[self.door[other]])
        for other, lag, travel, hard in self._placed(self._fed[index]):
            if hard:
                latest_end = self.start[other] - lag - travel[self.door[other]]
                last = np.minimum(last, latest_end - visit.duration)
        return [
            (start, self._penalties[index, door], door)
            for door in np.flatnonzero(problem.allowed[index]).tolist()
            if (start := self._free_from(door, int(first[door]), visit.duration)) <= last[door]
        ]

    def _free_from(self, door: int, start: int, duration: int) -> int:
        for begins, ends in self._taken[door]:
            if begins >= start + duration:
                break
            start = max(start, ends)
        return start

    def _placed(self, ties: Iterable[_Tie]) -> list[_Tie]:
        return [tie for tie in ties if self.door[tie.other] != NO_DOOR]

    def _end(self, index: int) -> int:
        return int(self.start[index]) + self._problem.visits[index].duration
