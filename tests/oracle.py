"""Exhaustive search over every door and every start, judged by the plain evaluator alone."""

import numpy as np

from dockopt.model.rules import rules_of, violations
from dockopt.plugin import NO_DOOR, Schedule
from dockopt.registry.costing import build_objective
from dockopt.registry.plugins import Registry


def optimum(problem, plugins=()):
    """The least cost of a valid plan, or None if there is none. For a handful of visits only.

    It tries every start, so it suits costs that never fall as a visit starts later.
    """
    objective = build_objective(problem, Registry(plugins))
    return min(map(objective.cost, valid_schedules(problem)), default=None)


def valid_schedules(problem):
    count = len(problem.visits)
    door, start = np.full(count, NO_DOOR), np.zeros(count, int)

    rules = rules_of(problem)

    def extend(index):
        schedule = Schedule(door, start)
        if any(broken.rule != "unassigned" for broken in violations(rules, schedule)):
            return
        if index == count:
            yield schedule
            return
        visit = problem.visits[index]
        for door[index] in range(len(problem.doors)):
            for start[index] in range(visit.earliest_start, visit.latest_start + 1):
                yield from extend(index + 1)
        door[index] = NO_DOOR
        if not visit.required:
            yield from extend(index + 1)

    return extend(0)
