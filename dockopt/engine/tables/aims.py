"""Where a hold could pay: the starts at which some cost changes its slope."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from dockopt.engine.native.struct import Flags, Indices, Ints, IntStack, Struct
from dockopt.engine.tables.grouping import group
from dockopt.engine.tables.visits import Visits
from dockopt.model.curve import Curve
from dockopt.model.objective import Objective
from dockopt.model.terms import (
    Delay,
    IdleGap,
    StartCurve,
    Successor,
    Term,
    TimedPair,
    Usage,
    unwrapped,
)
from dockopt.model.terms.term import curve_of

ABSOLUTE = NO_LAGS = -1
_MOST_PARTNERS = 12  # Of the visits that may use something at the same time as another.


class Aims(Struct, read_only=True):
    """An aim is `offset` + a lag + the start or end of `other`, for one's own start or end."""

    wish: Ints  # By visit: its best start if it were alone. That is its first hold.
    gaps: Ints  # To a neighbour at its door.
    first: Ints
    other: Indices
    other_end: Flags
    own_end: Flags
    offset: Ints
    lags: Indices
    lag_matrices: IntStack  # From the visit's own door to the other's.


def build_aims(objective: Objective, visits: Visits, wish: Ints | None) -> Aims:
    """Without a `wish` no visit is ever held, and there are no aims."""
    found, doors = _Collector(visits), len(objective.problem.doors)
    for charge in objective.charges if wish is not None else ():
        found.add(unwrapped(charge.term))
    owner, other, other_end, own_end, offset, lags = np.hstack(
        [np.empty((6, 0), np.int64), *found.rows]
    )
    first, order = group(owner, visits.count)
    return Aims(
        wish=visits.earliest_start if wish is None else wish,
        gaps=np.unique([objective.problem.buffer, *found.gaps]),
        first=first,
        other=other[order],
        other_end=other_end[order],
        own_end=own_end[order],
        offset=offset[order],
        lags=lags[order],
        lag_matrices=np.array(found.matrices, np.int64).reshape(len(found.matrices), doors, doors),
    )


class _Collector:
    def __init__(self, visits: Visits) -> None:
        self._visits, self._everyone = visits, np.arange(visits.count)
        self.rows: list[NDArray[np.int64]] = []
        self.gaps: list[int] = []
        self.matrices: list[NDArray[np.float64]] = []

    def add(self, term: Term) -> None:
        match term:
            case IdleGap(curve=curve) | Successor(curve=Curve() as curve):
                self.gaps += _knees(curve)
            case Delay():
                self._aim(self._everyone, ABSOLUTE, False, False, term.after)
            case StartCurve():
                self._start_curve(term)
            case TimedPair():
                self._timed_pair(term)
            case Usage():
                self._usage(term)

    def _aim(
        self,
        owner: Any,
        other: Any,
        other_end: bool,
        own_end: bool,
        offset: Any,
        lags: int = NO_LAGS,
    ) -> None:
        columns = np.broadcast_arrays(np.atleast_1d(owner), other, other_end, own_end, offset, lags)
        self.rows.append(np.array(columns).astype(np.int64))

    def _start_curve(self, term: StartCurve) -> None:
        for visit in range(self._visits.count):
            curve = curve_of(term.curves, visit)
            origins = np.unique(term.origins[visit % len(term.origins)])
            if curve is not None:
                times = np.add.outer(origins, _knees(curve)).ravel()
                self._aim(visit, ABSOLUTE, False, term.edge == "end", times)

    def _timed_pair(self, term: TimedPair) -> None:
        """An overlap is a time from either visit's start to the other's end."""
        source, target, ways = term.pairs.source, term.pairs.target, [NO_LAGS, NO_LAGS]
        if term.lags is not None:
            ways = [len(self.matrices), len(self.matrices) + 1]
            self.matrices += [np.ceil(term.lags.T), -np.ceil(term.lags)]
        measure = "start_to_end" if term.measure == "overlap" else term.measure
        since, until = (edge == "end" for edge in measure.split("_to_"))
        for knee in _knees(term.curve):
            for one, other in [(source, target), (target, source)][
                : 1 + (term.measure == "overlap")
            ]:
                self._aim(other, one, since, until, knee, ways[0])
                self._aim(one, other, until, since, -knee, ways[1])

    def _usage(self, term: Usage) -> None:
        """One span begins as another ends: its own, or that of a pair that is near it in time."""
        since, until = (edge == "end" for edge in term.measure.split("_to_"))
        order = np.argsort(self._visits.earliest_start[term.pairs.source], kind="stable")
        source, target, shift = (
            term.pairs.source[order],
            term.pairs.target[order],
            term.offsets[1] - term.offsets[0],
        )
        for apart in range(_MOST_PARTNERS):
            self._aim(source, np.roll(target, apart), until, since, shift)
            self._aim(target, np.roll(source, -apart), since, until, -shift)
        for time, _ in term.allowance:
            self._aim(source, ABSOLUTE, False, since, time - term.offsets[0])
            self._aim(target, ABSOLUTE, False, until, time - term.offsets[1])


def _knees(curve: Curve) -> list[int]:
    times = curve.points[:, 0]
    return list(np.unique([np.floor(times), np.ceil(times)]).astype(np.int64).tolist())
