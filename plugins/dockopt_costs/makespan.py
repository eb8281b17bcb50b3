"""Finishing the day early."""

from collections.abc import Iterator

from attrs import frozen

from dockopt import Problem
from dockopt.plugin import Largest, StartCurve, Term, Time, not_negative
from dockopt_costs.curves import above
from dockopt_costs.options import option


@frozen
class Makespan:
    """The time until the last visit ends."""

    since: Time | None = option("when to count from; without it, the first arrival", default=None)
    rate: float = option("per unit of time", default=1, validator=not_negative)

    def terms(self, problem: Problem) -> Iterator[Term]:
        first, last = problem.horizon
        curve = above(first if self.since is None else self.since, last, self.rate)
        yield Largest(StartCurve(curve, edge="end"))
