"""The differences between two plans, in words."""

from collections.abc import Iterator, Mapping

from dockopt.model.changes import Changes
from dockopt.model.errors import listed
from dockopt.model.plan import Assignment
from dockopt.model.problem import Problem
from dockopt.model.times import clock_time
from dockopt.output.numbers import counted


def describe(problem: Problem, changes: Changes) -> Iterator[str]:
    """Lines for the summary. Every change of door is there, since somebody must act on each."""
    noun = problem.visit_noun
    count = counted(len(changes.moved), noun) if changes.moved else "none"
    yield f"Changed {problem.door_noun}: {count}"
    width = max((len(change.visit) for change in changes.moved), default=0)
    for change in changes.moved:
        before, after = whereabouts(problem, change.before), whereabouts(problem, change.after)
        yield f"  {change.visit:<{width}}  {before} -> {after}"
    others = {
        "Changed start only": [
            f"{c.visit} to {whereabouts(problem, c.after)}"
            for c in changes.retimed
            if problem.timed
        ],
        "Added": [f"{row.visit} to {whereabouts(problem, row)}" for row in changes.added],
        "Removed": [row.visit for row in changes.removed],
    }
    for label, items in others.items():
        if items:
            yield f"{label}: {counted(len(items), noun)} ({listed(items)})"


def whereabouts(problem: Problem, row: Assignment) -> str:
    if row.start is None:
        return f"no {problem.door_noun}"
    return f"{row.door} at {clock_time(problem, row.start)}" if problem.timed else str(row.door)


def typical_cost(problem: Problem, breakdown: Mapping[str, float]) -> float:
    """Of a visit, to one digit: a good first cost for a change."""
    cost = sum(breakdown.values()) - breakdown.get("unassigned", 0)
    return float(f"{abs(cost) / max(len(problem.visits), 1):.1g}") or 1
