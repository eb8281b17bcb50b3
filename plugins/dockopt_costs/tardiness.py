"""Ending late: due times and detention fees."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from attrs import field, frozen

from dockopt import InputError, Problem, Visit
from dockopt.plugin import Delay, Term
from dockopt_costs.reading import (
    LARGEST,
    attribute_numbers,
    attribute_values,
    is_number,
    not_negative,
)


@frozen
class Tardiness:
    """The time by which a visit ends after it is due, less a free period."""

    due: str = field(
        default="due",
        metadata={"help": "the attribute with the due time, or 'earliest_start' for detention"},
    )
    free_period: float = field(
        default=0, validator=not_negative, metadata={"help": "lateness that costs nothing"}
    )
    rate: float = field(default=1, validator=not_negative, metadata={"help": "per unit of time"})
    rate_attribute: str | None = field(
        default=None, metadata={"help": "the attribute with a visit's own rate"}
    )

    def terms(self, problem: Problem) -> Iterator[Term]:
        due = np.array(self._due_times(problem), np.float64)  # NaN where there is none.
        rate = attribute_numbers(problem.visits, problem.visit_noun, self.rate_attribute, self.rate)
        last_free_start = np.nan_to_num(due) + self.free_period - problem.durations
        yield Delay(np.where(np.isnan(due), 0, rate), last_free_start)

    def _due_times(self, problem: Problem) -> list[float | None]:
        if self.due == "earliest_start":
            return [visit.earliest_start for visit in problem.visits]
        found = attribute_values(problem.visits, problem.visit_noun, self.due)
        return [self._time(problem, *pair) for pair in zip(problem.visits, found, strict=True)]

    def _time(self, problem: Problem, visit: Visit, value: Any) -> float | None:
        place = f"{problem.visit_noun} {visit.id!r}: {self.due}"
        if value is None:
            return None
        if is_number(value) and abs(value) <= LARGEST:
            return float(value)
        if problem.clock is None:
            raise InputError(f"{place} must be a time, given as a number, not {value!r}")
        try:
            return problem.clock.time(value)
        except InputError as error:
            raise error.at(place) from None
