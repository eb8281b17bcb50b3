"""What differs between two plans."""

from attrs import frozen

from dockopt.model import values
from dockopt.model.plan import Assignment, Plan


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


def _start(row: Assignment) -> int:
    return row.start or 0
