"""The term on how much of something is in use at each moment."""

from collections.abc import Sequence
from typing import get_args

import numpy as np
from attrs import field, frozen

from dockopt.model import arrays, values
from dockopt.model.arrays import Floats, Integers
from dockopt.model.curve import Curve
from dockopt.model.errors import InputError, unknown
from dockopt.model.pairs import Pairs
from dockopt.model.problem import Problem
from dockopt.model.profile import profile, step_at
from dockopt.model.schedule import Schedule
from dockopt.model.terms.term import (
    Items,
    Measure,
    Subject,
    Term,
    edges,
    largest_size,
    optional_vector,
)
from dockopt.model.times import clock_span

_MEASURES = tuple(measure for measure in get_args(Measure) if measure != "overlap")


@frozen(eq=False)
class Usage(Term):
    """Each unit of time in which anything is in use costs `curve(amount in use - allowance)`.

    A pair uses its amount x `scales[source's door]` from an edge of its source to an edge of its
    target, as `measure` says, each moved by one of `offsets`. So a visit that is paired with
    itself uses it during its stay. `allowance` holds (time, amount from then on), and begins at 0.
    """

    pairs: Pairs
    curve: Curve
    measure: Measure = field(default="start_to_end", kw_only=True)
    offsets: tuple[int, int] = field(default=(0, 0), kw_only=True)
    scales: Floats | None = field(default=None, converter=optional_vector, kw_only=True)
    allowance: Sequence[tuple[int, float]] = field(default=(), kw_only=True)

    def __attrs_post_init__(self) -> None:
        values.settle(self, "offsets", values.pair_of_times)
        values.settle(self, "allowance", values.steps)

    def check(self, problem: Problem) -> None:
        values.instance(self.pairs, "pairs", Pairs).check(problem)
        arrays.refuse_where(self.pairs.amount < 0, self.pairs.amount, "amount", "at least 0")
        if self.measure not in _MEASURES:
            raise unknown("measure", self.measure, _MEASURES)
        if self.scales is not None:
            arrays.check_shape(self.scales, "scales", (len(problem.doors), "door"))
            arrays.refuse_where(self.scales < 0, self.scales, "scales", "at least 0")
        allowed = [0, *(amount for _, amount in self.allowance)]
        if values.instance(self.curve, "curve", Curve)(np.negative(allowed)).any():
            raise InputError("its curve must cost 0 while nothing is in use; begin it with (0, 0)")

    def items(self, problem: Problem, schedule: Schedule) -> Items:
        times, rates = self._rates(problem, schedule)
        return Items(rates * np.diff(times))

    def sizes(self, problem: Problem, schedule: Schedule) -> Floats:
        """The cost of one unit of time, however long it lasts."""
        return self._rates(problem, schedule)[1]

    def largest(self, problem: Problem) -> float:
        first, last = problem.horizon
        return (last - first + 2 * largest_size(np.array(self.offsets))) * self.curve.largest

    def subjects(self, problem: Problem, schedule: Schedule, items: Integers) -> list[Subject]:
        times = self._rates(problem, schedule)[0].tolist()
        source, begin, end, amount = self._spans(problem, schedule)
        return [
            Subject(
                np.unique(
                    source[(begin <= times[item]) & (times[item] < end) & (amount > 0)]
                ).tolist(),
                clock_span(problem, times[item], times[item + 1]),
            )
            for item in items.tolist()
        ]

    def _spans(
        self, problem: Problem, schedule: Schedule
    ) -> tuple[Integers, Integers, Integers, Floats]:
        source, target, amount = self.pairs.placed(schedule)
        times, (since, until) = edges(problem, schedule), self.measure.split("_to_")
        scale = 1 if self.scales is None else self.scales[schedule.door[source]]
        begin, end = times[since][source] + self.offsets[0], times[until][target] + self.offsets[1]
        return source, begin, end, amount * scale

    def _rates(self, problem: Problem, schedule: Schedule) -> tuple[Integers, Floats]:
        """The moments at which the cost of a unit of time changes, and that cost between them."""
        times, used = profile(*self._spans(problem, schedule)[1:], self.allowance)
        return times, self.curve(used - step_at(0, self.allowance, times[:-1]))
