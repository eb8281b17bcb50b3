"""The terms on one visit's time, or on the time between two."""

from collections.abc import Sequence
from typing import Literal, get_args

import numpy as np
from attrs import field, frozen

from dockopt.model import arrays, values
from dockopt.model.arrays import Floats, Integers
from dockopt.model.curve import Curve
from dockopt.model.errors import unknown
from dockopt.model.pairs import Pairs
from dockopt.model.problem import Problem
from dockopt.model.schedule import Schedule
from dockopt.model.terms.term import (
    Items,
    Measure,
    Term,
    as_grid,
    as_vector,
    by_visit_and_door,
    check_curves,
    check_door_to_door,
    check_grid,
    check_per_visit,
    curves_for,
    edges,
    every_curve,
    largest_size,
    optional_matrix,
    optional_vector,
)


@frozen(eq=False)
class Delay(Term):
    """Each unit of time that a visit starts later than `after` costs `rate`, up to `until`.

    Each has one value per visit. Several such ramps add up to any rising, piecewise linear cost.
    """

    rate: Floats = field(converter=as_vector)
    after: Floats = field(converter=as_vector)
    until: Floats | None = field(default=None, converter=optional_vector)

    def check(self, problem: Problem) -> None:
        for name in ("rate", "after", "until"):
            check_per_visit(getattr(self, name), name, problem)
        arrays.refuse_where(self.rate < 0, self.rate, "rate", "at least 0")
        if self.until is not None:
            arrays.refuse_where(self.until < self.after, self.until, "until", "at least `after`")

    def items(self, problem: Problem, schedule: Schedule) -> Items:
        visits = np.flatnonzero(schedule.assigned)
        return Items(self._at(schedule.start)[visits], (visits,))

    def largest(self, problem: Problem) -> float:
        return float(self._at(np.array([visit.latest_start for visit in problem.visits])).sum())

    def never_falls(self) -> bool:
        return True

    def _at(self, start: Integers) -> Floats:
        return self.rate * (np.clip(start, self.after, self.until) - self.after)


@frozen(eq=False)
class StartCurve(Term):
    """A visit costs `scales[visit, door]` x its curve at (its start - `origins[visit, door]`).

    `curves` is one for all, or one per visit with None for no cost. With `edge="end"`, the visit's
    end takes the place of its start.
    """

    curves: Curve | Sequence[Curve | None]
    edge: Literal["start", "end"] = field(default="start", kw_only=True)
    origins: Floats = field(default=as_grid(0), converter=as_grid, kw_only=True)
    scales: Floats = field(default=as_grid(1), converter=as_grid, kw_only=True)

    def check(self, problem: Problem) -> None:
        check_curves(self.curves, len(problem.visits), "visit")
        if self.edge not in ("start", "end"):
            raise unknown("edge", self.edge, ("start", "end"))
        for name in ("origins", "scales"):
            check_grid(getattr(self, name), name, problem)

    def items(self, problem: Problem, schedule: Schedule) -> Items:
        visits = np.flatnonzero(schedule.assigned)
        origins, scales = (
            by_visit_and_door(grid, visits, schedule.door[visits])
            for grid in (self.origins, self.scales)
        )
        times = edges(problem, schedule)[self.edge][visits] - origins
        return Items(scales * curves_for(self.curves, visits, times), (visits,))

    def largest(self, problem: Problem) -> float:
        most = max((curve.largest for curve in every_curve(self.curves)), default=0)
        return len(problem.visits) * most * largest_size(self.scales)

    def never_falls(self) -> bool:
        rising = all(curve.never_falls for curve in every_curve(self.curves))
        return rising and self.scales.min(initial=0) >= 0


@frozen(eq=False)
class TimedPair(Term):
    """Each pair costs amount x `scales[doors]` x `curve(time - lags[doors])`.

    `measure` says which time: "end_to_start" runs from the source's end to the target's start, and
    so on. "overlap" is how long both are at their doors, and minus the time between them if they
    never are. `lags` and `scales` are door-to-door matrices, from the source's to the target's.
    """

    pairs: Pairs
    measure: Measure
    curve: Curve
    lags: Floats | None = field(default=None, converter=optional_matrix, kw_only=True)
    scales: Floats | None = field(default=None, converter=optional_matrix, kw_only=True)

    def check(self, problem: Problem) -> None:
        pairs = values.instance(self.pairs, "pairs", Pairs)
        pairs.check(problem)
        arrays.refuse_where(pairs.source == pairs.target, pairs.target, "target", "another visit")
        if self.measure not in get_args(Measure):
            raise unknown("measure", self.measure, get_args(Measure))
        values.instance(self.curve, "curve", Curve)
        check_door_to_door(self.lags, "lags", problem)
        check_door_to_door(self.scales, "scales", problem)

    def items(self, problem: Problem, schedule: Schedule) -> Items:
        source, target, amount = self.pairs.placed(schedule)
        start, end = schedule.start, schedule.ends(problem)
        if self.measure == "overlap":
            time = np.minimum(end[source], end[target]) - np.maximum(start[source], start[target])
        else:
            times = edges(problem, schedule)
            from_edge, to_edge = self.measure.split("_to_")
            time = times[to_edge][target] - times[from_edge][source]
        doors = schedule.door[source], schedule.door[target]
        lag = 0 if self.lags is None else self.lags[doors]
        scale = 1 if self.scales is None else self.scales[doors]
        return Items(amount * scale * self.curve(time - lag), (source, target))

    def largest(self, problem: Problem) -> float:
        return (
            float(np.abs(self.pairs.amount).sum()) * self.curve.largest * largest_size(self.scales)
        )
