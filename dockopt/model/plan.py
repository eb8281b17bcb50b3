"""A plan by name: which door each visit gets, and when."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, Literal, get_args

from attrs import field, frozen

from dockopt.model import values
from dockopt.model.errors import InputError, shown, unknown, within

PlanStatus = Literal["optimal", "feasible", "partial", "unchecked"]
_WIDEST_GAP = 0.1


@frozen
class Assignment:
    """One visit's door and times. All three are None for a visit without a door."""

    visit: str
    door: str | None = None
    start: int | None = None
    end: int | None = None

    def __attrs_post_init__(self) -> None:
        with within(f"assignment of {shown(self.visit)}"):
            values.settle(self, "visit", values.label)
            values.settle_optional(self, "door", values.label)
            values.settle_optional(self, "start", values.whole)
            values.settle_optional(self, "end", values.whole)
            if self.door is not None and self.start is None:
                raise InputError("it has a door but no start; give both or neither")
            if self.door is None and (self.start, self.end) != (None, None):
                raise InputError("it has times but no door; give both or neither")


@frozen(repr=False)
class Plan:
    """Assignments with their cost; `plan["F1"]` is the assignment of that visit.

    `status` is "optimal" only when proven, "partial" when a required visit has no door, and
    "unchecked" for a plan that did not come from a solver. No valid plan costs less than `bound`.
    """

    assignments: Sequence[Assignment]
    status: PlanStatus = field(default="unchecked", kw_only=True)
    cost: float | None = field(default=None, kw_only=True)
    breakdown: Mapping[str, float] = field(factory=dict, hash=False, kw_only=True)
    bound: float | None = field(default=None, kw_only=True)

    def __attrs_post_init__(self) -> None:
        values.settle(self, "assignments", values.instances, Assignment)
        if self.status not in get_args(PlanStatus):
            raise unknown("status", self.status, get_args(PlanStatus))
        values.settle_optional(self, "cost", _amount)
        values.settle_optional(self, "bound", _amount)
        values.settle(self, "breakdown", values.mapping)
        for name, amount in self.breakdown.items():
            _amount(amount, f"breakdown.{name}")

    def __getitem__(self, visit: str) -> Assignment:
        return self._by_visit[visit]

    def __repr__(self) -> str:
        return f"<Plan: {self.status}, cost {self.cost}, {len(self.assignments)} visits>"

    @property
    def gap(self) -> float | None:
        """The most that the cost is above the best, as a share of the bound.

        It is None for a weak bound, whose distance says more about the bound than about the plan.
        """
        if self.cost is None or self.bound is None or self.status == "partial":
            return None
        above = max(self.cost - self.bound, 0)
        if above > _WIDEST_GAP * abs(self.bound):
            return None
        return above / abs(self.bound) if above else 0.0

    @property
    def unassigned(self) -> tuple[str, ...]:
        """The visits without a door."""
        return tuple(row.visit for row in self.assignments if row.door is None)

    @cached_property
    def _by_visit(self) -> dict[str, Assignment]:
        return {row.visit: row for row in self.assignments}


def _amount(value: Any, name: str) -> float:
    return values.number(value, name, -1e300, 1e300)
