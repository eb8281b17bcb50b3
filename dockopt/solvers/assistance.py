"""The default solver at work for another solver: a good plan to start from, or just a valid one."""

from collections.abc import Callable

from dockopt.model.objective import Objective
from dockopt.model.schedule import Schedule
from dockopt.model.settings import Search
from dockopt.solvers.anneal import Anneal
from dockopt.solvers.task import Progress, Task

_REPAIR_EFFORTS = 200, 2_000, 20_000  # Iterations for each visit.
_FEW_VISITS = 10


def good_plan(task: Task, iterations: int, share: float) -> Schedule | None:
    """The best plan found in so many iterations, or in this share of the time limit."""
    budget, limit = task._budget, task.time_limit
    budget.time_limit = None if limit is None else share * limit
    try:
        return _anneal(task, task._objective, task.initial, iterations, lambda now: now.cost)
    finally:
        budget.time_limit = limit


def repaired(task: Task, schedule: Schedule) -> Schedule:
    """Find doors for the required visits that lack one, as far as that can be done.

    The search is blind to the cost models, so it does not do the asking solver's work for it.
    """
    blind, required = Objective(task.problem, []), [v.required for v in task.problem.visits]
    for effort in _REPAIR_EFFORTS:
        iterations = effort * max(len(required), _FEW_VISITS)
        schedule = _anneal(task, blind, schedule, iterations, lambda _: None) or schedule
        if schedule.assigned[required].all() or task.stop_reason(-1):
            break
    return schedule


def _anneal(
    task: Task,
    objective: Objective,
    initial: Schedule | None,
    iterations: int,
    true_cost: Callable[[Progress], float | None],
) -> Schedule | None:
    search = Search(
        iterations=iterations, seed=task.seed, workers=task.workers, moves=task._move_weights
    )
    errand = Task(
        objective,
        task._registry,
        search,
        task._budget,
        initial,
        lambda now: task.report(true_cost(now)),
        task._debug,
    )
    return Anneal().solve(errand).schedule
