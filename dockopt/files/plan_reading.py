"""A plan from a table: one that dockopt wrote, a planner's own, or another system's."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from dockopt.files.csv_text import unescaped
from dockopt.files.plan_columns import nouns_of
from dockopt.files.plan_record import Record
from dockopt.files.plan_rows import PlanRows
from dockopt.model.errors import InputError
from dockopt.model.plan import Assignment, Plan
from dockopt.model.problem import Problem
from dockopt.output.notices import held_warnings
from dockopt.scenario.names import attribute_name
from dockopt.scenario.sheets.column import Column, Kind
from dockopt.scenario.sheets.reader import Reader
from dockopt.scenario.times.timeline import Timeline

SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")

_HOW_TO_SET = (
    "a plan's columns are set with --column NAME=HEADER; for these and any other settings, give "
    'a .toml file in place of the plan, with file = "..." and the settings'
)


def read_plan_table(
    settings: Mapping[str, Any], folder: Path, problem: Problem | None, *, outdated: bool = False
) -> Plan:
    """Only the visit and its door are needed: with no start, a visit starts as early as it may.

    An `outdated` plan may name visits and doors that have since gone.
    """
    reader = partial(_reader, folder, problem, _copied_columns(settings, folder))
    if (plan := _without_doubt(reader, settings, problem, outdated)) is not None:
        return plan
    order = _date_order(settings, problem, reader)
    bad: dict[str, dict[int, str]] = {}
    if settings.get("bad_rows") == "skip":  # A first reading finds them.
        with held_warnings(), suppress(InputError):
            _plan(reader(order, bad), settings, problem, outdated)
    try:
        return _plan(reader(order, bad), settings, problem, outdated)
    except InputError as error:
        if len(settings) == 1 and any(word in str(error) for word in ("columns.", " set ")):
            raise InputError(*error.messages, _HOW_TO_SET) from None
        raise


def _without_doubt(
    reader: Callable[..., Reader],
    settings: Mapping[str, Any],
    problem: Problem | None,
    outdated: bool,
) -> Plan | None:
    """One reading does if it finds no error, no warning and no start off the problem's days."""
    if problem is None or problem.clock is None or "date_order" in settings:
        return None
    first, last = problem.horizon
    with held_warnings() as warnings, suppress(InputError):
        plan = _plan(reader(problem.clock.date_order, {}), settings, problem, outdated)
        starts = (row.start for row in plan.assignments if row.start is not None)
        if not warnings and all(first <= start <= last for start in starts):
            return plan
    return None


def _plan(
    reader: Reader, settings: Mapping[str, Any], problem: Problem | None, outdated: bool
) -> Plan:
    columns = _columns(problem)
    table, visit, door = reader.table("plan", settings, columns), columns[0].name, columns[1].name
    if table.columns and door not in table.columns:
        mend = f'add it, or name yours with columns.{door} = "..."'
        raise InputError(f"{table.place}: there is no column {door!r}; {mend}")
    is_text = str(settings.get("file")).lower().endswith((".csv", ".tsv"))
    rows = None if problem is None else PlanRows(problem, reader.timeline, outdated)
    assignments = []
    for row in table:
        name, place = row[visit], row[door]
        if is_text:
            name, place = unescaped(name), place and unescaped(place)
        with row.checking():
            if rows is not None:
                rows.add(row, name, place)
            else:
                times = (row["start"], row["end"]) if place else ()
                assignments.append(Assignment(name, place, *times))
    reader.faults.raise_all()
    return Plan(assignments if rows is None else rows.assignments())


def _columns(problem: Problem | None) -> list[Column]:
    visit, door = nouns_of(problem)
    kind: Kind = "whole" if problem is None or problem.clock is None else "time"
    return [
        Column(visit, aliases=("visit", "id")),
        Column(door, default=None, aliases=("door", "stand")),
        Column("start", kind, default=None, least=None),
        Column("end", kind, default=None, least=None, after="start"),
    ]


def _copied_columns(settings: Mapping[str, Any], folder: Path) -> set[str]:
    """Those that a workbook of ours shows from the input. They say nothing of the plan."""
    if settings.keys() != {"file"}:
        return set()
    return set(map(attribute_name, Record.read(folder / str(settings["file"])).titles))


def _reader(
    folder: Path,
    problem: Problem | None,
    copied: set[str],
    order: str | None,
    bad: dict[str, dict[int, str]],
) -> Reader:
    clock = None if problem is None else problem.clock
    day = None if clock is None else clock.origin.date()
    timeline = Timeline(day=day, clock=clock, date_order=order)
    mentioned = {"date", "delay", "share of door"}
    return Reader(folder, timeline, mentioned=mentioned, ignored=copied, bad=bad)


def _date_order(
    settings: Mapping[str, Any], problem: Problem | None, reader: Callable[..., Reader]
) -> str | None:
    """The scenario's, unless only another brings the dates among the problem's days.

    A spreadsheet saves our dates in an order of its own.
    """
    if problem is None or problem.clock is None or "date_order" in settings:
        return None
    first, last = problem.horizon
    misfits = {}
    for order in dict.fromkeys([problem.clock.date_order, "dmy", "mdy"]):
        with held_warnings():
            table = reader(order, {}).table("plan", settings, _columns(problem))
        starts = (row["start"] for row in table if row["start"] is not None and not row.undated)
        misfits[order] = len(table.faulty), sum(max(first - at, at - last, 0) for at in starts)
        if order == problem.clock.date_order and misfits[order] == (0, 0):
            break
    return min(misfits, key=misfits.__getitem__)
