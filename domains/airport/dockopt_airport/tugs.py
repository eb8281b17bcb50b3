"""The rule that each tow needs a tug.

Whether there is a tow depends on two doors, and a resource's use knows only one. So the rule is
priced in Python, and only for the spells in which tugs could run short.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from attrs import evolve, field, frozen
from numpy.typing import NDArray

from dockopt import Cost, Problem, Resource, Use
from dockopt.plugin import NO_DOOR, Custom, Hard, Schedule, listed, positive
from dockopt.tables import Names

MODEL = "tow_tugs"


class _Tow(NamedTuple):
    begin: int
    source: int
    target: int


def with_tugs(problem: Problem, tugs: int | str, minutes: int) -> Problem:
    """The tows that every plan has are also a resource's uses, so that a shortage is proven."""
    own, uses = _resource(problem, tugs), []
    for begin, source, target in _tows(problem, minutes):
        if not (problem.allowed[source] & problem.allowed[target]).any():
            since = begin - problem.visits[target].earliest_start
            offsets = since, since + minutes
            uses.append(Use(problem.visits[target].id, during="start", offsets=offsets))
    certain = [evolve(own, id=f"{own.id} for compulsory tows", uses=uses)] if uses else []
    rule = Cost(MODEL, name="tows", tugs=tugs, minutes=minutes)
    return evolve(problem, costs=[*problem.costs, rule], resources=[*problem.resources, *certain])


@frozen(kw_only=True)
class TowTugs:
    """A rule: each change of door within a stay takes a tug."""

    tugs: int | str = field(metadata={"help": "how many there are, or the name of their resource"})
    minutes: int = field(validator=positive, metadata={"help": "the time that a tow takes"})

    def terms(self, problem: Problem) -> Iterator[Hard]:
        for spell in self.spells(problem):
            if spell.could_run_short():
                yield Hard(Custom(spell.lack), spell.message())

    def spells(self, problem: Problem) -> Iterator["Spell"]:
        """The tows that there may be, in runs that overlap."""
        tugs = _resource(problem, self.tugs)
        users = (problem.visits[problem.visit_index(use.visit)] for use in tugs.uses)
        spans = [
            (visit.earliest_start + use.offsets[0], visit.latest_end + use.offsets[1])
            for use, visit in zip(tugs.uses, users, strict=True)
        ]
        opens, closes = np.array(spans).reshape(-1, 2).T
        tows = sorted(_tows(problem, self.minutes))
        cuts = np.flatnonzero(np.diff([tow.begin for tow in tows]) >= self.minutes) + 1
        for first, last in zip([0, *cuts], [*cuts, len(tows)], strict=True) if tows else ():
            times = np.arange(tows[first].begin, tows[last - 1].begin + self.minutes)
            near = np.flatnonzero((opens <= times[-1]) & (times[0] < closes)).tolist()
            yield Spell(problem, tugs, near, tows[first:last], times, self.minutes)


def _resource(problem: Problem, tugs: int | str) -> Resource:
    if not isinstance(tugs, str):
        return Resource("tugs", tugs)
    found: Resource = Names({one.id: one for one in problem.resources}, "resource").find(tugs)
    return found


def _tows(problem: Problem, minutes: int) -> Iterator[_Tow]:
    """A tow's time is part of the arrival before it, or of the departure after it."""
    for index, visit in enumerate(problem.visits):
        if visit.continues is not None:
            begin = visit.earliest_start - minutes * (visit.attributes.get("part") == "parking")
            yield _Tow(begin, problem.visit_index(visit.continues), index)


class Spell:
    """Minute by minute, the tugs that there are, and who may need them."""

    def __init__(
        self,
        problem: Problem,
        tugs: Resource,
        uses: Sequence[int],
        tows: Sequence[_Tow],
        times: NDArray[np.int64],
        minutes: int,
    ) -> None:
        self._problem, self._tugs, self._times = problem, tugs, times
        self._uses = [(problem.visit_index(tugs.uses[at].visit), tugs.uses[at]) for at in uses]
        begins, self._sources, self._targets = np.array(tows).T
        self._towing = (begins[:, None] <= times) & (times < begins[:, None] + minutes)
        changes = np.array([(-np.inf, tugs.capacity), *tugs.capacity_changes])
        self._capacity = changes[np.searchsorted(changes[:, 0], times, "right") - 1, 1]

    def could_run_short(self) -> bool:
        most = self._towing.sum(axis=0) + sum(use.amount for _, use in self._uses)
        return bool((most > self._capacity).any())

    def lack(self, schedule: Schedule) -> float:
        """In minutes of one tug."""
        return float((self.in_use(schedule) - self._capacity).clip(0).sum())

    def in_use(self, schedule: Schedule) -> NDArray[np.float64]:
        """By tows and by the resource's own uses, while there is a tow."""
        here, there = schedule.door[self._sources], schedule.door[self._targets]
        tows = self._towing[(here != there) & (here != NO_DOOR) & (there != NO_DOOR)].sum(axis=0)
        used = tows.astype(np.float64)
        for visit, use in self._uses if tows.any() else ():
            door, start = schedule.door[visit], schedule.start[visit] - self._times[0]
            if door != NO_DOOR and self._tugs.counts(use, self._problem.doors[door].id):
                begin, end = use.span(self._problem.duration_at(visit, door))
                used[max(start + begin, 0) : max(start + end, 0)] += use.amount
        return np.asarray(used * (tows > 0))

    def message(self) -> str:
        visits = (self._problem.visits[index] for index in self._targets)
        stays = listed(dict.fromkeys(visit.part_of or visit.id for visit in visits), 6)
        first, last = map(self._problem.time_text, (self._times[0], self._times[-1] + 1))
        return f"{self._tugs.id}: too few for the tows from {first} to {last} (among {stays})"
