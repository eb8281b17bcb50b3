"""A plan played out: visits keep their doors, and each starts once the rules let it.

At a door where visits only ever wait for each other, all starts follow at once from their order.
The rest begin in a draft at the times that they want. Only those that meet something there leave it
for the queue, so a day costs as much work as it has conflicts.
"""

from collections import defaultdict
from collections.abc import Mapping
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dockopt.model.arrays import Integers
from dockopt.model.draft import Draft
from dockopt.model.objective import Objective
from dockopt.model.rules.rule import FOREVER
from dockopt.model.rules.turns import Turns
from dockopt.model.schedule import NO_DOOR, Schedule


class Day(NamedTuple):
    """By visit. `for_door` is the part of `waited` that it did not spend on those it follows."""

    start: Integers
    end: Integers
    waited: Integers
    for_door: Integers


class Replay:
    """What all the days of one plan share."""

    def __init__(self, objective: Objective, plan: Schedule) -> None:
        self.problem, self.plan = objective.problem, plan
        self.rules = [rule for rule in objective.rules if rule.holds_when_late]
        self.door: list[int] = plan.door.tolist()
        self.planned: list[int] = plan.start.tolist()
        self.leaders: dict[int, set[int]] = defaultdict(set)
        self.followers: dict[int, set[int]] = defaultdict(set)
        self.earlier_part = self._earlier_parts()
        pairs = [pair for rule in self.rules for pair in rule.order()]
        for leader, follower in (
            *pairs,
            *((early, late) for late, early in self.earlier_part.items()),
        ):
            # Links only run forwards in the plan, so even a broken plan has no cycle.
            placed = NO_DOOR not in (self.door[leader], self.door[follower])
            if placed and self.planned[leader] < self.planned[follower]:
                self.leaders[follower].add(leader)
                self.followers[leader].add(follower)
        self._turns = next(rule for rule in self.rules if isinstance(rule, Turns))
        self._lengths, tied = plan.lengths(self.problem), self._tied()
        self._tied_doors = np.where(tied, plan.door, NO_DOOR)
        apart = np.flatnonzero(plan.assigned & ~tied)
        self._apart = apart[np.lexsort((plan.start[apart], plan.door[apart]))]

    def play(self, wanted: Integers, lengths: Mapping[int, int]) -> Day:
        """Each visit is there from `wanted`. `lengths` holds those with another than planned."""
        start, ready, length, apart = wanted.copy(), wanted, self._lengths.copy(), self._apart
        length[list(lengths)] = list(lengths.values())
        if (self._tied_doors != NO_DOOR).any():
            day = _Queue(self, Schedule(self._tied_doors, wanted), lengths)
            day.serve_all()
            start, ready = np.array([day.draft.start, day.ready], np.int64)
        start[apart] = self._turns.in_turn(self.plan.door[apart], wanted[apart], length[apart])
        return Day(start, start + length, start - wanted, start - ready)

    def _tied(self) -> NDArray[np.bool_]:
        """The visits at doors where anything but the one ahead could hold somebody up."""
        plan, draft = self.plan, Draft(self.problem, self.plan, rules=self.rules)
        tied = plan.assigned & bool(self.problem.changeovers)
        later_parts = [index for index, visit in enumerate(self.problem.visits) if visit.continues]
        tied[[*later_parts, *self.earlier_part.values()]] = True
        for rule in self.rules:
            if rule is not self._turns:
                reach = np.broadcast_to(rule.reach(draft), self.problem.allowed.shape)
                tied |= reach[np.arange(len(tied)), plan.door]
        return plan.assigned & np.isin(plan.door, plan.door[tied])

    def _earlier_parts(self) -> dict[int, int]:
        problem, end = self.problem, self.plan.ends(self.problem)
        parts = {
            i: problem.visit_index(v.continues) for i, v in enumerate(problem.visits) if v.continues
        }
        return {
            late: early
            for late, early in parts.items()
            if self.plan.assigned[[early, late]].all() and end[early] <= self.planned[late]
        }


# A time, when the visit was ready, its planned start, and the visit. The least goes first.
_Turn = tuple[int, int, int, int]


class _Queue:
    """The visits that wait on one day. One whose leaders are still waiting has no turn yet."""

    def __init__(self, replay: Replay, wanted: Schedule, lengths: Mapping[int, int]) -> None:
        self.draft = draft = Draft(replay.problem, wanted, rules=replay.rules, lengths=lengths)
        self.ready = list(draft.start)
        self._replay = replay
        self._waiting: dict[int, _Turn | None] = {}
        self._heap: list[_Turn] = []
        self._served: set[int] = set()
        parts = replay.earlier_part.items()
        too_soon = (late for late, early in parts if draft.start[late] < draft.end[early])
        self._hold([*self._in_breach(), *too_soon])

    def serve_all(self) -> None:
        """Those that stayed may still be too many for a resource, or have become neighbours."""
        problem = self._replay.problem
        while self._heap:
            self._serve_queue()
            if problem.resources or problem.changeovers:
                self._hold([*self._in_breach() - self._served])

    def _in_breach(self) -> set[int]:
        schedule, end = self.draft.schedule(), np.array(self.draft.end, np.int64)
        rules = self._replay.rules
        return {found.visits[-1] for rule in rules for found in rule.breaches(schedule, end)}

    def _serve_queue(self) -> None:
        while self._heap:
            turn = heappop(self._heap)
            time, _, _, visit = turn
            if self._waiting.get(visit) is not turn:
                continue
            if (free := self._free_from(turn)) > time:
                self._line_up(visit, free)
                continue
            del self._waiting[visit]
            self._served.add(visit)
            self.draft.place(visit, self._replay.door[visit], time)
            for follower in self._replay.followers.get(visit, ()):
                self._admit(follower)

    def _hold(self, visits: list[int]) -> None:
        """Take visits out of the draft, with all that follow them."""
        for visit in visits:  # The list grows meanwhile.
            if visit not in self._waiting:
                self.draft.remove(visit)
                visits += self._replay.followers.get(visit, ())
            self._waiting[visit] = None
        for visit in set(visits):
            self._admit(visit)

    def _admit(self, visit: int) -> None:
        """Give a waiting visit its first turn, once it is known when its leaders release it."""
        replay, ready = self._replay, self.ready[visit]
        if leaders := replay.leaders.get(visit):
            if not self._waiting.keys().isdisjoint(leaders):
                return
            for obstacle in self.draft.obstacles(visit, replay.door[visit], ready, ready):
                if obstacle.begin == -FOREVER and leaders.issuperset(obstacle.visits):
                    ready = max(ready, obstacle.end)
            if visit in replay.earlier_part:
                ready = max(ready, self.draft.end[replay.earlier_part[visit]])
        self.ready[visit] = ready
        self._line_up(visit, ready)

    def _line_up(self, visit: int, time: int) -> None:
        turn = self._waiting[visit] = self._turn(visit, time)
        heappush(self._heap, turn)

    def _turn(self, visit: int, time: int) -> _Turn:
        """A stay that goes on at its door keeps it, whoever else is waiting."""
        replay, ready = self._replay, self.ready[visit]
        earlier = replay.earlier_part.get(visit)
        if earlier is not None and (replay.door[earlier], self.draft.end[earlier]) == (
            replay.door[visit],
            time,
        ):
            ready = -FOREVER
        return time, ready, replay.planned[visit], visit

    def _free_from(self, turn: _Turn) -> int:
        """Until when those that have started hold a visit up. The others give way to it."""
        draft, (time, _, _, visit) = self.draft, turn
        while True:
            free, behind = time, []
            for obstacle in draft.obstacles(visit, self._replay.door[visit], time, time):
                later = [
                    other
                    for other in obstacle.visits
                    if draft.start[other] >= time and self._turn(other, draft.start[other]) > turn
                ]
                behind += later
                if not later and obstacle.end < FOREVER:
                    free = max(free, obstacle.end)
            if free > time or not behind:
                return free
            self._hold(behind)
