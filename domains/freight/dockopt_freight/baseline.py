"""First come, first served: the plan that a dock makes with no planner, under the same rules."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from graphlib import TopologicalSorter
from heapq import heappop, heappush

import numpy as np

from dockopt import Plan, Problem
from dockopt.plugin import NO_DOOR, Draft
from dockopt_freight.appointments import appointment_of
from dockopt_freight.traffic import CargoTraffic, Floats, Shipment


def first_come_first_served(
    problem: Problem, waiting_for: CargoTraffic | None = None, *, keeps_appointments: bool = False
) -> Plan:
    """Each truck takes the door at which it can start soonest, or none if its window has passed.

    A truck joins the queue when it has arrived and those that must precede it have ended. It also
    waits for its shipments in `waiting_for`, and if it `keeps_appointments` for its own, unless it
    would then get no door. Trucks with a pinned start are booked beforehand.
    """
    dock, visits = _Dock(problem, waiting_for, keeps_appointments), problem.visits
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
    def __init__(
        self, problem: Problem, waiting_for: CargoTraffic | None, keeps_appointments: bool
    ) -> None:
        self._problem, self.draft = problem, Draft(problem)
        self._penalties = np.zeros(problem.allowed.shape)
        for cost in problem.costs:
            if cost.model == "placement":
                self._penalties += cost.weight * np.asarray(cost.options["costs"])
        self.feeders: list[list[int]] = [[] for _ in problem.visits]
        for before, after in self.draft.order():
            self.feeders[after].append(before)
        self._traffic, self._awaited = waiting_for, defaultdict[int, list[Shipment]](list)
        if waiting_for is not None:
            self._await(waiting_for.shipments)
        self._called = [
            (keeps_appointments and appointment_of(visit)) or visit.earliest_start
            for visit in problem.visits
        ]

    def ready(self, index: int) -> int:
        draft, first = self.draft, self._problem.start_range(self._problem.visits[index])[0]
        ends = [draft.end[other] for other in self.feeders[index] if draft.door[other] != NO_DOOR]
        return max([first, self._called[index], *ends])

    def serve(self, index: int) -> None:
        at_once = [self._problem.visits[index].earliest_start] * len(self._problem.doors)
        called = np.maximum(at_once, self._called[index])
        loaded = reduce(np.maximum, self._in_time(index), called).astype(np.int64)
        if offer := self._soonest(index, loaded.tolist()) or self._soonest(index, at_once):
            self.draft.place(index, *offer)

    def _await(self, shipments: Sequence[Shipment]) -> None:
        """Trucks that feed each other in a ring queue as they come."""
        import networkx

        pairs = [tuple(map(self._problem.visit_index, one[:2])) for one in shipments]
        rings = networkx.strongly_connected_components(
            networkx.DiGraph([*pairs, *self.draft.order()])
        )
        ring = {truck: number for number, trucks in enumerate(rings) for truck in trucks}
        for shipment, (source, target) in zip(shipments, pairs, strict=True):
            self._awaited[target].append(shipment)
            if ring[source] != ring[target]:
                self.feeders[target].append(source)

    def _in_time(self, index: int) -> Iterator[Floats]:
        """For each shipment whose truck has a door: by door, the first start that catches it."""
        draft, traffic = self.draft, self._traffic
        for shipment in self._awaited[index]:
            other = self._problem.visit_index(shipment.source)
            if traffic is not None and draft.door[other] != NO_DOOR:
                measure = traffic.handover.measure(shipment.source)
                since = (draft.end if measure == "end_to_start" else draft.start)[other]
                own = 0 if measure.endswith("start") else self._problem.door_durations[index]
                yield since + traffic.minutes_needed(shipment, draft.door[other]) - own

    def _soonest(self, index: int, since: list[int]) -> tuple[int, int] | None:
        """Of the doors that are free soonest, the first that breaks no soft rule, and the start."""
        doors, best = np.flatnonzero(self._problem.allowed[index]), None
        for door in doors[np.argsort(self._penalties[index, doors], kind="stable")].tolist():
            until = None if best is None else best[1] - 1
            if (start := self.draft.first_start(index, door, since[door], until)) is not None:
                best = door, start
        return best
