"""The items of the terms on one visit's time, or on the time between two."""

from collections.abc import Iterator

from dockopt.model.terms import Delay, Measure, StartCurve, TimedPair
from dockopt.model.terms.term import curve_of
from dockopt.solvers.exact.cp.algebra import Algebra
from dockopt.solvers.exact.cp.decisions import Decision
from dockopt.solvers.exact.cp.linear import Linear, exactly
from dockopt.solvers.exact.cp.lookup import Lookup
from dockopt.solvers.exact.cp.parts import Parts
from dockopt.solvers.exact.cp.terms.common import each_pair, whole_grid


def delay(parts: Parts, term: Delay) -> Iterator[Linear]:
    for stay, rate in zip(parts.stays, map(exactly, term.rate.tolist()), strict=True):
        if rate:
            bends = [(exactly(term.after[stay.index]), rate)]
            if term.until is not None:
                bends.append((exactly(term.until[stay.index]), -rate))
            yield parts.algebra.bent_line(0, bends, stay.edge("start"), stay.present)


def start_curve(parts: Parts, term: StartCurve) -> Iterator[Linear]:
    rows = whole_grid(parts, term.origins), whole_grid(parts, term.scales)
    for stay, origins, scales in zip(parts.stays, *rows, strict=True):
        if (curve := curve_of(term.curves, stay.index)) is not None and scales.any():
            time = stay.edge(term.edge) - stay.value(origins)
            cost = parts.algebra.curve(curve, time, stay.present)
            yield parts.algebra.product(cost, stay.value(scales))


def timed_pair(parts: Parts, term: TimedPair) -> Iterator[Linear]:
    algebra = parts.algebra
    lag, scale = (None if m is None else Lookup(parts, m) for m in (term.lags, term.scales))
    for source, target, amount in each_pair(parts, term.pairs):
        time = _measured(algebra, term.measure, source, target)
        if lag is not None:
            time -= lag(source, target)
        cost = algebra.curve(term.curve, time, algebra.all_of([source.present, target.present]))
        yield (cost if scale is None else algebra.product(cost, scale(source, target))) * amount


def _measured(algebra: Algebra, measure: Measure, source: Decision, target: Decision) -> Linear:
    if measure == "overlap":
        starts, ends = ([source.edge(which), target.edge(which)] for which in ("start", "end"))
        return algebra.minimum(ends) - algebra.maximum(starts)
    since, until = measure.split("_to_")
    return target.edge(until) - source.edge(since)
