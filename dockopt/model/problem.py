"""Everything that is to be planned, checked as a whole."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from typing import Any

import numpy as np
from attrs import cmp_using, field, frozen
from numpy.typing import NDArray

from dockopt.model import arrays, limits, values
from dockopt.model.changeover import Changeover, Gaps, changeovers, gaps_of
from dockopt.model.clock import Clock
from dockopt.model.cost import Cost, same_data
from dockopt.model.door import Door
from dockopt.model.errors import InputError, listed, shown, unknown, within
from dockopt.model.resource import Resource
from dockopt.model.settings import Search
from dockopt.model.ties import Blocking, Precedence
from dockopt.model.visit import Visit


@frozen(repr=False)
class Problem:
    """Doors, the visits that need them, and what a plan costs.

    At one door, the next start is at least the last end plus `buffer`, or plus a changeover.
    `travel_times` holds door-to-door matrices by name, for precedences. Unless its start is pinned,
    a visit starts on a multiple of `start_step`, and not before `now`.

    `clock` turns times into dates, `domain` names the pack that built the problem, and
    the two nouns are the user's words, such as "flight" and "gate". `attributes` are free values
    for plugins to read, and `search` holds defaults for `solve`. A problem is not `timed` if its
    times stand for something else, such as how full a door is.
    """

    doors: Sequence[Door]
    visits: Sequence[Visit]
    costs: Sequence[Cost] = ()
    name: str = field(default="", kw_only=True)
    buffer: int = field(default=0, kw_only=True)
    blockings: Sequence[Blocking] = field(default=(), kw_only=True)
    precedences: Sequence[Precedence] = field(default=(), kw_only=True)
    travel_times: Mapping[str, Any] = field(
        factory=dict, eq=cmp_using(same_data), hash=False, kw_only=True
    )
    changeovers: Sequence[Changeover] = field(default=(), kw_only=True)
    resources: Sequence[Resource] = field(default=(), kw_only=True)
    start_step: int = field(default=1, kw_only=True)
    now: int | None = field(default=None, kw_only=True)
    clock: Clock | None = field(default=None, kw_only=True)
    timed: bool = field(default=True, kw_only=True)
    domain: str | None = field(default=None, kw_only=True)
    visit_noun: str = field(default="visit", kw_only=True)
    door_noun: str = field(default="door", kw_only=True)
    attributes: Mapping[str, Any] = field(factory=dict, hash=False, kw_only=True)
    search: Search = field(factory=Search, kw_only=True)

    def __attrs_post_init__(self) -> None:
        self._settle_fields()
        _refuse_repeats("door", (door.id for door in self.doors))
        _refuse_repeats("visit", (visit.id for visit in self.visits))
        self._check_visits()
        self._check_blockings()
        self._check_precedences()
        self._check_changeovers()
        self._check_resources()

    def __repr__(self) -> str:
        return f"<Problem {self.name!r}: {len(self.visits)} visits, {len(self.doors)} doors>"

    def visit_index(self, visit_id: str) -> int:
        """Where a visit stands in `visits`, and so in every vector and matrix."""
        return _index("visit", visit_id, self._visit_indices)

    def door_index(self, door_id: str) -> int:
        """Where a door stands in `doors`, and so in every vector and matrix."""
        return _index("door", door_id, self._door_indices)

    def start_range(self, visit: Visit) -> tuple[int, int]:
        """The first and last start that the window, a pin, `now` and the step leave, if any."""
        if visit.pinned_start is not None:
            return visit.pinned_start, visit.pinned_start
        first = visit.earliest_start if self.now is None else max(visit.earliest_start, self.now)
        last = visit.latest_start
        return first + -first % self.start_step, last - last % self.start_step

    def duration_at(self, visit: int, door: int) -> int:
        """How long a visit holds a door, both given by index."""
        return int(self.door_durations.item(visit, door))

    def time_text(self, time: int) -> str:
        """A time as the user writes it: a number, or a date and time if there is a clock."""
        return str(time) if self.clock is None else self.clock.text(time)

    @cached_property
    def allowed(self) -> NDArray[np.bool_]:
        """Visits by doors: whether the visit's list of doors, its pin and its duration allow it."""
        allowed = np.ones((len(self.visits), len(self.doors)), np.bool_)
        first_with: dict[tuple[str, ...], int] = {}
        for index, visit in enumerate(self.visits):
            doors = visit.doors if visit.pinned_door is None else (visit.pinned_door,)
            if doors is None:
                continue
            twin = first_with.setdefault(tuple(doors), index)
            if twin == index:
                allowed[index] = False
                allowed[index, [self._door_indices[door] for door in doors]] = True
            else:
                allowed[index] = allowed[twin]
        for index, visit in enumerate(self.visits):
            if visit.durations:
                first = visit.earliest_start if visit.pinned_start is None else visit.pinned_start
                allowed[index] &= self.door_durations[index] <= visit.latest_end - first
        allowed.flags.writeable = False
        return allowed

    @cached_property
    def durations(self) -> arrays.Integers:
        """Each visit's usual duration, in the order of `visits`."""
        return arrays.indices([visit.duration for visit in self.visits], "durations")

    @cached_property
    def door_durations(self) -> arrays.Integers:
        """Visits by doors: how long the visit holds the door."""
        durations = np.broadcast_to(self.durations[:, None], (len(self.visits), len(self.doors)))
        if any(visit.durations for visit in self.visits):
            durations = durations.copy()
            for row, visit in zip(durations, self.visits, strict=True):
                row[[*map(self.door_index, visit.durations)]] = [*visit.durations.values()]
            durations.flags.writeable = False
        return durations

    @cached_property
    def gaps(self) -> Gaps:
        """The buffer and the changeovers as one table."""
        kinds, doors = [visit.kind for visit in self.visits], [door.id for door in self.doors]
        return gaps_of(self.changeovers, self.buffer, kinds, doors)

    @cached_property
    def horizon(self) -> tuple[int, int]:
        """From the first window's opening to the last one's close."""
        return (
            min((visit.earliest_start for visit in self.visits), default=0),
            max((visit.latest_end for visit in self.visits), default=0),
        )

    @cached_property
    def _visit_indices(self) -> dict[str, int]:
        return {visit.id: index for index, visit in enumerate(self.visits)}

    @cached_property
    def _door_indices(self) -> dict[str, int]:
        return {door.id: index for index, door in enumerate(self.doors)}

    def _settle_fields(self) -> None:
        for name, kind, limit in (
            ("doors", Door, limits.MAX_DOORS),
            ("visits", Visit, limits.MAX_VISITS),
            ("costs", Cost, limits.MAX_RULES),
            ("blockings", Blocking, limits.MAX_RULES),
            ("precedences", Precedence, limits.MAX_RULES),
            ("resources", Resource, limits.MAX_RULES),
        ):
            values.settle(self, name, values.instances, kind)
            limits.check_count(name, len(getattr(self, name)), limit)
        values.settle(self, "name", values.text)
        values.settle(self, "buffer", values.whole, 0)
        values.settle(self, "travel_times", _travel_times, len(self.doors))
        values.settle(self, "changeovers", changeovers)
        values.settle(self, "start_step", values.whole, 1)
        values.settle_optional(self, "now", values.whole)
        values.settle_optional(self, "clock", values.instance, Clock)
        values.settle(self, "timed", values.flag)
        values.settle_optional(self, "domain", values.label)
        values.settle(self, "visit_noun", values.label)
        values.settle(self, "door_noun", values.label)
        values.settle(self, "attributes", values.free_values)
        values.settle(self, "search", values.instance, Search)

    def _check_visits(self) -> None:
        for visit in self.visits:
            with within(f"visit {shown(visit.id)}"):
                _refuse_unknown("door", visit.doors or (), self._door_indices)
                if visit.durations:
                    with within("durations"):
                        _refuse_unknown("door", [*visit.durations], self._door_indices)
                if visit.pinned_door is not None:
                    self.door_index(visit.pinned_door)
                if visit.continues is not None:
                    self.visit_index(visit.continues)
                if self.clock is not None:
                    self.clock.moment(visit.earliest_start)
                    self.clock.moment(visit.latest_end)

    def _check_blockings(self) -> None:
        for rule in self.blockings:
            with within(str(rule)):
                for door in (rule.door, rule.other_door):
                    if self.doors[self.door_index(door)].unlimited:
                        raise InputError(f"{shown(door)} is unlimited; block only ordinary doors")
                for visits in (rule.visits, rule.other_visits):
                    _refuse_unknown("visit", visits or (), self._visit_indices)

    def _check_precedences(self) -> None:
        order: TopologicalSorter[str] = TopologicalSorter()
        for rule in self.precedences:
            with within(str(rule)):
                _refuse_unknown("visit", (rule.before, rule.after), self._visit_indices)
                if rule.travel is not None and rule.travel not in self.travel_times:
                    raise unknown("travel_times matrix", rule.travel, self.travel_times)
            order.add(rule.after, rule.before)
        try:
            order.prepare()
        except CycleError as error:
            cycle = listed(map(shown, error.args[1]))
            raise InputError(f"the precedences form a cycle ({cycle}); remove one") from None

    def _check_changeovers(self) -> None:
        for index, rule in enumerate(self.changeovers):
            if rule.doors:
                with within(f"changeovers[{index}]"):
                    _refuse_unknown("door", rule.doors, self._door_indices)

    def _check_resources(self) -> None:
        _refuse_repeats("resource", (resource.id for resource in self.resources))
        limits.check_count("uses", sum(len(r.uses) for r in self.resources), limits.MAX_RULES)
        for resource in self.resources:
            with within(str(resource)):
                _refuse_unknown("door", resource.doors or (), self._door_indices)
                for index, use in enumerate(resource.uses):
                    with within(f"uses[{index}]"):
                        self.visit_index(use.visit)
                        _refuse_unknown("door", use.doors or (), self._door_indices)


def _index(kind: str, name: str, indices: Mapping[str, int]) -> int:
    if not isinstance(name, str) or name not in indices:
        raise unknown(kind, values.text(name, f"a {kind}'s id"), indices)
    return indices[name]


def _refuse_unknown(kind: str, names: Sequence[str], indices: Mapping[str, int]) -> None:
    if not all(map(indices.__contains__, names)):
        raise unknown(kind, next(name for name in names if name not in indices), indices)


def _refuse_repeats(kind: str, ids: Iterable[str]) -> None:
    for name, count in Counter(ids).items():
        if count > 1:
            raise InputError(f"{kind} id {shown(name)} is used {count} times; make each unique")


def _travel_times(value: Any, name: str, door_count: int) -> values.FrozenDict:
    matrices = {}
    for key, rows in values.mapping(value, name).items():
        place = f"{name}.{key}"
        times = arrays.matrix(rows, place)
        arrays.check_shape(times, place, (door_count, "door"), (door_count, "door"))
        wrong = (times < 0) | (times > limits.MAX_TIME) | (times % 1 != 0)
        arrays.refuse_where(wrong, times, place, f"a whole number from 0 to {limits.MAX_TIME:g}")
        matrices[key] = times.astype(np.int64)
        matrices[key].flags.writeable = False
    return values.FrozenDict(matrices)
