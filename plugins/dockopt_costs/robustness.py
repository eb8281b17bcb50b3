"""Slack at each door, against visits that run late."""

from collections.abc import Iterator

from attrs import frozen

from dockopt import Problem
from dockopt.plugin import (
    Curve,
    IdleGap,
    Matrix,
    Term,
    attribute_numbers,
    not_negative,
    positive,
)
from dockopt_costs.options import option


@frozen
class Robustness:
    """Short gaps between one visit's end and the next start at its door."""

    safe_gap: float = option("a gap this long costs nothing", default=30, validator=positive)
    rate: float = option(
        "per unit of time that a gap is shorter", default=10, validator=not_negative
    )
    curve: Matrix | None = option("[gap, cost] points, in place of safe_gap and rate", default=None)
    risk_attribute: str | None = option(
        "a visit's attribute that scales the cost of the gap after it", default=None
    )

    def terms(self, problem: Problem) -> Iterator[Term]:
        straight = [(0, self.rate * self.safe_gap), (self.safe_gap, 0)]
        risk = attribute_numbers(problem.visits, problem.visit_noun, self.risk_attribute, 1)
        yield IdleGap(Curve(straight if self.curve is None else self.curve), risk)
