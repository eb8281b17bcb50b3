"""One visit's move to another door, with the others shifting in time to suit."""

import heapq
from collections import defaultdict
from collections.abc import Iterator

from dockopt.model.draft import Draft
from dockopt.model.objective import Objective
from dockopt.model.rules.rule import Obstacle
from dockopt.model.schedule import NO_DOOR, Schedule

_MOST_SHIFTS = 200


class Ripple:
    """Those that waited for the visit move up, and those that it comes before give way.

    The plan must be valid. What comes out is only a proposal, and may break a rule.
    """

    def __init__(self, objective: Objective, schedule: Schedule, visit: int) -> None:
        problem = objective.problem
        self._visit, self._ranges = visit, [problem.start_range(one) for one in problem.visits]
        self._draft = Draft(problem, schedule, rules=objective.rules)
        self._ahead: dict[int, set[int]] = defaultdict(set)
        for before, after in self._draft.order():
            self._ahead[after].add(before)
        self._draft.remove(visit)
        if schedule.assigned[visit]:
            self._close_up(Draft(problem, schedule, rules=objective.rules))
        self.vacated = self._draft.schedule()

    def moves(self, door: int) -> Iterator[Schedule]:
        """One for each place in the door's order at which everyone keeps inside their window."""
        draft, (first, last) = self._draft, self._ranges[self._visit]
        near = draft.during(door, first, last + draft.length(self._visit, door))
        for rank in [*(draft.start[other] - 0.5 for other in near), last + 0.5]:
            lifted: dict[int, int] = {}
            if self._make_way(door, rank, lifted):
                found = self.vacated.moved(self._visit, door, draft.start[self._visit])
                found.start[list(lifted)] = [draft.start[other] for other in lifted]
                yield found
            draft.remove(self._visit)
            for other, start in lifted.items():
                draft.place(other, int(self.vacated.door[other]), start)

    def _close_up(self, plan: Draft) -> None:
        """Whoever could have started sooner in the `plan` too waits by choice, and stays."""
        draft, since = self._draft, plan.start[self._visit]
        waiting = [
            (start, other)
            for other, start in enumerate(plan.start)
            if start > max(since, self._ranges[other][0]) and draft.door[other] != NO_DOOR
        ]
        for _, other in sorted(waiting):
            sooner = _sooner(draft, other)
            if sooner is not None and _sooner(plan, other) is None:
                draft.place(other, plan.door[other], sooner)

    def _make_way(self, door: int, rank: float, lifted: dict[int, int]) -> bool:
        """Visits take their places by rank, which is their start. `lifted` gets the old starts."""
        draft = self._draft
        queue = [(rank, self._visit, door, self._ranges[self._visit][0])]
        for _ in range(_MOST_SHIFTS):
            if not queue:
                return True
            rank, visit, door, since = heapq.heappop(queue)
            if (found := self._first_start(visit, door, since, rank)) is None:
                return False
            start, in_the_way = found
            for other in in_the_way:
                was = draft.start[other]
                lifted.setdefault(other, was)
                heapq.heappush(queue, (max(was, rank), other, draft.door[other], was))
                draft.remove(other)
            draft.place(visit, door, start)
        return False

    def _first_start(
        self, visit: int, door: int, start: int, rank: float
    ) -> tuple[int, set[int]] | None:
        """The first at which all who are in the way can give way, and who those are."""
        last = self._ranges[visit][1]
        found = self._draft.obstacles(visit, door, start, last)
        yielding = [(obstacle, self._yielding(obstacle, visit, rank)) for obstacle in found]
        for obstacle in sorted((o for o, who in yielding if not who), key=lambda o: o.begin):
            if obstacle.begin <= start:
                start = max(start, obstacle.end)
        in_the_way = {other for o, who in yielding if o.begin <= start < o.end for other in who}
        return (start, in_the_way) if start <= last else None

    def _yielding(self, obstacle: Obstacle, visit: int, rank: float) -> list[int]:
        starts = self._draft.start
        return [
            other
            for other in obstacle.visits
            if other != self._visit
            and starts[other] < self._ranges[other][1]
            and other not in self._ahead[visit]
            and (starts[other] > rank or visit in self._ahead[other])
        ]


def _sooner(draft: Draft, visit: int) -> int | None:
    door, start = draft.door[visit], draft.start[visit]
    draft.remove(visit)
    found = draft.first_start(visit, door, until=start - 1)
    draft.place(visit, door, start)
    return found
