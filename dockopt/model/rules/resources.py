"""The visits never use more of a resource than there is."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from dockopt.model.arrays import Floats, Integers
from dockopt.model.errors import listed
from dockopt.model.limits import ROUNDING
from dockopt.model.problem import Problem
from dockopt.model.profile import profile, step_at
from dockopt.model.resource import Resource
from dockopt.model.rules.rule import FOREVER, Breach, Obstacle, Rule
from dockopt.model.schedule import Schedule
from dockopt.model.times import clock_span

if TYPE_CHECKING:
    from dockopt.model.draft import Draft


class Uses:
    """One resource's uses, as arrays."""

    def __init__(self, problem: Problem, resource: Resource) -> None:
        self.resource, uses = resource, resource.uses
        self.visit = np.array([problem.visit_index(use.visit) for use in uses], np.int64)
        self.amount = np.array([use.amount for use in uses], np.float64)
        # Each end of a span is a time plus a share, 0 or 1, of its visit's length.
        spans = np.array([(use.span(0), use.span(1)) for use in uses], np.int64).reshape(-1, 2, 2)
        self._offsets, self._shares = spans[:, 0].T, (spans[:, 1] - spans[:, 0]).T
        examples = {use.doors: use for use in uses}
        rows = {doors: row for row, doors in enumerate(examples)}
        self._row = np.array([rows[use.doors] for use in uses], np.int64)
        self._counts = np.zeros((len(rows), len(problem.doors) + 1), np.bool_)  # And for NO_DOOR.
        for counts, use in zip(self._counts, examples.values(), strict=True):
            counts[:-1] = [resource.counts(use, door.id) for door in problem.doors]

    def spans(
        self, door: Integers, start: Integers, end: Integers
    ) -> tuple[Integers, Integers, Integers, Floats]:
        """The visit, begin, end and amount of each use that takes anything in this plan."""
        taken = self._counts[self._row, door[self.visit]] & (self.amount > 0)
        begins, ends = self.times(start, end)
        return self.visit[taken], begins[taken], ends[taken], self.amount[taken]

    def spans_of(
        self, visit: Integers, door: Integers, start: Integers, end: Integers
    ) -> tuple[Integers, Integers, Integers, Floats]:
        """The same for any list of stays, with a place in that list for each visit."""
        by_visit = np.argsort(visit, kind="stable")
        first, last = (visit[by_visit].searchsorted(self.visit, side) for side in ("left", "right"))
        use = np.repeat(np.arange(len(first)), last - first)
        stay = by_visit[np.arange(len(use)) + (last - (last - first).cumsum())[use]]
        lengths = (end - start)[stay]
        begins, ends = start[stay] + self._offsets[:, use] + self._shares[:, use] * lengths
        taken = self._counts[self._row[use], door[stay]] & (self.amount[use] > 0) & (begins < ends)
        return stay[taken], begins[taken], ends[taken], self.amount[use[taken]]

    def times(self, start: Integers, end: Integers) -> Integers:
        """Two rows: when each use begins and ends, if the visits have these times."""
        lengths = (end - start)[self.visit]
        return np.asarray(start[self.visit] + self._offsets + self._shares * lengths)

    def unavoidable(self, doors: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """By use, whether it counts at each of its visit's `doors`, which are visits by doors."""
        return np.asarray((self._counts[self._row, :-1] | ~doors[self.visit]).all(axis=1))

    def levels(
        self, schedule: Schedule, end: Integers, also_at: Sequence[int] = ()
    ) -> tuple[Integers, Floats, Floats]:
        """The moments at which anything changes, and the use and the capacity between each two."""
        changes = self.resource.capacity_changes
        spans = self.spans(schedule.door, schedule.start, end)[1:]
        times, used = profile(*spans, [*changes, *((time, 0) for time in also_at)])
        return times, used, step_at(self.resource.capacity, changes, times[:-1])

    def spare(self, begins: Integers, ends: Integers, amounts: Floats) -> tuple[Integers, Floats]:
        """Moments from long ago to for ever, and what these spans leave between each two."""
        changes = self.resource.capacity_changes
        times, used = profile(begins, ends, amounts, [(-FOREVER, 0), *changes, (FOREVER, 0)])
        return times, step_at(self.resource.capacity, changes, times[:-1]) - used


class Resources(Rule):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._all = [Uses(problem, resource) for resource in problem.resources]
        self._of_visit: dict[int, list[Uses]] = defaultdict(list)
        for uses in self._all:
            for visit in np.unique(uses.visit).tolist():
                self._of_visit[visit].append(uses)

    @staticmethod
    def applies(problem: Problem) -> bool:
        return bool(problem.resources)

    def breaches(self, schedule: Schedule, end: Integers) -> Iterator[Breach]:
        for uses in self._all:
            visit, begins, ends, amounts = uses.spans(schedule.door, schedule.start, end)
            times, spare = uses.spare(begins, ends, amounts)
            for step in np.flatnonzero(spare < -ROUNDING).tolist():
                span = times[step : step + 2].tolist()
                there = (begins <= span[0]) & (span[0] < ends)
                users = tuple(sorted(set(visit[there].tolist()), key=schedule.start.item))
                need = float(amounts[there].sum())
                words = partial(
                    self._overused, uses.resource, users, span, need, need + spare[step]
                )
                yield Breach("resource", users, words)

    def obstacles(
        self, draft: "Draft", visit: int, door: int, first: int, last: int
    ) -> Iterator[Obstacle]:
        for uses in self._of_visit.get(visit, ()):
            own = self._own_steps(uses, visit, door, draft.length(visit, door))
            if not own:
                continue
            others, begins, ends, amounts = uses.spans(*draft.arrays())
            times, spare = uses.spare(begins, ends, amounts)
            for since, until, amount in own:
                near = (times[1:] > first + since) & (times[:-1] < last + until)
                for step in np.flatnonzero(near & (spare < amount - ROUNDING)).tolist():
                    begin, end = times[step : step + 2].tolist()
                    users = tuple(set(others[(begins <= begin) & (begin < ends)].tolist()))
                    span = max(begin, first + since), min(end, last + until)
                    words = partial(self._short, uses.resource, span, amount, spare[step])
                    free = FOREVER if end == FOREVER else end - since
                    yield Obstacle(begin - until + 1, free, "resource", users, words)

    def reach(self, draft: "Draft") -> NDArray[np.bool_]:
        """Alone, one use always fits unless the capacity is ever below it."""
        exposed = np.zeros((len(self.problem.visits), 1), np.bool_)
        for uses in self._all:
            shared = len(uses.spans(*draft.arrays())[0]) or len(set(uses.visit)) < len(uses.visit)
            resource = uses.resource
            least = min([resource.capacity, *(amount for _, amount in resource.capacity_changes)])
            exposed[uses.visit[bool(shared) | (uses.amount > least)]] = True
        return exposed

    def _own_steps(
        self, uses: Uses, visit: int, door: int, length: int
    ) -> list[tuple[int, int, float]]:
        """From when until when after its start the visit itself takes how much."""
        own = (uses.resource.uses[index] for index in np.flatnonzero(uses.visit == visit).tolist())
        taken = [use for use in own if uses.resource.counts(use, self.door_name(door))]
        if not taken:
            return []
        begins, ends = np.array([use.span(length) for use in taken], np.int64).T
        times, amounts = profile(begins, ends, np.array([use.amount for use in taken], np.float64))
        return [
            (int(times[k]), int(times[k + 1]), float(amounts[k])) for k in np.flatnonzero(amounts)
        ]

    def _overused(
        self,
        resource: Resource,
        users: Sequence[int],
        span: Sequence[int],
        need: float,
        most: float,
    ) -> str:
        return (
            f"{resource.id}: {need:g} in use {clock_span(self.problem, *span)} "
            f"({listed(map(self.name, users), 6)}), but the capacity is {round(most, 9):g}"
        )

    def _short(self, resource: Resource, span: Sequence[int], need: float, spare: float) -> str:
        free = f"{max(spare, 0):g} free {clock_span(self.problem, *span)}"
        return f"it needs {need:g} of {resource.id}, with {free}"
