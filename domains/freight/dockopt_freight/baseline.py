"""First come, first served: the plan that a dock makes with no planner, under the same rules."""

from bisect import insort
from collections import defaultdict
from graphlib import TopologicalSorter
from heapq import heappop, heappush

import numpy as np
from numpy.typing import NDArray

from dockopt import Plan, Problem
from dockopt.plugin import NO_DOOR, Schedule

Times = NDArray[np.int64]


def first_come_first_served(problem: Problem) -> Plan:
    """Each truck takes the door at which it can start soonest, or none if its window has passed.

    A truck joins the queue when it has arrived and the trucks that feed it have ended. Trucks with
    a pinned start are booked beforehand.
    """
    dock = _Dock(problem)
    for index in sorted(dock.booked, key=lambda index: problem.visits[index].pinned_door is None):
        dock.serve(index)
    order = TopologicalSorter(
        {index: [other for other, _, _ in dock.feeders[index]] for index in range(len(dock.door))}
    )
    order.prepare()
    queue: list[tuple[int, int, int]] = []
    while order.is_active():
        for index in order.get_ready():
            heappush(queue, (dock.ready(index), problem.visits[index].earliest_start, index))
        *_, index = heappop(queue)
        if index not in dock.booked:
            dock.serve(index)
        order.done(index)
    return Plan(Schedule(dock.door, dock.start).assignments(problem))


class _Dock:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        visits, doors = problem.visits, problem.doors
        self.door, self.start = np.full(len(visits), NO_DOOR), np.zeros(len(visits), np.int64)
        self.booked = {i for i, visit in enumerate(visits) if visit.pinned_start is not None}
        self._taken = [sorted(door.closures) for door in doors]
        self._penalties = np.zeros((len(visits), len(doors)))
        for cost in problem.costs:
            if cost.model == "placement":
                self._penalties += cost.weight * np.reshape(cost.options["costs"], (-1, len(doors)))
        # By truck: the other truck, the lag, and the travel time by the other's door and its own.
        self.feeders: dict[int, list[tuple[int, int, Times]]] = defaultdict(list)
        self._fed: dict[int, list[tuple[int, int, Times]]] = defaultdict(list)
        instant = np.zeros((len(doors), len(doors)), np.int64)
        for rule in problem.precedences:
            before, after = problem.visit_index(rule.before), problem.visit_index(rule.after)
            travel = instant if rule.travel is None else problem.travel_times[rule.travel]
            self.feeders[after].append((before, rule.lag, travel))
            self._fed[before].append((after, rule.lag, travel.T))

    def ready(self, index: int) -> int:
        ends = [self._end(other) for other, _, _ in self.feeders[index] if self._placed(other)]
        return max([self._problem.start_range(self._problem.visits[index])[0], *ends])

    def serve(self, index: int) -> None:
        """Of doors that are free equally soon, it takes the first that breaks no soft rule."""
        problem, duration = self._problem, self._problem.visits[index].duration
        first, last = self._start_ranges(index)
        offers = [
            (start, self._penalties[index, door], door)
            for door in np.flatnonzero(problem.allowed[index]).tolist()
            if (start := self._free_from(door, first[door], duration)) <= last[door]
        ]
        if offers:
            start, _, door = min(offers)
            self.door[index], self.start[index] = door, start
            if not problem.doors[door].unlimited:
                insort(
                    self._taken[door], (start - problem.buffer, self._end(index) + problem.buffer)
                )

    def _start_ranges(self, index: int) -> tuple[list[int], list[int]]:
        """By door, the first and last start that its window and the trucks placed so far leave."""
        problem, visit = self._problem, self._problem.visits[index]
        first, last = (np.full(len(problem.doors), time) for time in problem.start_range(visit))
        for other, lag, travel in self.feeders[index]:
            if self._placed(other):
                first = np.maximum(first, self._end(other) + lag + travel[self.door[other]])
        for other, lag, travel in self._fed[index]:
            if self._placed(other):
                latest_end = self.start[other] - lag - travel[self.door[other]]
                last = np.minimum(last, latest_end - visit.duration)
        return first.tolist(), last.tolist()

    def _free_from(self, door: int, start: int, duration: int) -> int:
        for begins, ends in self._taken[door]:
            if begins >= start + duration:
                break
            start = max(start, ends)
        return start

    def _placed(self, index: int) -> bool:
        return bool(self.door[index] != NO_DOOR)

    def _end(self, index: int) -> int:
        return int(self.start[index]) + self._problem.visits[index].duration
