"""Being on time: neither early nor late."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np
from attrs import field, frozen

from dockopt import InputError, Problem, Visit
from dockopt.plugin import Curve, StartCurve, Term, attribute_numbers, attribute_times, not_negative
from dockopt_costs.options import option


class _Target(NamedTuple):
    time: float
    early_rate: float
    late_rate: float


@frozen
class Punctuality:
    """The time by which a visit starts, or ends, before or after its target."""

    targets: list[tuple[str, float, float, float]] | None = option(
        "[visit, best time, cost per unit early, cost per unit late] for each", default=None
    )
    target_attribute: str | None = field(
        default=None, metadata={"help": "the attribute with a visit's best time", "column": "time"}
    )
    early_rate: float = option("per unit of time early", default=1, validator=not_negative)
    late_rate: float = option("per unit of time late", default=1, validator=not_negative)
    early_rate_attribute: str | None = option("a visit's own early_rate", default=None)
    late_rate_attribute: str | None = option("a visit's own late_rate", default=None)
    edge: Literal["start", "end"] = option("which time the targets are for", default="start")
    free_period: float = option(
        "this much early or late costs nothing", default=0, validator=not_negative
    )

    def terms(self, problem: Problem) -> Iterator[Term]:
        self._check_sources()
        targets = defaultdict(list)
        for index, target in (*self._from_rows(problem), *self._from_attributes(problem)):
            targets[index].append(target)
        curves = [self._curve(visit, targets[index]) for index, visit in enumerate(problem.visits)]
        yield StartCurve(curves, edge=self.edge)

    def _check_sources(self) -> None:
        if self.target_attribute is not None:
            return
        if self.targets is None:
            raise InputError("there are no targets; give target_attribute or targets")
        if self != Punctuality(self.targets, edge=self.edge, free_period=self.free_period):
            raise InputError("each row of targets has its own rates; remove the other rates")

    def _from_rows(self, problem: Problem) -> Iterator[tuple[int, _Target]]:
        for number, (name, time, early, late) in enumerate(self.targets or ()):
            try:
                index = problem.visit_index(name)
                if min(early, late) < 0:
                    raise InputError(f"its costs must be at least 0, not {min(early, late):g}")
            except InputError as error:
                raise error.at(f"targets[{number}]") from None
            yield index, _Target(time, early, late)

    def _from_attributes(self, problem: Problem) -> Iterator[tuple[int, _Target]]:
        if self.target_attribute is None:
            return
        visits, noun = problem.visits, problem.visit_noun
        times = attribute_times(problem, self.target_attribute, [v.earliest_start for v in visits])
        early = attribute_numbers(visits, noun, self.early_rate_attribute, self.early_rate)
        late = attribute_numbers(visits, noun, self.late_rate_attribute, self.late_rate)
        for index in np.flatnonzero(~np.isnan(times)).tolist():
            yield index, _Target(times[index], early[index], late[index])

    def _curve(self, visit: Visit, targets: Sequence[_Target]) -> Curve | None:
        """The sum of one visit's targets, over all of its window."""
        if not targets:
            return None
        best, early_rates, late_rates = np.array(targets).T
        since, until = best - self.free_period, best + self.free_period
        times = np.unique([visit.earliest_start, *since, *until, visit.latest_end])[:, None]
        costs = (since - times).clip(0) @ early_rates + (times - until).clip(0) @ late_rates
        return Curve(np.column_stack([times, costs]))
