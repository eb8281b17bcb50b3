"""The exact solver's run: a heuristic plan, the model, CP-SAT, and what has been proven."""

from functools import partial

from dockopt.model.errors import InputError
from dockopt.model.schedule import Schedule
from dockopt.solvers.assistance import good_plan
from dockopt.solvers.exact.cp.formulation import Formulation
from dockopt.solvers.exact.cp.runs import Run, complete_hint, run
from dockopt.solvers.exact.cp.size import model_size
from dockopt.solvers.exact.idling import total_wait
from dockopt.solvers.exact.supervision import Claims, OutOfTimeError, check_time, conclude
from dockopt.solvers.task import Outcome, Task

_START_EFFORT = 2_000  # The heuristic's iterations, for each pair of visits.
_START_EFFORT_PER_CONFLICT = 1_000
_SECONDS_ON_WAITING = 2  # Or as long as the proof took, if that is longer.


def search(task: Task, start_share: float, max_size: int) -> Outcome:
    _check_scope(task, max_size)
    start = good_plan(task, _start_effort(task), start_share) if start_share else task.initial
    try:
        formulation = Formulation(task.objective, partial(check_time, task))
    except OutOfTimeError:
        return conclude(task, Claims(), [start])
    if start is not None and task.evaluate(start).valid:
        formulation.hint(start)
        complete_hint(task, formulation)
    costs = formulation.costs
    found = run(task, formulation, task.budget.remaining, task.iterations, costs.true_cost)
    claims = Claims(
        _waiting_least(task, formulation, found),
        None if found.bound is None else costs.true_cost(found.bound) - costs.error,
        finished=found.finished,
        exact=costs.error == 0,
        unit=float(costs.unit),
        iterations=found.conflicts,
    )
    return conclude(task, claims, [start])


def _check_scope(task: Task, max_size: int) -> None:
    size = model_size(task.objective)
    if not task.waiting and task.objective.rewards_waiting:
        raise InputError(
            "waiting could pay in this problem, and the exact solver cannot forbid it; "
            "allow waiting, or use the default solver"
        )
    if size > max_size:
        raise InputError(
            f"the exact solver's model would have {size:,} entries, more than its limit of "
            f"{max_size:,}; use the default solver, split the problem, or raise the option max_size"
        )


def _start_effort(task: Task) -> int:
    effort = _START_EFFORT * max(len(task.problem.visits), 1) ** 2
    if task.iterations is None:
        return effort
    return min(effort, _START_EFFORT_PER_CONFLICT * task.iterations)


def _waiting_least(task: Task, formulation: Formulation, found: Run) -> Schedule | None:
    """The plan that was found or, if it is the best, one of the same cost that waits least."""
    if found.solution is None:
        return None
    schedule = formulation.schedule(found.solution)
    if found.objective is None or not total_wait(task.problem, schedule):
        return schedule
    seconds, conflicts = task.budget.remaining, None
    if task.iterations is None:
        seconds = min(seconds, max(task.elapsed, _SECONDS_ON_WAITING))
    else:
        conflicts = max(task.iterations - found.conflicts, 0)
    formulation.minimise_waiting(found.objective)
    formulation.hint_all(found.solution)
    better = run(task, formulation, seconds, conflicts).solution
    return schedule if better is None else formulation.schedule(better)
