"""The few lines that say what a plan costs, who waits and what it uses."""

from collections.abc import Iterator, Mapping

import numpy as np

from dockopt.model.arrays import Floats, Integers
from dockopt.model.cancelling import is_cancelled
from dockopt.model.errors import listed
from dockopt.model.objective import exact_sum
from dockopt.model.plan import Plan
from dockopt.model.problem import Problem
from dockopt.model.rules.resources import Uses
from dockopt.model.schedule import Schedule
from dockopt.model.times import clock_time
from dockopt.output.numbers import amount, counted, length_of_time, rounded
from dockopt.output.text import columns, printable


def summarise(
    problem: Problem, plan: Plan, breakdown: Mapping[str, float], figures: Mapping[str, str]
) -> list[str]:
    """Lines that are safe to print."""
    lines = [
        *_costs(told_costs(problem, breakdown)),
        *_delays(problem, plan),
        *_unassigned(problem, plan),
        *(f"{name}: {text}" for name, text in resource_figures(problem, plan).items()),
    ]
    lines += [f"{label}: {text}" for label, text in figures.items()]
    return [printable(line) for line in lines]


def told_costs(problem: Problem | None, breakdown: Mapping[str, float]) -> dict[str, float]:
    """A breakdown always has a delay, which means nothing where there is no time."""
    timed = problem is None or problem.timed
    return {name: cost for name, cost in breakdown.items() if timed or cost or name != "delay"}


def resource_figures(problem: Problem, plan: Plan) -> dict[str, str]:
    """For each resource: its highest use, and for how long there is none to spare."""
    if not problem.resources:
        return {}
    schedule = Schedule.from_assignments(problem, plan.assignments)
    ends = schedule.ends(problem)
    return {
        resource.id: _use(problem, *Uses(problem, resource).levels(schedule, ends))
        for resource in problem.resources
    }


def _use(problem: Problem, times: Integers, used: Floats, capacity: Floats) -> str:
    if not used.any():
        return "not used"
    peak, spare = used.argmax(), (capacity - used).round(9)
    parts = [
        f"at most {rounded(used[peak])} of {rounded(capacity[peak])} in use, "
        f"first at {clock_time(problem, int(times[peak]))}"
    ]
    for state, holds in (("all in use", spare == 0), ("too few", spare < 0)):
        if time := int(np.diff(times)[holds & (used > 0)].sum()):
            parts.append(f"{state} for {length_of_time(problem, time)}")
    return "; ".join(parts)


def _costs(breakdown: Mapping[str, float]) -> list[str]:
    total = ["Cost", amount(exact_sum(list(breakdown.values())))]
    return columns([total, *([f"  {name}", amount(cost)] for name, cost in breakdown.items())])


def _delays(problem: Problem, plan: Plan) -> Iterator[str]:
    if not problem.timed:
        return
    earliest = {visit.id: visit.earliest_start for visit in problem.visits}
    waits = {
        row.visit: row.start - earliest[row.visit]
        for row in plan.assignments
        if row.start is not None and row.start > earliest[row.visit]
    }
    if not waits:
        yield "Delayed: none"
        return
    longest = max(waits, key=waits.__getitem__)
    in_all = length_of_time(problem, sum(waits.values()))
    at_most = length_of_time(problem, waits[longest])
    count = counted(len(waits), problem.visit_noun)
    yield f"Delayed: {count}, by {in_all} in all and {at_most} at most ({longest})"


def _unassigned(problem: Problem, plan: Plan) -> Iterator[str]:
    def told(names: list[str]) -> str:
        return f"{counted(len(names), problem.visit_noun)} ({listed(names)})" if names else "none"

    cancelled = {visit.id: None for visit in problem.visits if is_cancelled(visit)}
    yield f"Unassigned: {told([name for name in plan.unassigned if name not in cancelled])}"
    if cancelled:
        yield f"Cancelled: {told(list(cancelled))}"
