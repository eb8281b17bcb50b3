"""The few lines that say what a plan costs and who waits."""

from collections.abc import Iterator, Mapping

from dockopt.model.errors import listed
from dockopt.model.objective import exact_sum
from dockopt.model.plan import Plan
from dockopt.model.problem import Problem
from dockopt.output.numbers import amount, counted, length_of_time
from dockopt.output.text import columns, printable


def summarise(
    problem: Problem, plan: Plan, breakdown: Mapping[str, float], figures: Mapping[str, str]
) -> list[str]:
    """Lines that are safe to print."""
    lines = [
        *_costs(told_costs(problem, breakdown)),
        *_delays(problem, plan),
        _unassigned(problem, plan),
    ]
    lines += [f"{label}: {text}" for label, text in figures.items()]
    return [printable(line) for line in lines]


def told_costs(problem: Problem | None, breakdown: Mapping[str, float]) -> dict[str, float]:
    """A breakdown always has a delay, which means nothing where there is no time."""
    timed = problem is None or problem.timed
    return {name: cost for name, cost in breakdown.items() if timed or cost or name != "delay"}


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


def _unassigned(problem: Problem, plan: Plan) -> str:
    if not plan.unassigned:
        return "Unassigned: none"
    count = counted(len(plan.unassigned), problem.visit_noun)
    return f"Unassigned: {count} ({listed(plan.unassigned)})"
