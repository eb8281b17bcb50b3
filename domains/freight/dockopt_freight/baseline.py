"""First come, first served: the plan that a dock makes with no planner, under the same rules."""

from collections import defaultdict
from graphlib import TopologicalSorter
from heapq import heappop, heappush

import numpy as np
from numpy.typing import NDArray

from dockopt import Plan, Problem
from dockopt.plugin import NO_DOOR, Draft
from dockopt_freight.traffic import CargoTraffic


def first_come_first_served(problem: Problem, waiting_for: CargoTraffic | None = None) -> Plan:
    """Each truck takes the door at which it can start soonest, or none if its window has passed.

    A truck joins the queue when it has arrived and those that must precede it have ended. It also
    waits for its shipments in `waiting_for`, unless it would then get no door. Trucks with a pinned
    start are booked beforehand.
    """
    dock, visits = _Dock(problem, waiting_for), problem.visits
    booked = {index for index, visit in enumerate(visits) if visit.pinned_start is not None}
    for index in sorted(booked, key=lambda index: (problem.allowed[index].sum(), index)):
        dock.serve(index)
    order = TopologicalSorter(dict(enumerate(dock.feeders)))
    order.prepare()
    queue: list[tuple[int, int, int]] = []
    while order.is_active():
        for index in order.get_ready():
            heappush(queue, (dock.ready(index), visits[index].earliest_start, index))
        *_, index = heappop(queue)
        if index not in booked:
            dock.serve(index)
        order.done(index)
    return Plan(dock.draft.schedule().assignments(problem))


class _Dock:
    def __init__(self, problem: Problem, waiting_for: CargoTraffic | None) -> None:
        self._problem, self.draft = problem, Draft(problem)
        self._penalties = np.zeros(problem.allowed.shape)
        for cost in problem.costs:
            if cost.model == "placement":
                self._penalties += cost.weight * np.asarray(cost.options["costs"])
        self.feeders: list[list[int]] = [[] for _ in problem.visits]
        for before, after in self.draft.order():
            self.feeders[after].append(before)
        # By truck: each that it would rather wait for, and the minutes from door to door.
        self._awaited: dict[int, list[tuple[int, NDArray[np.int64]]]] = defaultdict(list)
        if waiting_for is not None:
            for way, shipments in waiting_for.by_way().items():
                minutes = waiting_for.ways[way].minutes.astype(np.int64)
                for source, target in (map(problem.visit_index, s[:2]) for s in shipments):
                    self.feeders[target].append(source)
                    self._awaited[target].append((source, minutes))

    def ready(self, index: int) -> int:
        draft = self.draft
        ends = [draft.end[other] for other in self.feeders[index] if draft.door[other] != NO_DOOR]
        return max([self._problem.start_range(self._problem.visits[index])[0], *ends])

    def serve(self, index: int) -> None:
        draft = self.draft
        loaded = at_once = np.full(
            len(self._problem.doors), self._problem.visits[index].earliest_start
        )
        for other, minutes in self._awaited[index]:
            if draft.door[other] != NO_DOOR:
                loaded = np.maximum(loaded, draft.end[other] + minutes[draft.door[other]])
        if offer := self._soonest(index, loaded.tolist()) or self._soonest(index, at_once.tolist()):
            draft.place(index, *offer)

    def _soonest(self, index: int, since: list[int]) -> tuple[int, int] | None:
        """Of the doors that are free soonest, the first that breaks no soft rule, and the start."""
        doors, best = np.flatnonzero(self._problem.allowed[index]), None
        for door in doors[np.argsort(self._penalties[index, doors], kind="stable")].tolist():
            until = None if best is None else best[1] - 1
            if (start := self.draft.first_start(index, door, since[door], until)) is not None:
                best = door, start
        return best
