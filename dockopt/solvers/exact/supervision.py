"""Running a library's search so that the time limit and Ctrl-C hold, and judging its claims."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple, TypeVar

from dockopt.model.limits import MAX_TOTAL_COST
from dockopt.model.schedule import Schedule
from dockopt.solvers.task import Outcome, StopReason, Task

Done = TypeVar("Done")

_POLL_SECONDS = 0.02
_GRACE_POLLS = 12


class OutOfTimeError(Exception):
    """The search must stop, and the model is not built yet."""


class Claims(NamedTuple):
    """What a library reports. It is `finished` if it searched its model to the end."""

    schedule: Schedule | None = None
    bound: float | None = None
    finished: bool = False
    exact: bool = False  # Whether the model's costs are the true ones, and not rounded.
    iterations: int = 0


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
    ranked = [
        (rank, schedule)
        for schedule in (claims.schedule, *others)
        if schedule is not None and (rank := _rank(task, schedule)) is not None
    ]
    (missing, cost), best = min(ranked, key=lambda pair: pair[0], default=((1, 0.0), None))
    if claims.schedule is None:
        proven = claims.finished and missing > 0
    else:
        own = _rank(task, claims.schedule)
        is_best = own is not None and own[0] == 0 and own[1] <= cost + 1e-14 * abs(cost)
        proven = claims.finished and claims.exact and is_best
    bound = claims.bound
    if bound is not None:
        bound = max(bound if missing else min(bound, cost), -MAX_TOTAL_COST)
    # A library gives up a little before its limit, when its next step would not fit.
    near_limit: StopReason = "iterations" if task.time_limit is None else "time_limit"
    reason = task.stop_reason(claims.iterations) or near_limit
    return Outcome(
        best,
        "finished" if claims.finished else reason,
        proven=proven,
        bound=bound,
        iterations=claims.iterations,
    )


def _rank(task: Task, schedule: Schedule) -> tuple[int, float] | None:
    """Required visits without a door, and cost; None if it breaks any other rule."""
    found = task.evaluate(schedule)
    if any(violation.rule != "unassigned" for violation in found.violations):
        return None
    return len(found.violations), found.cost
