"""The paper's six time-shift routines, on the timing that the search uses.

As in the paper, `i` and `j` are places in the queue at a gate, counted from 1, and `t` is a time.
Every rule of one gate holds. A shift returns a new plan, and an attempt only a time.
"""

from dockopt.model import values
from dockopt.model.errors import InputError
from dockopt.model.plan import Plan
from dockopt.model.problem import Problem
from dockopt.paper.interval import Interval


def shift_left(problem: Problem, plan: Plan, gate: str, i: int) -> Plan:
    """ShiftLeft(k, i): start the flights from the i-th on as early as they can."""
    run = Interval(problem, plan, gate, i)
    return run.plan_with(run.packed_behind_the_flight_ahead())


def shift_right(problem: Problem, plan: Plan, gate: str, i: int, t: int) -> Plan:
    """ShiftRight(k, i, t): put the i-th flight off until t, and push those that are in its way."""
    run = Interval(problem, plan, gate, i)
    if values.whole(t, "t") < run.starts[0]:
        raise InputError(f"t must be at least the flight's start, {run.starts[0]}, not {t}")
    return run.plan_with(run.moved_to(t))


def attempt_shift_right(problem: Problem, plan: Plan, gate: str, i: int) -> int:
    """AttemptShiftRight(k, i): the i-th flight's latest start, if all behind it give way."""
    return Interval(problem, plan, gate, i).latest_start()


def shift_interval(problem: Problem, plan: Plan, gate: str, i: int, j: int, t: int) -> Plan:
    """ShiftInterval(k, i, j, t): move flights i to j so that they begin as soon from t as they can.

    The gate's other flights are ignored, since the interval is on its way to another gate. The
    plan may therefore have overlaps.
    """
    run = Interval(problem, plan, gate, i, j)
    return run.plan_with(run.moved_to(values.whole(t, "t")))


def attempt_shift_interval(
    problem: Problem, plan: Plan, gate: str, i: int, j: int, t: int
) -> int | None:
    """AttemptShiftInterval(k, i, j, t): when the j-th flight would end after `shift_interval`.

    None if a flight would miss its window.
    """
    run = Interval(problem, plan, gate, i, j)
    starts = run.moved_to(values.whole(t, "t"))
    return None if starts is None else run.plan_with(starts).assignments[run.visits[-1]].end


def attempt_shift_interval_right(problem: Problem, plan: Plan, gate: str, i: int, j: int) -> int:
    """AttemptShiftIntervalRight(k, i, j): the i-th flight's latest start, ignoring all after j."""
    return Interval(problem, plan, gate, i, j).latest_start()
