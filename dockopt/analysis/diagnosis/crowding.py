"""Spans of time in which more visits need a set of doors than it holds."""

from collections.abc import Iterator

import numpy as np

from dockopt.analysis.diagnosis.leeway import Leeway, Reason
from dockopt.analysis.diagnosis.matching import Mask, overloaded_doors
from dockopt.model.arrays import Integers
from dockopt.model.errors import listed
from dockopt.model.times import clock_span
from dockopt.output.numbers import counted, length_of_time

_SPANS_TRIED = 12  # For each set of doors.


def crowds(leeway: Leeway) -> Iterator[Reason]:
    unlimited = np.array([door.unlimited for door in leeway.problem.doors], np.bool_)
    leeway.active &= ~(leeway.fits & unlimited).any(axis=1)
    if not leeway.active.any() or leeway.out_of_time:
        return
    crowd = _Crowd(leeway)
    for moment in crowd.peaks():
        if leeway.out_of_time:
            return
        yield from crowd.too_many_at(moment)
    for begin, end in crowd.tight_spans():
        if leeway.out_of_time:
            return
        yield from crowd.too_long_in(begin, end)
        yield from crowd.too_many_in(begin, end)


class _Crowd:
    """A visit holds its door for `size`, lead included, between `opens` and `closes`.

    Visits that fit the same doors form a group, and `doors` is groups by doors.
    """

    def __init__(self, leeway: Leeway) -> None:
        self.leeway, self.problem = leeway, leeway.problem
        self.size = leeway.shortest + leeway.lead
        self.opens, self.closes = leeway.first - leeway.lead, leeway.last + leeway.shortest
        self.surely_from, self.surely_until = self.closes - self.size, self.opens + self.size
        groups: dict[bytes, int] = {}
        self.group = np.array(
            [groups.setdefault(row.tobytes(), len(groups)) for row in leeway.fits]
        )
        self.doors = leeway.fits[np.unique(self.group, return_index=True)[1]]

    def peaks(self) -> list[int]:
        """The last moment before each fall in the visits that are surely there; fullest first."""
        sure = self.leeway.active & (self.surely_from < self.surely_until)
        comes, goes = np.sort(self.surely_from[sure]), np.sort(self.surely_until[sure])
        moments = np.unique(goes) - 1
        come, first = np.unique(comes.searchsorted(moments, "right"), return_index=True)
        present = come - goes.searchsorted(moments[first], "right")
        return list(moments[first][np.argsort(-present, kind="stable")].tolist())

    def tight_spans(self) -> Iterator[tuple[int, int]]:
        """For all doors, then for each group's: the spans that whole windows fill the most."""
        loose = self.leeway.active & (self.leeway.first < self.leeway.last)
        for doors in (
            np.ones(self.doors.shape[1], np.bool_),
            *self.doors[np.unique(self.group[loose])],
        ):
            visits = np.flatnonzero(self.leeway.active & self._confined_to(doors))
            visits = visits[np.argsort(self.closes[visits])]
            spans = []
            for begin in np.unique(self.opens[visits]).tolist() if loose.any() else ():
                if self.leeway.out_of_time:
                    return
                inside = visits[self.opens[visits] >= begin]
                load = self.size[inside].cumsum() / (self.closes[inside] - begin)
                spans.append((-load.max(), begin, int(self.closes[inside[load.argmax()]])))
            yield from ((begin, end) for _, begin, end in sorted(spans)[:_SPANS_TRIED])

    def too_many_at(self, moment: int) -> Iterator[Reason]:
        present = (self.surely_from <= moment) & (moment < self.surely_until)
        one_each = np.ones(len(self.problem.doors), np.int64)
        for visits, doors in self._overload(present.astype(np.int64), one_each):
            begin, end = self.surely_from[visits].max(), self.surely_until[visits].min()
            need = f"need a {self.problem.door_noun} at once"
            yield self._reason(visits, doors, (begin, end), need, "")

    def too_long_in(self, begin: int, end: int) -> Iterator[Reason]:
        """Each visit counts for the least that it can overlap the span."""
        least = np.minimum(self.surely_until - begin, end - self.surely_from)
        demand, capacity = least.clip(0, self.size.clip(max=end - begin)), self._open(begin, end)
        for visits, doors in self._overload(demand, capacity):
            needed, held = (
                length_of_time(self.problem, int(times.sum()))
                for times in (demand[visits], capacity[doors])
            )
            need, supply = f"need {needed} at a {self.problem.door_noun}", f", with {held} to give"
            if not self.problem.timed:
                share = capacity[doors].sum() * 100 // demand[visits].sum()
                need, supply = "need room", f", with enough for {share}% of their load"
            yield self._reason(visits, doors, (begin, end), need, supply)

    def too_many_in(self, begin: int, end: int) -> Iterator[Reason]:
        """A door holds no more visits than it would of the shortest."""
        inside = self.leeway.active & (begin <= self.opens) & (self.closes <= end)
        capacity = np.sort(self.size[inside]).cumsum().searchsorted(self._open(begin, end), "right")
        for visits, doors in self._overload(inside.astype(np.int64), capacity):
            need, held = f"need a {self.problem.door_noun}", capacity[doors].sum()
            yield self._reason(visits, doors, (begin, end), need, f", with room for {held:,}")

    def _open(self, begin: int, end: int) -> Integers:
        """Each door's time in the span, less closures. A lead may lie in a closure's last part."""
        times = np.full(len(self.problem.doors), end - begin)
        for index, door in enumerate(self.problem.doors):
            counted_to = begin
            for closes, reopens in sorted(door.closures):
                until = min(reopens - self.leeway.lead.max(), end)
                times[index] -= max(0, until - max(closes, counted_to))
                counted_to = max(counted_to, until)
        return times

    def _overload(self, demand: Integers, capacity: Integers) -> Iterator[tuple[Integers, Mask]]:
        visits = np.flatnonzero(self.leeway.active & (demand > 0))
        by_group = np.zeros(len(self.doors), np.int64)
        np.add.at(by_group, self.group[visits], demand[visits])
        some = by_group > 0
        doors = overloaded_doors(
            self.doors[some], by_group[some], capacity, self.leeway.seconds_left
        )
        if doors is not None:
            yield visits[self._confined_to(doors)[visits]], doors

    def _confined_to(self, doors: Mask) -> Mask:
        confined: Mask = self.doors[:, ~doors].sum(axis=1)[self.group] == 0
        return confined

    def _reason(
        self, visits: Integers, doors: Mask, span: tuple[int, int], need: str, supply: str
    ) -> Reason:
        problem, leeway, indices = self.problem, self.leeway, np.flatnonzero(doors).tolist()
        when = f"{clock_span(problem, *map(int, span))}, " if problem.timed else ""
        message = (
            f"{when}{counted(len(visits), problem.visit_noun)} "
            f"({listed(leeway.visit_ids(visits))}) {need}"
            f"{', counting buffers' if leeway.lead[visits].any() else ''}, but can use only "
            f"{counted(len(indices), problem.door_noun)} ({listed(leeway.door_ids(indices))})"
            f"{supply}"
        )
        return leeway.blame("crowd", visits.tolist(), indices, message)
