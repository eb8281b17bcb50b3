"""The holds that somebody has put into an earlier plan by hand, which re-planning keeps."""

from collections.abc import Sequence

import attrs
import numpy as np

from dockopt.model.draft import Draft
from dockopt.model.evaluation import evaluate_schedule
from dockopt.model.objective import Objective
from dockopt.model.plan import Assignment, Plan
from dockopt.model.problem import Problem
from dockopt.model.schedule import Schedule


def held_by_hand(objective: Objective, earlier: Plan, schedule: Schedule) -> tuple[Assignment, ...]:
    """Those that wait although no rule, no cost and no visit that has since changed asks it."""
    problem, step = objective.problem, objective.problem.start_step
    draft, rows = Draft(problem, schedule, rules=objective.rules), schedule.assignments(problem)
    changed = _changed_rows(earlier, rows)
    found = []
    for index in np.flatnonzero(schedule.assigned).tolist():
        door, start = draft.door[index], draft.start[index]
        first, last = problem.start_range(problem.visits[index])
        if not first < start <= last or _may_have_waited_for(problem, rows[index], changed):
            continue
        draft.remove(index)
        is_free = not draft.obstacles(index, door, start - step, start - step)
        draft.place(index, door, start)
        if is_free and not _pays(objective, schedule, schedule.moved(index, door, start - step)):
            found.append(rows[index])
    return tuple(found)


def with_holds(problem: Problem, held: Sequence[Assignment]) -> Problem:
    starts = {row.visit: row.start for row in held if row.start is not None}
    visits = [
        attrs.evolve(visit, earliest_start=starts[visit.id]) if visit.id in starts else visit
        for visit in problem.visits
    ]
    return attrs.evolve(problem, visits=visits) if held else problem


def _changed_rows(earlier: Plan, today: Sequence[Assignment]) -> list[Assignment]:
    """Those whose visit or door has gone, or whose visit now stays for another time."""
    ends = {row.visit: row.end for row in today if row.door is not None}
    placed = (row for row in earlier.assignments if row.door is not None)
    return [
        row for row in placed if row.visit not in ends or row.end not in (None, ends[row.visit])
    ]


def _may_have_waited_for(problem: Problem, row: Assignment, changed: Sequence[Assignment]) -> bool:
    """What tied a visit to one that has gone is unknown, so where doors are tied any may."""
    tied = problem.blockings or problem.precedences or problem.resources or problem.travel_times
    arrival = problem.visits[problem.visit_index(row.visit)].earliest_start
    longest_gap = int(problem.gaps.least.max())
    return any(
        (tied or other.door == row.door)
        and (other.start or 0) < (row.start or 0)
        and (other.end is None or other.end + longest_gap > arrival)
        for other in changed
    )


def _pays(objective: Objective, waiting: Schedule, sooner: Schedule) -> bool:
    if not objective.rewards_waiting:
        return False
    held, released = (evaluate_schedule(objective, plan) for plan in (waiting, sooner))
    return released.cost > held.cost or len(released.violations) > len(held.violations)
