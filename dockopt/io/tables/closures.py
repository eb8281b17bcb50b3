"""When doors are shut."""

from typing import Any

from dockopt.io.tables.column import Column
from dockopt.io.tables.reader import Reader
from dockopt.io.tables.table import Table
from dockopt.io.tables.timeline import DAY

_MINUTES_A_DAY = 24 * 60
_MOST_DAYS = 400


def read_closures(
    reader: Reader, name: str, setting: Any, doors: Table, noun: str
) -> dict[str, list[tuple[int, int]]]:
    ids = doors.ids or ()
    choices = None if doors.ids is None else [*ids, "*", "all"]
    columns = (
        Column(noun, "list", choices=choices, aliases=(f"{noun}s", "door", "doors")),
        Column("from", "time", aliases=("start", "closes")),
        Column("to", "time", aliases=("end", "until", "reopens"), after="from"),
    )
    days = min(reader.timeline.latest // _MINUTES_A_DAY + 2, _MOST_DAYS)
    table = reader.table(name, setting, columns)
    closures: dict[str, list[tuple[int, int]]] = {door: [] for door in ids}
    for row in table:
        if row["to"] <= row["from"]:
            row.report("the closure must end after it begins; correct it", "to")
            continue
        spans = [
            (_days_later(reader, row["from"], day), _days_later(reader, row["to"], day))
            for day in ([0] if table.dated else range(-2, days))
        ]
        for door in row[noun] if set(row[noun]) <= closures.keys() else ids:
            closures[door] += [(start, end) for start, end in spans if start < end]
    return closures


def _days_later(reader: Reader, time: int, days: int) -> int:
    """The same time on the wall, which is not always 24 hours a day later."""
    clock = reader.timeline.clock
    assert clock is not None
    return clock.time(clock.moment(time) + days * DAY) if days else time
