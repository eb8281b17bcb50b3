"""What differs between two plans."""

from collections.abc import Iterator

from attrs import frozen

from dockopt.model import values
from dockopt.model.errors import listed
from dockopt.model.plan import Assignment, Plan
from dockopt.model.problem import Problem
from dockopt.model.times import clock_time
from dockopt.output.numbers import counted


@frozen
class Change:
    """One visit's assignment in the earlier plan and in the later one."""

    before: Assignment
    after: Assignment

    @property
    def visit(self) -> str:
        return self.after.visit


@frozen
class Changes:
    """`moved` visits have another door, or gained or lost one; `retimed` ones only a new start."""

    moved: tuple[Change, ...]
    retimed: tuple[Change, ...]
    added: tuple[Assignment, ...]
    removed: tuple[Assignment, ...]


def compare(before: Plan, after: Plan) -> Changes:
    """The differences between two plans, each kind in order of time."""
    old = {row.visit: row for row in values.instance(before, "before", Plan).assignments}
    new = {row.visit: row for row in values.instance(after, "after", Plan).assignments}
    both = [Change(old[visit], row) for visit, row in new.items() if visit in old]
    both.sort(key=lambda change: _start(change.after if change.after.door else change.before))
    return Changes(
        tuple(c for c in both if c.before.door != c.after.door),
        tuple(c for c in both if c.before.door == c.after.door and c.before.start != c.after.start),
        tuple(sorted((row for row in new.values() if row.visit not in old), key=_start)),
        tuple(sorted((row for row in old.values() if row.visit not in new), key=_start)),
    )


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


def _start(row: Assignment) -> int:
    return row.start or 0
