"""A plan from a spreadsheet: one that dockopt wrote, or a planner's own."""

import re
from collections.abc import Iterator
from pathlib import Path

import attrs

from dockopt.files.csv_text import unescaped
from dockopt.model.errors import InputError
from dockopt.model.plan import Assignment, Plan
from dockopt.model.problem import Problem
from dockopt.model.times import end_of
from dockopt.model.visit import Visit
from dockopt.scenario.names import Names, visit_names
from dockopt.scenario.sheets.column import Column, Kind
from dockopt.scenario.sheets.reader import Reader
from dockopt.scenario.sheets.table import Row, Table
from dockopt.scenario.times.timeline import Timeline
from dockopt.scenario.times.typed import horizon

SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")

# A plan has no scenario around it, so a mend by a table's settings is no help.
_SETTING = re.compile(r", or (?:name yours with columns\.|set (?:last_row|time_format)).*")


def read_plan_table(path: Path, problem: Problem | None, *, outdated: bool = False) -> Plan:
    """Only the visit and its door are needed: with no start, a visit starts as early as it may.

    An `outdated` plan may name visits and doors that have since gone.
    """
    if not path.exists():
        raise InputError(f"{path}: there is no such file; check the path")
    reader, table = _read(path, problem)
    visit, door = (column.name for column in _columns(problem)[:2])
    if table.columns and door not in table.columns:
        reader.faults.add(f"{table.place}: there is no column {door!r}; add it")
    placer = None if problem is None else _Placer(problem, reader.timeline, outdated)
    assignments: list[Assignment] = []
    for row in table:
        name, place = _unescaped(row[visit], path), row[door] and _unescaped(row[door], path)
        with row.checking():
            if placer is not None:
                assignments += placer.assignments(row, name, place)
            else:
                times = (row["start"], row["end"]) if place else ()
                assignments.append(Assignment(name, place, *times))
    try:
        reader.faults.raise_all()
    except InputError as error:
        raise InputError(*(_SETTING.sub("", message) for message in error.messages)) from None
    return Plan(assignments)


def _timeline(problem: Problem | None) -> Timeline:
    if problem is None or problem.clock is None:
        return Timeline()
    return Timeline(day=problem.clock.origin.date(), clock=problem.clock)


def _read(path: Path, problem: Problem | None) -> tuple[Reader, Table]:
    """A spreadsheet saves our dates in its own order; the problem's days show which that is."""

    def attempt(order: str | None) -> tuple[Reader, Table]:
        reader = Reader(Path(), _timeline(problem))
        return reader, reader.table("plan", {"file": path, "date_order": order}, _columns(problem))

    def misfit(found: tuple[Reader, Table]) -> tuple[int, int]:
        starts = (row["start"] for row in found[1] if row["start"] is not None)
        return len(found[1].faulty), sum(abs(start - first) for start in starts)

    found = attempt(None)
    if problem is None or problem.clock is None or not found[1].faulty:
        return found
    first, _ = horizon(problem)
    return min(map(attempt, ("dmy", "mdy")), key=misfit)


def _columns(problem: Problem | None) -> list[Column]:
    visit, door = ("visit", "door") if problem is None else (problem.visit_noun, problem.door_noun)
    kind: Kind = "whole" if problem is None or problem.clock is None else "time"
    return [
        Column(visit, aliases=("visit", "id")),
        Column(door, default=None, aliases=("door", "stand")),
        Column("start", kind, default=None, least=None),
        Column("end", kind, default=None, least=None, after="start"),
    ]


def _unescaped(name: str, path: Path) -> str:
    return unescaped(name) if path.suffix.lower() in (".csv", ".tsv") else name


class _Placer:
    """Turns a row's names into the problem's. A stay in several parts may be named as a whole."""

    def __init__(self, problem: Problem, timeline: Timeline, outdated: bool) -> None:
        self._problem, self._timeline, self._outdated = problem, timeline, outdated
        self._visits = visit_names(problem)
        self._doors = Names([door.id for door in problem.doors], problem.door_noun)

    def assignments(self, row: Row, name: str, door: str | None) -> Iterator[Assignment]:
        visit_gone = self._outdated and self._visits.get(name) is None
        door_gone = self._outdated and self._doors.get(door) is None
        parts = [self._stand_in(name)] if visit_gone else self._visits.find(name)
        for visit in parts:
            if door is None:
                yield Assignment(visit.id)
                continue
            start, end = self._problem.start_range(visit)[0], None
            if row["start"] is not None and len(parts) == 1:
                start, end = self._times(row, visit)
            placed = Assignment(visit.id, door if door_gone else self._doors.find(door), start, end)
            if not (visit_gone or door_gone):
                placed = attrs.evolve(placed, end=end_of(self._problem, placed))
            yield placed

    def _stand_in(self, name: str) -> Visit:
        first, last = horizon(self._problem)
        return Visit(name, first, max(last, first + 1), 1)

    def _times(self, row: Row, visit: Visit) -> tuple[int, int | None]:
        """A start with no date is on whichever day brings it nearest to the visit's window."""
        window = visit.earliest_start, visit.latest_start
        days = self._timeline.days_to(row["start"], window) if "start" in row.undated else 0
        start = self._timeline.days_later(row["start"], days) if days else row["start"]
        late = days and "end" in row.undated
        return start, self._timeline.days_later(row["end"], days) if late else row["end"]
