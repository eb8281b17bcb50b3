"""What a Gantt chart holds, whoever draws it: lanes, kinds of bar, and shaded spans."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dockopt.model.times import clock_span, end_of
from dockopt.report import style
from dockopt.report.view import DrawnVisit, View

COLOURS = {
    "On time": style.BLUE,
    "Assigned": style.BLUE,
    "Starts late": style.AMBER,
    "New times": style.GREEN,
    "Pinned": style.NAVY,
    "Started": style.MUTED,
    "Moved": style.VIOLET,
    "Unassigned": "#f0c4a8",
    "Cancelled": "#d5dbe3",
    "Breaks a rule": style.RED,
}


class Lanes(NamedTuple):
    """A door has one lane, or as many as keep its visits from hiding each other."""

    of_door: dict[str | None, int]
    of_stay: dict[int, int]


class Shade(NamedTuple):
    door: str
    start: int
    end: int
    text: str


def lanes(view: View) -> Lanes:
    at_door = defaultdict(list)
    for stay in sorted(view.stays, key=lambda stay: stay.start):
        at_door[stay.door].append(stay)
    found = Lanes({door.id: 1 for door in view.problem.doors}, {})
    for door, stays in at_door.items():
        packed = _packed(stays)
        found.of_stay.update(packed)
        found.of_door[door] = 1 + max(packed.values())
    return found


def kind(view: View, stay: DrawnVisit) -> str:
    """The first of `COLOURS` that applies."""
    applies = {
        "Breaks a rule": bool(stay.faults) and not view.is_blank,
        "Cancelled": stay.cancelled,
        "Unassigned": stay.door is None,
        "Moved": stay.before is not None,
        "Started": view.has_started(stay),
        "Pinned": bool(view.pins_of(stay)),
        "New times": stay.visit.id in view.delays,
        "Starts late": stay.waited > 0,
        "On time": view.problem.timed,
    }
    return next((name for name, holds in applies.items() if holds), "Assigned")


def closures(view: View) -> Iterator[Shade]:
    problem, (begin, end) = view.problem, view.span
    for door in problem.doors:
        for closes, reopens in door.closures:
            shown = max(closes, 2 * begin - end), min(reopens, 2 * end - begin)
            if shown[0] < shown[1]:
                when = clock_span(problem, closes, reopens) if shown == (closes, reopens) else ""
                state = f"closed {when}" if problem.timed else "full from here"
                yield Shade(door.id, *shown, f"{door.id} is {state}")


def blocked(view: View, to_all: bool) -> Iterator[Shade]:
    """Where a visit at another door bars a door: to every visit, or else only to some."""
    at_door = defaultdict(list)
    for stay in view.stays if view.problem.timed else ():
        at_door[stay.door].append(stay)
    for rule in view.problem.blockings:
        sides = (rule.door, rule.visits), (rule.other_door, rule.other_visits)
        for (door, blockers), (other_door, barred) in (sides, sides[::-1]):
            if (barred is None) == to_all:
                whom = "" if to_all else f" for some {view.problem.visit_noun}s"
                for stay in _among(at_door[door], blockers):
                    text = f"{other_door} is blocked{whom} by {stay.visit.id} at {door}"
                    yield Shade(other_door, stay.start - rule.buffer, stay.end + rule.buffer, text)


def earlier_places(view: View) -> Iterator[Shade]:
    doors = {door.id for door in view.problem.doors}
    for stay in view.stays if view.problem.timed else ():
        if (was := stay.before) and was.start is not None and was.door and was.door in doors:
            yield Shade(was.door, was.start, end_of(view.problem, was), f"{was.visit} was here")


def _among(stays: list[DrawnVisit], names: Sequence[str] | None) -> list[DrawnVisit]:
    wanted = None if names is None else set(names)
    return [stay for stay in stays if wanted is None or stay.visit.id in wanted]


def _packed(stays: list[DrawnVisit]) -> dict[int, int]:
    busy: list[tuple[int, int]] = []
    free: list[int] = []
    found = {}
    for stay in stays:
        while busy and busy[0][0] <= stay.start:
            heapq.heappush(free, heapq.heappop(busy)[1])
        found[stay.number] = heapq.heappop(free) if free else len(busy)
        heapq.heappush(busy, (stay.end, found[stay.number]))
    return found
