"""A visit, or all the parts of a stay, tried at one door after another."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np
from attrs import field, frozen

from dockopt.analysis.repricing import Repricing
from dockopt.analysis.ripple import Ripple
from dockopt.model.draft import Draft
from dockopt.model.objective import Objective, exact_sum
from dockopt.model.rules import Violation
from dockopt.model.rules.rule import FOREVER
from dockopt.model.schedule import NO_DOOR, Schedule
from dockopt.model.standing import stacked, without_times

_HOLDS = 8


@frozen
class Alternative:
    """The visit at `door` from `start`, or with no door if that is None.

    `cost` is the change in the plan's cost and `breakdown` the same by term; `shifted` visits keep
    their doors but start at another time. If the door is `blocked_by` anything, `cost` is None.
    """

    door: str | None
    start: int | None = None
    cost: float | None = None
    breakdown: Mapping[str, float] = field(factory=dict)
    shifted: tuple[str, ...] = ()
    blocked_by: tuple[Violation, ...] = ()


_Priced = tuple[Alternative, Schedule]


class Trials:
    """Changed plans are priced by what they touch. The cheapest then meets the rules of `check`.

    Other visits shift in time to suit, unless these must move `alone`.
    """

    def __init__(
        self, objective: Objective, schedule: Schedule, visits: Sequence[int], alone: bool = False
    ) -> None:
        self._objective, self._schedule, self._visits = objective, schedule, visits
        self._problem = problem = objective.problem
        self._repricing = Repricing(objective, schedule)
        self._others = Draft(problem, schedule, rules=objective.rules)
        for visit in visits:
            self._others.remove(visit)
        names, broken = {problem.visits[visit].id for visit in visits}, self._faults(schedule)
        self.faults = tuple(fault for fault in broken if names.intersection(fault.visits))
        self._others_faults = set(broken).difference(self.faults)
        if not problem.timed:  # A door that it leaves may stay too full.
            self._others_faults.update(self._faults(self._others.schedule()))
        flexible = any(first < last for first, last in map(problem.start_range, problem.visits))
        shifts = flexible and problem.timed and len(visits) == 1 and not (broken or alone)
        self._may_wait = problem.timed and len(visits) == 1 and objective.rewards_waiting
        self._ripple = Ripple(objective, schedule, visits[0]) if shifts else None

    def at(self, door: int) -> Alternative:
        in_the_way = [] if door == NO_DOOR else self._in_the_way(door)
        trials = [] if in_the_way else [self._at_own_times(door)]
        priced = [self._priced(trial) for trial in (*trials, *self._at_other_times(door))]
        priced += self._held(door) if self._may_wait and door != NO_DOOR else ()
        priced.sort(key=lambda pair: (pair[0].cost, len(pair[0].shifted), pair[0].start or 0))
        for option, trial in priced:
            if not self._new_faults(trial):
                return option
        blocked_by = in_the_way or self._new_faults(trials[0])
        name = None if door == NO_DOOR else self._problem.doors[door].id
        return Alternative(name, blocked_by=tuple(blocked_by))

    def _at_own_times(self, door: int) -> Schedule:
        trial = self._schedule
        for visit in self._visits:
            trial = trial.moved(visit, door, self._own_start(visit))
        return trial if self._problem.timed else stacked(self._problem, trial)

    def _at_other_times(self, door: int) -> Iterator[Schedule]:
        visit, *more = self._visits
        if more or not self._problem.timed:
            return
        if door == NO_DOOR:
            yield from [self._ripple.vacated] if self._ripple else []
        elif self._problem.allowed[visit, door]:
            for start in self._others.free_starts(visit, door):
                yield self._schedule.moved(visit, door, start)
            yield from self._ripple.moves(door) if self._ripple else ()

    def _held(self, door: int) -> Iterable[_Priced]:
        """Starts spread over the window, and then ever closer ones round the cheapest."""
        visit, found = self._visits[0], dict[int, _Priced]()
        first, last = self._problem.start_range(self._problem.visits[visit])
        step = 1 + (last - first) // _HOLDS
        aims: Iterable[int] = range(first, last + 1, step)
        while True:
            for start in (self._others.first_start(visit, door, aim, aim + step) for aim in aims):
                if start is not None and start not in found:
                    found[start] = self._priced(self._schedule.moved(visit, door, start))
            if step == 1 or not found:
                return found.values()
            step, best = (step + 1) // 2, min(found, key=lambda start: found[start][0].cost or 0)
            aims = best - step, best + step

    def _own_start(self, visit: int) -> int:
        """The start that the visit has, or else its first; inside its window in either case."""
        first, last = self._problem.start_range(self._problem.visits[visit])
        start = int(self._schedule.start[visit])
        return first if self._schedule.door[visit] == NO_DOOR else max(first, min(start, last))

    def _in_the_way(self, door: int) -> list[Violation]:
        """What rules out a door for good makes the rest beside the point."""
        visits = self._problem.visits
        found = [
            (visit, obstacle)
            for visit in self._visits
            for obstacle in self._others.obstacles(visit, door, *[self._own_start(visit)] * 2)
        ]
        lasting = [(v, o) for v, o in found if (o.begin, o.end) == (-FOREVER, FOREVER)]
        told = {
            o.words(): Violation(o.kind, tuple(visits[v].id for v in (*o.visits, own)), o.words())
            for own, o in (lasting or (found if self._problem.timed else []))
        }
        return list(told.values())

    def _faults(self, schedule: Schedule) -> list[Violation]:
        problem = self._problem
        schedule = schedule if problem.timed else stacked(problem, schedule)
        return without_times(problem, schedule, self._objective.violations(schedule))

    def _new_faults(self, trial: Schedule) -> list[Violation]:
        return [fault for fault in self._faults(trial) if fault not in self._others_faults]

    def _priced(self, trial: Schedule) -> _Priced:
        problem, first = self._problem, self._visits[0]
        door, change = int(trial.door[first]), self._repricing.change(trial)
        retimed = (trial.start != self._schedule.start) & trial.assigned & problem.timed
        shifted = (other for other in np.flatnonzero(retimed).tolist() if other not in self._visits)
        option = Alternative(
            None if door == NO_DOOR else problem.doors[door].id,
            None if door == NO_DOOR else int(trial.start[first]),
            exact_sum(list(change.values())),
            change,
            tuple(problem.visits[other].id for other in shifted),
        )
        return option, trial
