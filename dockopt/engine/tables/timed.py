"""The terms that depend on times: delay ramps, idle gaps and timed pairs."""

from collections.abc import Sequence
from typing import get_args

import numpy as np
from numpy.typing import NDArray

from dockopt.engine.native.struct import FloatGrid, Floats, FloatStack, Indices, Ints, Struct
from dockopt.engine.tables.grouping import group, joined, terms_of
from dockopt.engine.tables.visits import Visits
from dockopt.model.curve import Curve
from dockopt.model.objective import Objective
from dockopt.model.terms import Delay, IdleGap, Measure, TimedPair

END_TO_START, START_TO_END, START_TO_START, END_TO_END, OVERLAP = range(len(get_args(Measure)))
NO_MATRIX = -1


class Curves(Struct, read_only=True):
    """One curve for each layer: its points, and the slope that leaves each point."""

    first: Ints
    time: Floats
    cost: Floats
    slope: Floats


class Ramps(Struct, read_only=True):
    """Each visit's Delay terms."""

    first: Ints
    rate: Floats
    after: Floats
    until: Floats


class Gaps(Struct, read_only=True):
    """One layer for each IdleGap term."""

    curves: Curves
    weight: FloatGrid  # By layer and the visit before the gap.


class TimedPairs(Struct, read_only=True):
    """One layer for each TimedPair term. A pair is listed under both of its visits."""

    count: int
    curves: Curves
    measure: Indices
    lag_matrix: Indices
    scale_matrix: Indices
    matrices: FloatStack

    source: Indices
    target: Indices
    layer: Indices
    amount: Floats

    first: Ints
    listed: Indices


class Timed(Struct, read_only=True):
    has_curves: bool  # Whether any visit has a ramp, or gaps are priced.
    never_negative: bool
    ramps: Ramps
    gaps: Gaps
    pairs: TimedPairs


def build_timed(objective: Objective, visits: Visits) -> Timed:
    ramps, gaps = _ramps(objective, visits), _gaps(objective, visits)
    pairs = build_pairs(list(terms_of(objective, TimedPair)), visits, len(objective.problem.doors))
    factors = gaps.weight, gaps.curves.cost, pairs.amount, pairs.curves.cost, pairs.matrices
    return Timed(
        has_curves=len(ramps.rate) + len(gaps.weight) > 0,
        never_negative=all(factor.min(initial=0) >= 0 for factor in factors),
        ramps=ramps,
        gaps=gaps,
        pairs=pairs,
    )


def build_curves(curves: Sequence[Curve]) -> Curves:
    times, costs = ([curve.points[:, axis] for curve in curves] for axis in (0, 1))
    slopes = [np.append(np.diff(c) / np.diff(t), 0) for t, c in zip(times, costs, strict=True)]
    return Curves(
        first=np.cumsum([0, *map(len, times)]),
        time=joined(times, np.float64),
        cost=joined(costs, np.float64),
        slope=joined(slopes, np.float64),
    )


def _ramps(objective: Objective, visits: Visits) -> Ramps:
    terms = list(terms_of(objective, Delay))
    never = np.full(visits.count, np.inf)
    rate = joined([weight * term.rate for weight, term in terms], np.float64)
    after = joined([term.after for _, term in terms], np.float64)
    until = joined([never if t.until is None else t.until for _, t in terms], np.float64)
    owner = np.tile(np.arange(visits.count), len(terms))
    counts = np.flatnonzero((rate > 0) & (after < visits.latest_start[owner]))
    first, order = group(owner[counts], visits.count)
    kept = counts[order]
    return Ramps(first=first, rate=rate[kept], after=after[kept], until=until[kept])


def _gaps(objective: Objective, visits: Visits) -> Gaps:
    terms = list(terms_of(objective, IdleGap))
    weights = np.empty((len(terms), visits.count))
    for layer, (weight, term) in enumerate(terms):
        weights[layer] = weight if term.weights is None else weight * term.weights
    return Gaps(curves=build_curves([term.curve for _, term in terms]), weight=weights)


def build_pairs(
    weighted: Sequence[tuple[float, TimedPair]], visits: Visits, doors: int
) -> TimedPairs:
    terms = [term for _, term in weighted]
    matrices: list[NDArray[np.float64]] = []

    def stored(matrix: NDArray[np.float64] | None) -> int:
        if matrix is None:
            return NO_MATRIX
        matrices.append(matrix)
        return len(matrices) - 1

    kept = joined([_can_cost(term, visits) for term in terms], np.bool_)
    source = joined([term.pairs.source for term in terms], np.int32)[kept]
    target = joined([term.pairs.target for term in terms], np.int32)[kept]
    first, order = group(np.concatenate([source, target]), visits.count)
    return TimedPairs(
        count=len(source),
        curves=build_curves([term.curve for term in terms]),
        measure=np.array([get_args(Measure).index(term.measure) for term in terms]),
        lag_matrix=np.array([stored(term.lags) for term in terms]),
        scale_matrix=np.array([stored(term.scales) for term in terms]),
        matrices=np.array(matrices).reshape(len(matrices), doors, doors),
        source=source,
        target=target,
        layer=joined([np.full(len(t.pairs), k) for k, t in enumerate(terms)], np.int32)[kept],
        amount=joined([weight * term.pairs.amount for weight, term in weighted], np.float64)[kept],
        first=first,
        listed=np.tile(np.arange(len(source), dtype=np.int32), 2)[order],
    )


def _can_cost(term: TimedPair, visits: Visits) -> NDArray[np.bool_]:
    """False for each pair whose windows keep it where its curve is level at 0."""
    source, target = term.pairs.source, term.pairs.target
    soonest = {"start": visits.earliest_start, "end": visits.earliest_start + visits.duration}
    latest = {"start": visits.latest_start, "end": visits.latest_end}
    if term.measure == "overlap":
        least = np.full(len(source), -np.inf)
        most = np.minimum(latest["end"][source], latest["end"][target])
        most = most - np.maximum(soonest["start"][source], soonest["start"][target])
    else:
        from_edge, to_edge = term.measure.split("_to_")
        least = (soonest[to_edge][target] - latest[from_edge][source]).astype(np.float64)
        most = latest[to_edge][target] - soonest[from_edge][source]
    lags = term.lags if term.lags is not None and term.lags.size else np.zeros(1)
    (first_time, first_cost), (last_time, last_cost) = term.curve.points[[0, -1]]
    always_before = (most - lags.min() <= first_time) & (first_cost == 0)
    always_after = (least - lags.max() >= last_time) & (last_cost == 0)
    return np.asarray((term.pairs.amount != 0) & ~always_before & ~always_after)
