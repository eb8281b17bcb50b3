"""Limits on what may be held at once. Where times are fixed, they take no intervals."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntervalVar, IntVar, LinearExpr

from dockopt.model.arrays import Integers
from dockopt.model.profile import fullest_moments
from dockopt.solvers.exact.cp.linear import Flag


class Span(NamedTuple):
    """If `when` is set, `amount` is held for `length`, from `begin` plus any `wait`."""

    when: Flag
    begin: int
    length: int
    wait: IntVar | None
    amount: int = 1

    def interval(self, model: CpModel) -> IntervalVar:
        begin = self.begin if self.wait is None else self.wait + self.begin
        return model.new_optional_fixed_size_interval_var(begin, self.length, self.when, "")


def one_at_a_time(model: CpModel, spans: Sequence[Span]) -> None:
    if any(span.wait is not None for span in spans):
        model.add_no_overlap(span.interval(model) for span in spans)
        return
    for together in _overlap_sets(spans):
        if len(together) > 1:
            model.add_at_most_one([span.when for span in together])


def within_capacity(model: CpModel, spans: Sequence[Span], capacity: int) -> None:
    if any(span.wait is not None for span in spans):
        intervals = [span.interval(model) for span in spans]
        model.add_cumulative(intervals, [span.amount for span in spans], capacity)
        return
    for together in _overlap_sets(spans):
        amounts = [span.amount for span in together]
        if sum(amounts) > capacity:
            held = LinearExpr.weighted_sum([span.when for span in together], amounts)
            model.add(held <= capacity)


def overlap_entries(begin: Integers, end: Integers) -> int:
    """How many members the largest sets of overlapping spans have in all."""
    moments = fullest_moments(begin, end)
    return int((moments.searchsorted(end) - moments.searchsorted(begin)).sum())


def _overlap_sets(spans: Sequence[Span]) -> Iterator[list[Span]]:
    """Each set of spans that share a moment, and that no other span could join."""
    begin = np.array([span.begin for span in spans], np.int64)
    end = begin + np.array([span.length for span in spans], np.int64)
    for moment in fullest_moments(begin, end).tolist():
        yield [spans[k] for k in np.flatnonzero((begin <= moment) & (moment < end)).tolist()]
