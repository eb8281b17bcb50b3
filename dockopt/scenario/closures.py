"""When doors are shut."""

from typing import Any

from dockopt.scenario.sheets.column import Column
from dockopt.scenario.sheets.reader import Reader
from dockopt.scenario.sheets.table import Table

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
            (
                reader.timeline.days_later(row["from"], day),
                reader.timeline.days_later(row["to"], day),
            )
            for day in (range(-2, days) if {"from", "to"} <= set(row.undated) else [0])
        ]
        for door in row[noun] if set(row[noun]) <= closures.keys() else ids:
            closures[door] += [(start, end) for start, end in spans if start < end]
    return closures
