"""The terms that depend on doors alone."""

from collections.abc import Sequence

import numpy as np
from attrs import field, frozen

from dockopt.model import arrays, values
from dockopt.model.arrays import Floats, Integers
from dockopt.model.curve import Curve
from dockopt.model.errors import InputError
from dockopt.model.limits import MAX_PAIRS
from dockopt.model.pairs import Pairs
from dockopt.model.problem import Problem
from dockopt.model.schedule import Schedule
from dockopt.model.terms.term import (
    Items,
    Subject,
    Term,
    as_grid,
    as_matrix,
    as_vector,
    by_visit_and_door,
    check_curves,
    check_door_to_door,
    check_grid,
    curves_for,
    every_curve,
    largest_size,
)


class _Untimed(Term):
    __slots__ = ()

    def depends_on_times(self) -> bool:
        return False


@frozen(eq=False)
class Flow(_Untimed):
    """Each pair costs its amount times `distances[door of source, door of target]`."""

    pairs: Pairs
    distances: Floats = field(converter=as_matrix)

    def check(self, problem: Problem) -> None:
        values.instance(self.pairs, "pairs", Pairs).check(problem)
        check_door_to_door(self.distances, "distances", problem)

    def items(self, problem: Problem, schedule: Schedule) -> Items:
        source, target, amount = self.pairs.placed(schedule)
        distance = self.distances[schedule.door[source], schedule.door[target]]
        return Items(amount * distance, (source, target))

    def largest(self, problem: Problem) -> float:
        return float(np.abs(self.pairs.amount).sum()) * largest_size(self.distances)


@frozen(eq=False)
class Placement(_Untimed):
    """A visit at a door costs `costs[visit, door]`."""

    costs: Floats = field(converter=as_matrix)

    def check(self, problem: Problem) -> None:
        axes = (len(problem.visits), "visit"), (len(problem.doors), "door")
        arrays.check_shape(self.costs, "costs", *axes)

    def items(self, problem: Problem, schedule: Schedule) -> Items:
        visits = np.flatnonzero(schedule.assigned)
        return Items(self.costs[visits, schedule.door[visits]], (visits,))

    def largest(self, problem: Problem) -> float:
        return len(self.costs) * largest_size(self.costs)


@frozen(eq=False)
class DoorUse(_Untimed):
    """A door with at least one visit costs `costs[door]`."""

    costs: Floats = field(converter=as_vector)

    def check(self, problem: Problem) -> None:
        arrays.check_shape(self.costs, "costs", (len(problem.doors), "door"))

    def items(self, problem: Problem, schedule: Schedule) -> Items:
        return Items(self.costs[np.unique(schedule.door[schedule.assigned])])

    def largest(self, problem: Problem) -> float:
        return float(np.abs(self.costs).sum())

    def subjects(self, problem: Problem, schedule: Schedule, items: Integers) -> list[Subject]:
        doors = np.unique(schedule.door[schedule.assigned])[items].tolist()
        return [
            Subject(np.flatnonzero(schedule.door == d).tolist(), problem.doors[d].id) for d in doors
        ]


@frozen(eq=False)
class Load(_Untimed):
    """A visit at a door adds `amounts[visit, door]` to the bucket `buckets[visit, door]`.

    Buckets count from 0, and -1 is none. Each costs its curve at its total, also when it is empty.
    `labels` name the buckets in messages.
    """

    buckets: Floats = field(converter=as_grid)
    amounts: Floats = field(converter=as_grid)
    curves: Curve | Sequence[Curve | None]
    labels: Sequence[str] | None = field(default=None, kw_only=True)

    @property
    def count(self) -> int:
        """Of the buckets."""
        needed = int(self.buckets.max(initial=-1)) + 1
        return needed if isinstance(self.curves, Curve) else max(needed, len(self.curves))

    def check(self, problem: Problem) -> None:
        for name in ("buckets", "amounts"):
            check_grid(getattr(self, name), name, problem)
        wrong = (self.buckets < -1) | (self.buckets % 1 != 0) | (self.buckets >= MAX_PAIRS)
        arrays.refuse_where(
            wrong, self.buckets, "buckets", f"a whole number from -1 to {MAX_PAIRS - 1:,}"
        )
        check_curves(self.curves, self.count, "bucket")
        if self.labels is not None and len(values.labels(self.labels, "labels")) < self.count:
            raise InputError(f"there are too few labels; give one per bucket ({self.count:,})")

    def items(self, problem: Problem, schedule: Schedule) -> Items:
        _, buckets, amounts = self._contributions(schedule)
        totals = np.bincount(buckets, amounts, self.count)
        return Items(curves_for(self.curves, np.arange(self.count), totals))

    def largest(self, problem: Problem) -> float:
        return self.count * max((curve.largest for curve in every_curve(self.curves)), default=0)

    def subjects(self, problem: Problem, schedule: Schedule, items: Integers) -> list[Subject]:
        visits, buckets, _ = self._contributions(schedule)
        return [
            Subject(
                visits[buckets == item].tolist(),
                self.labels[item] if self.labels else f"bucket {item}",
            )
            for item in items.tolist()
        ]

    def _contributions(self, schedule: Schedule) -> tuple[Integers, Integers, Floats]:
        visits = np.flatnonzero(schedule.assigned)
        buckets = by_visit_and_door(self.buckets, visits, schedule.door[visits]).astype(np.int64)
        amounts = by_visit_and_door(self.amounts, visits, schedule.door[visits])
        kept = (buckets >= 0) & (amounts != 0)
        return visits[kept], buckets[kept], amounts[kept]
