"""The edits that a page may ask for. Each checks itself, and becomes one step of the work."""

from typing import Any, Protocol

from attrs import frozen

from dockopt.analysis.changes import whereabouts
from dockopt.board.situation import Situation
from dockopt.board.work import Step
from dockopt.model.errors import InputError
from dockopt.model.evaluation import evaluate_plan
from dockopt.model.plan import Assignment
from dockopt.model.problem import Problem
from dockopt.model.times import clock_span, clock_time
from dockopt.model.visit import Visit
from dockopt.output.numbers import length_of_time
from dockopt.scenario.times.typed import read_time

Time = int | str  # In the problem's units, or as a planner types it.

_LEAST_REACH = 7 * 24 * 60


class Edit(Protocol):
    def step(self, at: Situation) -> Step: ...


@frozen
class Move:
    """With no door it goes to the tray, and with no start it keeps the one that it has."""

    visit: str
    door: str | None
    start: Time | None = None

    def step(self, at: Situation) -> Step:
        visit = _running(at, self.visit)
        if self.door is None:
            gone = {visit.id: None}
            return Step(f"Unassign {visit.id}", {"places": gone, "pins": gone})
        at.day.door_index(self.door)
        start = at.view.stays[at.day.visit_index(visit.id)].start
        if self.start is not None:
            start = _time(at.day, self.start, (start, start))
        row = Assignment(visit.id, self.door, start)
        return Step(f"Move {visit.id} to {whereabouts(at.day, row)}", {"places": at.places([row])})


@frozen
class Swap:
    """They trade doors. They trade starts too at one door, or if that makes the better plan."""

    visit: str
    other: str

    def step(self, at: Situation) -> Step:
        if self.visit == self.other:
            raise InputError(f"a swap needs two different {at.day.visit_noun}s")
        stays = at.view.stays
        one, other = (
            stays[at.day.visit_index(_running(at, name).id)] for name in (self.visit, self.other)
        )
        one, other = sorted((one, other), key=lambda stay: stay.start)
        starts = [(one.start, other.start), (other.start, one.start)]
        if one.door == other.door:
            starts = [(other.end - (one.end - one.start), one.start)]
        steps = [
            self._step(at, (one.visit.id, other.door, first), (other.visit.id, one.door, second))
            for first, second in starts
        ]
        return min(steps, key=lambda step: _merit(at.with_work(at.work.after(step))))

    def _step(self, at: Situation, *places: tuple[str, str | None, int]) -> Step:
        rows = [Assignment(name, door, start if door else None) for name, door, start in places]
        patch = {"places": at.places(rows), "pins": {r.visit: None for r in rows if not r.door}}
        return Step(f"Swap {self.visit} and {self.other}", patch)


@frozen
class Pin:
    visit: str
    on: bool = True

    def step(self, at: Situation) -> Step:
        visit = _running(at, self.visit)
        if not self.on:
            given = at.given.visits[at.given.visit_index(visit.id)]
            released = (given.pinned_door, given.pinned_start) != (None, None) or None
            patch: Any = {"pins": {visit.id: None}, "released": {visit.id: released}}
            return Step(f"Unpin {visit.id}", patch)
        if at.plan[visit.id].door is None:
            raise InputError(f"{visit.id} has no {at.day.door_noun}; give it one first")
        at.pinned(visit)
        return Step(f"Pin {visit.id}", {"pins": {visit.id: True}})


@frozen
class Delay:
    """A whole stay comes `by` this much later than the input says: minutes, if there is a clock."""

    visit: str
    by: int

    def step(self, at: Situation) -> Step:
        day, name = _timed(at), _stay_name(at, self.visit)
        delay = self.by if day.clock is None else round(self.by * 60 / day.clock.unit)
        if abs(delay) > _reach(day):
            raise InputError(f"a delay of {self.by:,} is far beyond the plan's days; correct it")
        label = f"Delay {name} by {length_of_time(day, delay)}" if delay else f"Put {name} on time"
        return Step(label, {"delays": dict.fromkeys(_parts(at, self.visit), delay or None)})


@frozen
class Cancel:
    """A whole stay. It keeps its place, in case it is restored."""

    visit: str
    on: bool = True

    def step(self, at: Situation) -> Step:
        label = f"{'Cancel' if self.on else 'Restore'} {_stay_name(at, self.visit)}"
        return Step(label, {"cancelled": dict.fromkeys(_parts(at, self.visit), self.on or None)})


@frozen
class Close:
    """By default from now, or else from the beginning, until the end."""

    door: str
    start: Time | None = None
    end: Time | None = None

    def step(self, at: Situation) -> Step:
        day = at.day
        day.door_index(self.door)
        start, end = day.horizon if at.now is None else (at.now, day.horizon[1])
        if self.start is not None:
            start = _time(day, self.start, day.horizon)
        if self.end is not None:
            end = _time(day, self.end, (start + 1, max(start + 1, day.horizon[1])))
        if end <= start:
            raise InputError("the closure must end after it begins; correct it")
        spans = [*at.work["closures"].get(self.door, ()), [at.stamps.of(start), at.stamps.of(end)]]
        when = f" {clock_span(day, start, end)}" if day.timed else ""
        return Step(f"Close {self.door}{when}", {"closures": {self.door: spans}})


@frozen
class Reopen:
    """Lifts the closures that were made on the board."""

    door: str

    def step(self, at: Situation) -> Step:
        at.day.door_index(self.door)
        return Step(f"Reopen {self.door}", {"closures": {self.door: None}})


@frozen
class Now:
    time: Time | None

    def step(self, at: Situation) -> Step:
        if self.time is None:
            return Step("Clear the time", {"times": {"now": None}})
        now = _time(_timed(at), self.time, at.day.horizon)
        return Step(f"Set now to {clock_time(at.day, now)}", {"times": {"now": at.stamps.of(now)}})


EDITS: dict[str, type[Edit]] = {
    kind.__name__.lower(): kind for kind in (Move, Swap, Pin, Delay, Cancel, Close, Reopen, Now)
}


def _running(at: Situation, name: str) -> Visit:
    visit = at.day.visits[at.day.visit_index(name)]
    if name in at.work["cancelled"]:
        raise InputError(f"{name} is cancelled; restore it first")
    return visit


def _stay_name(at: Situation, name: str) -> str:
    return at.day.visits[at.day.visit_index(name)].part_of or name


def _parts(at: Situation, name: str) -> list[str]:
    stay = at.day.visits[at.day.visit_index(name)].part_of
    return [visit.id for visit in at.day.visits if visit.part_of == stay] if stay else [name]


def _timed(at: Situation) -> Problem:
    if not at.day.timed:
        raise InputError("this plan has no times")
    return at.day


def _reach(day: Problem) -> int:
    """How far outside the day a time may lie. Any further is a slip of the finger."""
    return max(day.horizon[1] - day.horizon[0], _LEAST_REACH)


def _time(day: Problem, typed: Time, near: tuple[int, int]) -> int:
    time = read_time(day, typed, near)
    if not day.horizon[0] - _reach(day) <= time <= day.horizon[1] + _reach(day):
        span = clock_span(day, *day.horizon)
        raise InputError(f"{typed} is far outside the plan, which runs {span}; correct it")
    return time


def _merit(at: Situation) -> tuple[int, float]:
    found = evaluate_plan(at.objective, at.plan)
    return len(found.violations), found.cost
