"""Slack at each door, against visits that run late."""

from collections.abc import Iterator

from attrs import field, frozen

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


@frozen
class Robustness:
    """Short gaps between one visit's end and the next start at its door."""

    safe_gap: float = field(
        default=30, validator=positive, metadata={"help": "a gap this long costs nothing"}
    )
    rate: float = field(
        default=10,
        validator=not_negative,
        metadata={"help": "per unit of time that a gap is shorter"},
    )
    curve: Matrix | None = field(
        default=None, metadata={"help": "[gap, cost] points, in place of safe_gap and rate"}
    )
    risk_attribute: str | None = field(
        default=None,
        metadata={"help": "a visit's attribute that scales the cost of the gap after it"},
    )

    def terms(self, problem: Problem) -> Iterator[Term]:
        straight = [(0, self.rate * self.safe_gap), (self.safe_gap, 0)]
        risk = attribute_numbers(problem.visits, problem.visit_noun, self.risk_attribute, 1)
        yield IdleGap(Curve(straight if self.curve is None else self.curve), risk)
