"""What a spreadsheet shows of each visit: its place in the plan, and the input's own columns."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from dockopt.model import values
from dockopt.model.plan import Assignment, Plan
from dockopt.model.problem import Problem
from dockopt.model.schedule import Schedule
from dockopt.model.standing import shares_of_doors
from dockopt.model.times import end_of
from dockopt.model.visit import Visit
from dockopt.scenario.attributes import time_attributes
from dockopt.scenario.names import heading
from dockopt.scenario.sheets import cells

# The headings that a plan's reader takes for the plan's own, or for the date of its times.
_RESERVED = re.compile(
    "visit|id|door|stand|delay|shareofdoor|(dateof)?(start|end)?(time|date|day|month|year)?"
)


class Columns(NamedTuple):
    """Further columns of a plan's table, with their cells by visit."""

    titles: Sequence[Any] = ()
    by_visit: Mapping[str, Sequence[Any]] = values.FrozenDict()

    def of(self, visit: str) -> Sequence[Any]:
        return self.by_visit.get(visit) or [None] * len(self.titles)

    def beside(self, others: "Columns") -> "Columns":
        visits = {*self.by_visit, *others.by_visit}
        both = {visit: [*self.of(visit), *others.of(visit)] for visit in visits}
        return Columns([*self.titles, *others.titles], both)


def nouns_of(problem: Problem | None) -> tuple[str, str]:
    return ("visit", "door") if problem is None else (problem.visit_noun, problem.door_noun)


def plan_table(plan: Plan, problem: Problem | None) -> list[list[Any]]:
    """The header, and then a row for each assignment."""
    if problem is None or problem.timed:
        header = [*nouns_of(problem), "start", "end", "delay"]
        return [header, *(_row(row, problem) for row in plan.assignments)]
    return [[*nouns_of(problem), "share of door"], *_standing_rows(plan, problem)]


def input_columns(problem: Problem) -> Columns:
    """The visits' attributes, under titles that cannot be taken for the plan's own."""
    timed = time_attributes(problem)
    found = {visit.id: dict(_cells(problem, visit, timed)) for visit in problem.visits}
    names = list(dict.fromkeys(name for row in found.values() for name in row))
    nouns = set(map(heading, nouns_of(problem)))
    titles = [
        name.replace("_", " ") + " (input)" * bool(key in nouns or _RESERVED.fullmatch(key))
        for name, key in zip(names, map(heading, names), strict=True)
    ]
    return Columns(titles, {visit: list(map(row.get, names)) for visit, row in found.items()})


def time_cell(at: int | None, problem: Problem | None) -> int | datetime | None:
    """Local time, with its offset only in the hour that the clocks repeat."""
    if at is None or problem is None or problem.clock is None:
        return at
    moment = problem.clock.moment(at)
    repeated = moment.replace(fold=0).utcoffset() != moment.replace(fold=1).utcoffset()
    return moment if repeated else moment.replace(tzinfo=None)


def _standing_rows(plan: Plan, problem: Problem) -> Iterator[list[Any]]:
    shares = shares_of_doors(problem, Schedule.from_assignments(problem, plan.assignments))
    for row in plan.assignments:
        yield [row.visit, row.door, round(float(shares[problem.visit_index(row.visit)]), 4) or None]


def _row(row: Assignment, problem: Problem | None) -> list[Any]:
    if problem is None or row.start is None:
        return [row.visit, row.door, row.start, row.end, None]
    visit = problem.visits[problem.visit_index(row.visit)]
    delay: float = row.start - visit.earliest_start
    if problem.clock is not None:
        delay = delay * problem.clock.unit / 60
    times = time_cell(row.start, problem), time_cell(end_of(problem, row), problem)
    return [row.visit, row.door, *times, delay if delay % 1 else int(delay)]


def _cells(problem: Problem, visit: Visit, timed: set[str]) -> Iterable[tuple[str, Any]]:
    for name, value in visit.attributes.items():
        if name in timed and values.is_number(value):
            yield name, time_cell(round(value), problem)
        elif isinstance(value, int | float):
            yield name, value
        elif (text := cells.text(value)) and (name, text) != (problem.visit_noun, visit.part_of):
            yield name, value if isinstance(value, str) else text
