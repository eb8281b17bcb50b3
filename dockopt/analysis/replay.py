"""A plan played out: visits keep their doors, and each door serves whoever is ready first."""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dockopt.model.arrays import Integers
from dockopt.model.problem import Problem
from dockopt.model.schedule import NO_DOOR, Schedule

_LONG_AGO = -(2**62)


class Day(NamedTuple):
    """By visit. `for_door` is the part of `waited` in which its door was not to be had."""

    start: Integers
    end: Integers
    waited: Integers
    for_door: Integers


class Replay:
    def __init__(self, problem: Problem, schedule: Schedule) -> None:
        self._problem = problem
        self._door: list[int] = schedule.door.tolist()
        self._planned: list[int] = schedule.start.tolist()
        self._closures = [sorted(door.closures) for door in problem.doors]
        self._continues = [v.continues and problem.visit_index(v.continues) for v in problem.visits]
        self._followers: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self._leader_count = [0] * len(problem.visits)
        self._link_visits()
        # Each blocking has two sides, 2k and 2k + 1. By visit: its sides, with their buffers.
        self._sides: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self._find_sides(schedule)

    def play(self, wanted: Sequence[int], stays: Sequence[int]) -> Day:
        """Each visit is there from `wanted`, and holds its door for its entry in `stays`."""
        ready, start, leaders = list(wanted), list(wanted), list(self._leader_count)
        queue = [
            (ready[visit], self._planned[visit], visit)
            for visit, door in enumerate(self._door)
            if door != NO_DOOR and not leaders[visit]
        ]
        heapq.heapify(queue)
        last_at: dict[int, tuple[int, int]] = {}
        side_free: dict[int, int] = defaultdict(lambda: _LONG_AGO)
        while queue:
            visit = heapq.heappop(queue)[2]
            door, sides = self._door[visit], self._sides.get(visit, ())
            free = max([ready[visit], *(side_free[side ^ 1] for side, _ in sides)])
            if door in last_at and not self._problem.doors[door].unlimited:
                ahead, left = last_at[door]
                free = max(free, left + (self._continues[visit] != ahead) * self._problem.buffer)
            start[visit] = self._first_open(door, free, stays[visit])
            end = start[visit] + stays[visit]
            last_at[door] = visit, end
            for side, buffer in sides:
                side_free[side] = end + buffer
            for follower, lag in self._followers.get(visit, ()):
                ready[follower] = max(ready[follower], end + lag)
                leaders[follower] -= 1
                if not leaders[follower]:
                    stays_put = self._continues[follower] == visit and self._door[follower] == door
                    turn = _LONG_AGO if stays_put and ready[follower] == end else ready[follower]
                    heapq.heappush(queue, (turn, self._planned[follower], follower))
        started = np.array(start, np.int64)
        return Day(started, started + stays, started - wanted, started - ready)

    def _first_open(self, door: int, start: int, stay: int) -> int:
        for closes, reopens in self._closures[door]:
            if start < reopens and closes < start + stay:
                start = reopens
        return start

    def _link_visits(self) -> None:
        problem = self._problem
        for rule in problem.precedences:
            before, after = problem.visit_index(rule.before), problem.visit_index(rule.after)
            doors = self._door[before], self._door[after]
            travel = int(problem.travel_times[rule.travel][doors]) if rule.travel else 0
            self._link(before, after, rule.lag + travel)
        for after, visit in enumerate(problem.visits):
            if visit.continues is not None:
                before = problem.visit_index(visit.continues)
                if self._planned[before] + problem.durations[before] <= self._planned[after]:
                    self._link(before, after, 0)

    def _link(self, before: int, after: int, lag: int) -> None:
        """Links only run forwards in the plan, so even a broken plan has no cycle."""
        placed = NO_DOOR not in (self._door[before], self._door[after])
        if placed and self._planned[before] < self._planned[after]:
            self._followers[before].append((after, lag))
            self._leader_count[after] += 1

    def _find_sides(self, schedule: Schedule) -> None:
        problem, queues = self._problem, schedule.queues(self._problem)
        for number, rule in enumerate(problem.blockings):
            sides = (rule.door, rule.visits), (rule.other_door, rule.other_visits)
            for side, (door, bound) in enumerate(sides, 2 * number):
                for visit in queues[problem.door_index(door)]:
                    if bound is None or problem.visits[visit].id in bound:
                        self._sides[visit].append((side, rule.buffer))
