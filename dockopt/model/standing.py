"""A problem that is not timed: durations are loads, and a door closes when it is full.

Only the doors of such a plan matter. Its starts merely stack the loads at each door.
"""

from collections.abc import Iterable

import numpy as np

from dockopt.model.arrays import Floats
from dockopt.model.errors import listed
from dockopt.model.problem import Problem
from dockopt.model.rules import Violation
from dockopt.model.schedule import Schedule

_OF_TIME = ("window", "closure")


def stacked(problem: Problem, schedule: Schedule) -> Schedule:
    """With the visits at each door one straight after another, in their order."""
    start, lengths = schedule.start.copy(), schedule.lengths(problem)
    for queue in schedule.queues(problem):
        start[queue] = _floor(problem) + lengths[queue].cumsum() - lengths[queue]
    return Schedule(schedule.door, start)


def shares_of_doors(problem: Problem, schedule: Schedule) -> Floats:
    """By visit, how much of its door's capacity it takes; 0 without a door."""
    top = max((visit.latest_end for visit in problem.visits), default=0)
    full = np.array([min([top, *(at for at, _ in door.closures)]) for door in problem.doors])
    capacities = np.append(np.maximum(full - _floor(problem), 1), np.inf)  # The last is NO_DOOR's.
    return np.asarray(schedule.lengths(problem) / capacities[schedule.door])


def without_times(
    problem: Problem, schedule: Schedule, violations: Iterable[Violation]
) -> list[Violation]:
    """If the problem is not timed, what runs out of time when `stacked` has overfilled its door."""
    found, overfull = [], set()
    for broken in violations:
        if broken.rule in _OF_TIME and not problem.timed:
            overfull.add(int(schedule.door[problem.visit_index(broken.visits[-1])]))
        else:
            found.append(broken)
    return [*found, *(_overfull(problem, schedule, door) for door in sorted(overfull))]


def _overfull(problem: Problem, schedule: Schedule, door: int) -> Violation:
    there = np.flatnonzero(schedule.door == door)
    names = tuple(problem.visits[visit].id for visit in there.tolist())
    percent = np.ceil(round(100 * shares_of_doors(problem, schedule)[there].sum(), 6))
    message = f"{problem.doors[door].id} is over its capacity ({percent:.0f}%) with {listed(names)}"
    return Violation("capacity", names, message)


def _floor(problem: Problem) -> int:
    return problem.visits[0].earliest_start if problem.visits else 0
