"""Ending late: due times and detention fees."""

from collections.abc import Iterator

import numpy as np
from attrs import field, frozen

from dockopt import Problem
from dockopt.plugin import (
    Delay,
    Term,
    attribute_numbers,
    attribute_times,
    not_negative,
)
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
        last_free_start = np.nan_to_num(due) + self.free_period - problem.durations
        yield Delay(np.where(np.isnan(due), 0, rate), last_free_start)
