"""Running a library's search so that the time limit and Ctrl-C hold, and judging its claims."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple, TypeVar

from dockopt.model.limits import MAX_TOTAL_COST
from dockopt.model.rules.rule import UNFINISHED
from dockopt.model.schedule import Schedule
from dockopt.solvers.exact.idling import total_wait, without_idling
from dockopt.solvers.task import Outcome, StopReason, Task

Done = TypeVar("Done")

_POLL_SECONDS = 0.02
_GRACE_POLLS = 12
_MOST_BLUR = 1e-6


class OutOfTimeError(Exception):
    """The search must stop, and the model is not built yet."""


class Claims(NamedTuple):
    """What a library reports. It is `finished` if it searched its model to the end."""

    schedule: Schedule | None = None
    bound: float | None = None
    finished: bool = False
    exact: bool = False  # Whether the model's costs are the true ones, and not rounded.
    unit: float = 0  # Any two of those costs differ by a multiple of it.
    iterations: int = 0


class _Ranked(NamedTuple):
    schedule: Schedule
    faults: int
    cost: float
    wait: int


def check_time(task: Task) -> None:
    if task.stop_reason(-1):
        raise OutOfTimeError


def supervise(
    task: Task,
    search: Callable[[], Done],
    stop: Callable[[], object],
    cost: Callable[[], float | None],
) -> Done | None:
    """The search's result; None if it is too slow to stop, and is left to end by itself."""
    pool = ThreadPoolExecutor(1, "dockopt")
    future = pool.submit(search)
    try:
        while not (wait([future], _POLL_SECONDS).done or task.stop_reason(-1)):
            task.report(cost())
        for _ in range(_GRACE_POLLS):
            if future.done():
                return future.result()
            stop()
            wait([future], _POLL_SECONDS)
        return None
    finally:
        if not future.done():
            stop()
        pool.shutdown(wait=False)


def conclude(task: Task, claims: Claims, others: Iterable[Schedule | None]) -> Outcome:
    """The best plan of all. A proof stands only if no plan at hand contradicts it."""
    own = _ranked(task, claims.schedule)
    plans = [plan for plan in (own, *(_ranked(task, other) for other in others)) if plan]
    best = min(plans, key=lambda plan: (plan.faults, plan.cost, plan.wait), default=None)
    if claims.schedule is None:
        proven = claims.finished and (best is None or best.faults > 0)
    else:
        proven = claims.finished and claims.exact and _bears_out(claims, own, best)
        if proven and own and best:
            best = min(own, best, key=lambda plan: plan.wait)
    bound, schedule = claims.bound, None if best is None else best.schedule
    if best is not None and not best.faults:
        schedule = without_idling(task, best.schedule)
        bound = None if bound is None else min(bound, best.cost)
    # A library gives up a little before its limit, when its next step would not fit.
    near_limit: StopReason = "iterations" if task.time_limit is None else "time_limit"
    reason = task.stop_reason(claims.iterations) or near_limit
    return Outcome(
        schedule,
        "finished" if claims.finished else reason,
        proven=proven,
        bound=None if bound is None else max(bound, -MAX_TOTAL_COST),
        iterations=claims.iterations,
    )


def _ranked(task: Task, schedule: Schedule | None) -> _Ranked | None:
    """None for a plan that breaks a rule that even an unfinished one must keep."""
    if schedule is None:
        return None
    found = task.evaluate(schedule)
    if any(violation.rule not in UNFINISHED for violation in found.violations):
        return None
    return _Ranked(schedule, len(found.violations), found.cost, total_wait(task.problem, schedule))


def _bears_out(claims: Claims, own: _Ranked | None, best: _Ranked | None) -> bool:
    """Whether the library's plan is valid, and no plan is cheaper by more than floats can blur."""
    if own is None or best is None or own.faults:
        return False
    return own.cost <= best.cost + 1e-14 * abs(best.cost) + min(claims.unit / 2, _MOST_BLUR)
