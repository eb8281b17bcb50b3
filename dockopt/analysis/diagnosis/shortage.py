"""Moments and spans in which the visits surely need more of a resource than there is."""

from collections.abc import Iterator

import numpy as np

from dockopt.analysis.diagnosis.leeway import Leeway, Reason
from dockopt.model.arrays import Floats, Integers
from dockopt.model.errors import listed
from dockopt.model.profile import profile, step_at
from dockopt.model.resource import Resource
from dockopt.model.rules.resources import Uses
from dockopt.model.times import clock_span
from dockopt.output.numbers import counted, length_of_time, rounded

_SPANS_TRIED = 12  # For each resource.
_ROUNDING = 1e-6


def shortages(leeway: Leeway) -> Iterator[Reason]:
    for resource in leeway.problem.resources:
        if leeway.out_of_time:
            return
        demand = _Demand(leeway, resource)
        while not leeway.out_of_time and (reason := demand.too_much_at_once()):
            yield reason
        for begin, end in demand.tight_spans():
            yield from demand.too_much_in(begin, end)


class _Demand:
    """By use: it lies between `opens` and `closes`, and lasts at least `length`.

    It has begun by `surely_from`, and has not ended before `surely_until`.
    """

    def __init__(self, leeway: Leeway, resource: Resource) -> None:
        self.leeway, self.problem, self.resource = leeway, leeway.problem, resource
        uses = Uses(self.problem, resource)
        self.visit, self.amount = uses.visit, uses.amount
        self._unavoidable = uses.unavoidable(leeway.fits) & (self.amount > 0)
        durations, fits = self.problem.door_durations, leeway.fits
        longest = durations.max(axis=1, where=fits, initial=0)
        shortest = np.minimum(durations.min(axis=1, where=fits, initial=2**60), longest)
        last_end = np.minimum(leeway.last + longest, [v.latest_end for v in self.problem.visits])
        last_start = np.minimum(leeway.last, last_end - shortest)
        self.opens, self.surely_until = uses.times(leeway.first, leeway.first + shortest)
        self.surely_from, self.closes = uses.times(last_start, last_end)
        self.length = self.surely_until - self.opens

    @property
    def certain(self) -> Integers:
        """The uses that every valid plan has, of the visits that no reason has blamed yet."""
        return np.flatnonzero(
            self._unavoidable & self.leeway.active[self.visit] & (self.length > 0)
        )

    def too_much_at_once(self) -> Reason | None:
        uses, changes = self.certain, self.resource.capacity_changes
        begins, ends = self.surely_from[uses], self.surely_until[uses]
        times, need = profile(begins, ends, self.amount[uses], changes)
        capacity = self._capacity(times[:-1])
        if (need - capacity).max(initial=0) <= _ROUNDING:
            return None
        worst = (need - capacity).argmax()
        begin, end = times[worst : worst + 2].tolist()
        told = (
            f"{rounded(need[worst])} of {self.resource.id} at once, "
            f"but the capacity is {rounded(capacity[worst])}"
        )
        return self._reason(uses[(begins <= begin) & (begin < ends)], begin, end, told)

    def tight_spans(self) -> list[tuple[int, int]]:
        """Those in which whole uses need most, beyond what there is."""
        uses, spans = self.certain, []
        uses = uses[np.argsort(self.closes[uses])]
        for begin in np.unique(self.opens[uses]).tolist():
            if self.leeway.out_of_time:
                break
            inside = uses[self.opens[uses] >= begin]
            ends = self.closes[inside]
            need = (self.amount[inside] * self.length[inside]).cumsum()
            lack = (need - self._supply(begin, ends)) / (ends - begin).clip(1)
            spans.append((-lack.max(), begin, int(ends[lack.argmax()])))
        return [(begin, end) for _, begin, end in sorted(spans)[:_SPANS_TRIED] if begin < end]

    def too_much_in(self, begin: int, end: int) -> Iterator[Reason]:
        """Each use counts for the least that it can overlap the span."""
        uses = self.certain
        overlap = np.minimum(self.surely_until[uses] - begin, end - self.surely_from[uses])
        overlap = overlap.clip(0, self.length[uses].clip(max=end - begin))
        need, supply = self.amount[uses] @ overlap, self._supply(begin, np.array([end]))[0]
        if need > supply * (1 + _ROUNDING) + _ROUNDING:
            needed, given = (length_of_time(self.problem, work) for work in (need, supply))
            told = f"{needed} of work from {self.resource.id}, which can give only {given}"
            yield self._reason(uses[overlap > 0], begin, end, told)

    def _capacity(self, times: Integers) -> Floats:
        return step_at(self.resource.capacity, self.resource.capacity_changes, times)

    def _supply(self, begin: int, ends: Integers) -> Floats:
        """Capacity times time, from `begin` to each of the rising `ends`."""
        changes = (time for time, _ in self.resource.capacity_changes if begin < time < ends[-1])
        times = np.array([begin, *changes, ends[-1]])
        totals = np.append(0, (self._capacity(times[:-1]) * np.diff(times)).cumsum())
        return np.asarray(np.interp(ends, times, totals))

    def _reason(self, uses: Integers, begin: int, end: int, need: str) -> Reason:
        visits = np.unique(self.visit[uses]).tolist()
        who = counted(len(visits), self.problem.visit_noun)
        message = (
            f"{clock_span(self.problem, begin, end)}, {who} "
            f"({listed(self.leeway.visit_ids(visits))}) need{'s' * (len(visits) == 1)} {need}"
        )
        return self.leeway.blame("resource", visits, (), message)
