"""The default solver at work for another solver: a good plan to start from, or just a valid one."""

from dockopt.model.objective import Objective
from dockopt.model.schedule import Schedule
from dockopt.solvers.anneal import Anneal
from dockopt.solvers.task import Task

_REPAIR_EFFORTS = 200, 2_000, 20_000  # Iterations for each visit.
_FEW_VISITS = 10


def good_plan(task: Task, iterations: int, share: float) -> Schedule | None:
    """The best plan found in so many iterations, or in this share of the time limit."""
    with task.budget.portion(share):
        return Anneal().solve(task.errand(task.objective, task.initial, iterations)).schedule


def repaired(task: Task, schedule: Schedule) -> Schedule:
    """Find doors for the required visits that lack one, as far as that can be done.

    The search is blind to the cost models, so it does not do the asking solver's work for it.
    """
    blind, required = Objective(task.problem, []), [v.required for v in task.problem.visits]
    for effort in _REPAIR_EFFORTS:
        iterations = effort * max(len(required), _FEW_VISITS)
        schedule = Anneal().solve(task.errand(blind, schedule, iterations)).schedule or schedule
        if schedule.assigned[required].all() or task.stop_reason(-1):
            break
    return schedule
