"""Ending late: due times and detention fees."""

from collections.abc import Iterator

import numpy as np
from attrs import field, frozen

from dockopt import Problem
from dockopt.plugin import (
    Delay,
    StartCurve,
    Term,
    attribute_numbers,
    attribute_times,
    not_negative,
)
from dockopt_costs.curves import above
from dockopt_costs.options import option


@frozen
class Tardiness:
    """The time by which a visit ends after it is due, less a free period."""

    due: str = field(
        default="due",
        metadata={
            "help": "the attribute with the due time, or 'earliest_start' for detention",
            "column": "time",
        },
    )
    free_period: float = option("lateness that costs nothing", default=0, validator=not_negative)
    rate: float = option("per unit of time", default=1, validator=not_negative)
    rate_attribute: str | None = option("the attribute with a visit's own rate", default=None)

    def terms(self, problem: Problem) -> Iterator[Term]:
        arrivals = [visit.earliest_start for visit in problem.visits]
        due = np.array(arrivals, np.float64)
        if self.due != "earliest_start":
            due = attribute_times(problem, self.due, near=arrivals)
        rate = attribute_numbers(problem.visits, problem.visit_noun, self.rate_attribute, self.rate)
        rate, free_until = np.where(np.isnan(due), 0, rate), np.nan_to_num(due) + self.free_period
        # Where the start fixes the end, a Delay says the same and is faster to search.
        by_door = np.array([bool(visit.durations) for visit in problem.visits], np.bool_)
        yield Delay(np.where(by_door, 0, rate), free_until - problem.durations)
        if rate[by_door].any():
            curves = [
                above(limit, visit.latest_end, own) if own and visit.durations else None
                for visit, limit, own in zip(problem.visits, free_until, rate, strict=True)
            ]
            yield StartCurve(curves, edge="end")
