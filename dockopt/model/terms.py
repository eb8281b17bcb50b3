"""The terms that cost models are made of, each with the plain definition of its price."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from itertools import pairwise
from typing import Literal, NamedTuple, get_args

import numpy as np
from attrs import field, frozen
from numpy.typing import ArrayLike

from dockopt.model import arrays, values
from dockopt.model.arrays import Floats, Integers
from dockopt.model.curve import Curve
from dockopt.model.errors import unknown
from dockopt.model.limits import MAX_TOTAL_COST
from dockopt.model.pairs import Pairs
from dockopt.model.problem import Problem
from dockopt.model.schedule import Schedule

Measure = Literal["end_to_start", "start_to_end", "start_to_start", "end_to_end", "overlap"]


class Items(NamedTuple):
    """A term's price, item by item. `payers` holds the visits that share each item equally."""

    costs: Floats
    payers: tuple[Integers, ...] = ()


class Term(ABC):
    """A part of the objective. A visit without a door adds nothing to any term but Custom."""

    __slots__ = ()

    def check(self, problem: Problem) -> None:  # noqa: B027 - some terms fit every problem
        """Refuse a term that does not fit the problem."""

    @abstractmethod
    def items(self, problem: Problem, schedule: Schedule) -> Items: ...

    @abstractmethod
    def largest(self, problem: Problem) -> float:
        """A bound on the size of the price of any plan."""


def _vector(numbers: ArrayLike) -> Floats:
    return arrays.vector(numbers, "values")


def _optional_vector(numbers: ArrayLike | None) -> Floats | None:
    return None if numbers is None else _vector(numbers)


def _matrix(numbers: ArrayLike) -> Floats:
    return arrays.matrix(numbers, "matrix")


def _optional_matrix(numbers: ArrayLike | None) -> Floats | None:
    return None if numbers is None else _matrix(numbers)


def _check_per_visit(numbers: Floats | None, name: str, problem: Problem) -> None:
    if numbers is not None:
        arrays.check_shape(numbers, name, (len(problem.visits), "visit"))


def _check_door_to_door(numbers: Floats | None, name: str, problem: Problem) -> None:
    if numbers is not None:
        doors = (len(problem.doors), "door")
        arrays.check_shape(numbers, name, doors, doors)


def _peak(numbers: Floats | None) -> float:
    return 1.0 if numbers is None else float(max(numbers.max(initial=0), -numbers.min(initial=0)))


@frozen(eq=False)
class Flow(Term):
    """Each pair costs its amount times `distances[door of source, door of target]`."""

    pairs: Pairs
    distances: Floats = field(converter=_matrix)

    def check(self, problem: Problem) -> None:
        values.instance(self.pairs, "pairs", Pairs).check(problem)
        _check_door_to_door(self.distances, "distances", problem)

    def items(self, problem: Problem, schedule: Schedule) -> Items:
        source, target, amount = self.pairs.placed(schedule)
        distance = self.distances[schedule.door[source], schedule.door[target]]
        return Items(amount * distance, (source, target))

    def largest(self, problem: Problem) -> float:
        return float(np.abs(self.pairs.amount).sum()) * _peak(self.distances)


@frozen(eq=False)
class Placement(Term):
    """A visit at a door costs `costs[visit, door]`."""

    costs: Floats = field(converter=_matrix)

    def check(self, problem: Problem) -> None:
        axes = (len(problem.visits), "visit"), (len(problem.doors), "door")
        arrays.check_shape(self.costs, "costs", *axes)

    def items(self, problem: Problem, schedule: Schedule) -> Items:
        visits = np.flatnonzero(schedule.assigned)
        return Items(self.costs[visits, schedule.door[visits]], (visits,))

    def largest(self, problem: Problem) -> float:
        return len(self.costs) * _peak(self.costs)


@frozen(eq=False)
class Delay(Term):
    """Each unit of time that a visit starts later than `after` costs `rate`, up to `until`.

    Each has one value per visit. Several such ramps add up to any rising, piecewise linear cost.
    """

    rate: Floats = field(converter=_vector)
    after: Floats = field(converter=_vector)
    until: Floats | None = field(default=None, converter=_optional_vector)

    def check(self, problem: Problem) -> None:
        for name in ("rate", "after", "until"):
            _check_per_visit(getattr(self, name), name, problem)
        arrays.refuse_where(self.rate < 0, self.rate, "rate", "at least 0")
        if self.until is not None:
            arrays.refuse_where(self.until < self.after, self.until, "until", "at least `after`")

    def items(self, problem: Problem, schedule: Schedule) -> Items:
        visits = np.flatnonzero(schedule.assigned)
        return Items(self._at(schedule.start)[visits], (visits,))

    def largest(self, problem: Problem) -> float:
        return float(self._at(np.array([visit.latest_start for visit in problem.visits])).sum())

    def _at(self, start: Integers) -> Floats:
        return self.rate * (np.clip(start, self.after, self.until) - self.after)


@frozen(eq=False)
class IdleGap(Term):
    """The time from one visit's end to the next start at its door costs `curve(gap)`.

    `weights`, one per visit, scales the gap after that visit. There is no gap at an unlimited
    door, or before a visit that continues the one ahead of it.
    """

    curve: Curve
    weights: Floats | None = field(default=None, converter=_optional_vector)

    def check(self, problem: Problem) -> None:
        values.instance(self.curve, "curve", Curve)
        _check_per_visit(self.weights, "weights", problem)

    def items(self, problem: Problem, schedule: Schedule) -> Items:
        neighbours = [
            (ahead, behind)
            for door, queue in zip(problem.doors, schedule.queues(problem), strict=True)
            for ahead, behind in pairwise(queue)
            if not door.unlimited and problem.visits[behind].continues != problem.visits[ahead].id
        ]
        ahead, behind = np.array(neighbours, np.int64).reshape(-1, 2).T
        costs = self.curve(schedule.start[behind] - schedule.ends(problem)[ahead])
        if self.weights is not None:
            costs = costs * self.weights[ahead]
        return Items(costs, (ahead, behind))

    def largest(self, problem: Problem) -> float:
        return len(problem.visits) * self.curve.largest * _peak(self.weights)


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
    lags: Floats | None = field(default=None, converter=_optional_matrix, kw_only=True)
    scales: Floats | None = field(default=None, converter=_optional_matrix, kw_only=True)

    def check(self, problem: Problem) -> None:
        pairs = values.instance(self.pairs, "pairs", Pairs)
        pairs.check(problem)
        arrays.refuse_where(pairs.source == pairs.target, pairs.target, "target", "another visit")
        if self.measure not in get_args(Measure):
            raise unknown("measure", self.measure, get_args(Measure))
        values.instance(self.curve, "curve", Curve)
        _check_door_to_door(self.lags, "lags", problem)
        _check_door_to_door(self.scales, "scales", problem)

    def items(self, problem: Problem, schedule: Schedule) -> Items:
        source, target, amount = self.pairs.placed(schedule)
        start, end = schedule.start, schedule.ends(problem)
        if self.measure == "overlap":
            time = np.minimum(end[source], end[target]) - np.maximum(start[source], start[target])
        else:
            edges = {"start": start, "end": end}
            from_edge, to_edge = self.measure.split("_to_")
            time = edges[to_edge][target] - edges[from_edge][source]
        doors = schedule.door[source], schedule.door[target]
        lag = 0 if self.lags is None else self.lags[doors]
        scale = 1 if self.scales is None else self.scales[doors]
        return Items(amount * scale * self.curve(time - lag), (source, target))

    def largest(self, problem: Problem) -> float:
        return float(np.abs(self.pairs.amount).sum()) * self.curve.largest * _peak(self.scales)


@frozen(eq=False)
class DoorUse(Term):
    """A door with at least one visit costs `costs[door]`."""

    costs: Floats = field(converter=_vector)

    def check(self, problem: Problem) -> None:
        arrays.check_shape(self.costs, "costs", (len(problem.doors), "door"))

    def items(self, problem: Problem, schedule: Schedule) -> Items:
        return Items(self.costs[np.unique(schedule.door[schedule.assigned])])

    def largest(self, problem: Problem) -> float:
        return float(np.abs(self.costs).sum())


@frozen(eq=False)
class Constant(Term):
    """A cost that no plan changes."""

    cost: float

    def check(self, problem: Problem) -> None:
        _total(self.cost, "cost")

    def items(self, problem: Problem, schedule: Schedule) -> Items:
        return Items(np.array([self.cost], np.float64))

    def largest(self, problem: Problem) -> float:
        return abs(self.cost)


@frozen(eq=False)
class Custom(Term):
    """`function(schedule)` prices the whole plan in Python, for every move: correct, but slow.

    It must depend on the schedule alone. The search also calls it on schedules that leave visits
    without a door or let them overlap.
    """

    function: Callable[[Schedule], float]

    def items(self, problem: Problem, schedule: Schedule) -> Items:
        return Items(np.array([_total(self.function(schedule), "a custom term's result")], float))

    def largest(self, problem: Problem) -> float:
        return 0.0  # Each result is checked as it comes.


def _total(value: object, name: str) -> float:
    return values.number(value, name, -MAX_TOTAL_COST, MAX_TOTAL_COST)


TERMS = Flow, Placement, Delay, IdleGap, TimedPair, DoorUse, Constant, Custom
