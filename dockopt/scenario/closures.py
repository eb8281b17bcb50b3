"""When doors are shut, and the spans of time that closures and shifts both have."""

from collections.abc import Sequence
from datetime import time
from typing import Any

from dockopt.model.errors import InputError
from dockopt.scenario.sheets.column import Column, DayOrTime
from dockopt.scenario.sheets.reader import Reader
from dockopt.scenario.sheets.table import Row, Table
from dockopt.scenario.times.timeline import Timeline

_MINUTES_A_DAY = 24 * 60
_MOST_DAYS = 400
_STARTS = ("start", "closes", "from date", "start date", "date", "day")
_ENDS = ("end", "until", "reopens", "to date", "end date")

SPAN_COLUMNS = (
    DayOrTime("from", "time", aliases=_STARTS),
    DayOrTime("to", "time", default=None, aliases=_ENDS, after="from"),
)


def closure_columns(ids: Sequence[str] | None, noun: str) -> list[Column]:
    choices = None if ids is None else [*ids, "*", "all"]
    return [
        Column(noun, "list", choices=choices, aliases=(f"{noun}s", "door", "doors")),
        *SPAN_COLUMNS,
    ]


def read_closures(
    reader: Reader, name: str, setting: Any, doors: Table, noun: str
) -> dict[str, list[tuple[int, int]]]:
    ids, until = doors.ids or (), reader.timeline.latest
    table = reader.table(name, setting, closure_columns(doors.ids, noun))
    closures: dict[str, list[tuple[int, int]]] = {door: [] for door in ids}
    for row in table:
        with row.checking("to"):
            spans = spans_of(row, reader.timeline, "closure", until)
            for door in row[noun] if set(row[noun]) <= closures.keys() else ids:
                closures[door] += spans
    return closures


def spans_of(row: Row, timeline: Timeline, noun: str, until: int) -> list[tuple[int, int]]:
    """From a row with `SPAN_COLUMNS`. With no date, it recurs until the day after `until`."""
    span = row["from"], _end(row, timeline, noun)
    last = min(until // _MINUTES_A_DAY + 2, _MOST_DAYS)
    days = range(-2, last) if {"from", "to"} <= set(row.undated) else [0]
    spans = ([timeline.days_later(edge, day) for edge in span] for day in days)
    return [(start, end) for start, end in spans if start < end]


def _end(row: Row, timeline: Timeline, noun: str) -> int:
    """A date alone includes all of that day, and so does 00:00 to 00:00."""
    assert timeline.clock is not None
    start, end = row["from"], row["to"]
    if end is None and "from" not in row.whole_day:
        raise InputError("it is empty; fill it in")
    at_midnight = start == end and timeline.clock.moment(start).time() == time()
    if end is None or "to" in row.whole_day or at_midnight:
        end = timeline.days_later(start if end is None else end, 1)
    if end <= start:
        raise InputError(f"the {noun} must end after it begins; correct it")
    return int(end)
