"""Taking the waits that do not pay out of a plan. A model has no reason to."""

from itertools import pairwise

import numpy as np

from dockopt.model.draft import Draft
from dockopt.model.problem import Problem
from dockopt.model.schedule import Schedule
from dockopt.solvers.task import Task

_OVERTIME = 0.05  # Seconds past the limit, for waits that have to be priced one by one.


def total_wait(problem: Problem, schedule: Schedule) -> int:
    arrivals = np.array([visit.earliest_start for visit in problem.visits], np.int64)
    return int((schedule.start - arrivals)[schedule.assigned].sum())


def without_idling(task: Task, schedule: Schedule) -> Schedule:
    """A valid plan, with each visit as early as its door's order allows unless that costs more."""
    problem, may_pay = task.problem, task.objective.rewards_waiting
    draft, cost = Draft(problem, schedule), task.objective.cost(schedule)
    queues = zip(problem.doors, schedule.queues(problem), strict=True)
    ahead = {b: a for door, queue in queues if not door.unlimited for a, b in pairwise(queue)}
    placed = sorted(np.flatnonzero(schedule.assigned).tolist(), key=schedule.start.item)

    def is_worse() -> bool:
        found = task.evaluate(draft.schedule())
        return not found.valid or found.cost > cost

    def advance(visit: int) -> bool:
        door, start = draft.door[visit], draft.start[visit]
        if may_pay and task.budget.remaining < -_OVERTIME:
            return False
        draft.remove(visit)
        since = draft.end[ahead[visit]] if visit in ahead else None
        sooner = draft.first_start(visit, door, since, start - 1)
        draft.place(visit, door, start if sooner is None else sooner)
        if sooner is not None and may_pay and is_worse():
            draft.place(visit, door, start)
        return draft.start[visit] < start

    while sum(map(advance, placed)):
        pass
    return schedule if is_worse() else draft.schedule()
