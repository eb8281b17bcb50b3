"""The table of trucks, and the visit that each row stands for."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from attrs import evolve

from dockopt import InputError, Visit
from dockopt.plugin import listed, rounded_up, warn
from dockopt.tables import Column, Row, Scenario, Table
from dockopt_freight.settings import DaySettings
from dockopt_freight.terminal import DIRECTIONS, attributes

WRITTEN = "truck as written"

_DAY = 24 * 60
_LATE = 6 * 60  # A truck that arrives at 08:10 and is due at 08:00 is late, not due tomorrow.


def read_trucks(scenario: Scenario, doors: Table) -> Table:
    columns = [
        Column("truck", "id", aliases=("trailer",), repeats=True),
        Column("direction", choices=DIRECTIONS),
        Column("arrival", "time"),
        Column("latest_departure", "time", default=None, after="arrival"),
        Column("max_wait", "minutes", default=None),
        Column("duration", "minutes", default=None, least=1),
        Column("pallets", "number", default=None),
        Column("handling_rate", "number", default=None, least=0.001),
        Column("delay_cost", "number", default=0),
        Column("due", "time", default=None, after="arrival", early=_LATE),
        Column("turn_away_cost", "number", default=None, aliases=("unassigned_cost",)),
        Column("equipment", "list", default=(), aliases=("needs",)),
        Column("destination", default=None),
        Column("carrier", default=None),
        Column("pinned_door", default=None, choices=doors.ids, noun="door"),
        Column("pinned_start", "time", default=None, after="arrival", early=_LATE),
    ]
    return _named_apart(scenario, scenario.table("trucks", columns))


def _named_apart(scenario: Scenario, table: Table) -> Table:
    """A trailer that comes again gets its direction, and its arrival if that is not enough.

    Each row keeps its name as written under `WRITTEN`, and `ids` holds both kinds of name.
    """
    names = [row["truck"] for row in table]
    marks = (lambda row: row["direction"], lambda row: _text(scenario, row["arrival"])[5:])
    for mark in marks:
        counts = Counter(names)
        pairs = zip(names, table, strict=True)
        names = [f"{name} {mark(row)}" if counts[name] > 1 else name for name, row in pairs]
    rows: dict[str, Row] = {}
    for name, row in zip(names, table, strict=True):
        if name in rows:
            row.report(f"{row['truck']!r} is also in {rows[name].place}; rename one", "truck")
        else:
            rows[name] = evolve(row, values={**row.values, "truck": name, WRITTEN: row["truck"]})
    if again := [name for name, row in rows.items() if name != row[WRITTEN]]:
        warn(f"{table.place}: some trucks come more than once, and are called {listed(again, 4)}")
    ids = None if table.ids is None else list(dict.fromkeys([*table.ids, *rows]))
    return evolve(table, rows=list(rows.values()), ids=ids)


def truck_visit(
    scenario: Scenario, settings: DaySettings, row: Row, shipped: float, doors: Mapping[str, Any]
) -> Visit:
    """`shipped` is the pallets in its shipments."""
    pallets = shipped if row["pallets"] is None else row["pallets"]
    duration = row["duration"] or _handling_time(row, pallets, settings)
    latest_end = _latest_end(scenario, row, duration)
    due, pin = row["due"], row["pinned_start"]
    if pin is not None and not row["arrival"] <= pin <= latest_end - duration:
        first, last = (_text(scenario, t) for t in (row["arrival"], latest_end - duration))
        raise InputError(
            f"pinned_start {_text(scenario, pin)} is outside its window; "
            f"pin it from {first} to {last}, or widen the window"
        )
    known = attributes(row, ("direction", "equipment", "destination", "carrier"))
    known |= {} if row[WRITTEN] == row["truck"] else {"known_as": [row[WRITTEN]]}
    return Visit(
        row["truck"],
        row["arrival"],
        latest_end,
        duration,
        delay_cost=row["delay_cost"],
        unassigned_cost=row["turn_away_cost"],
        **doors,
        pinned_door=row["pinned_door"],
        pinned_start=pin,
        attributes=known | {"pallets": pallets} | ({} if due is None else {"due": due}),
    )


def _handling_time(row: Row, pallets: float, settings: DaySettings) -> int:
    rate = row["handling_rate"] or settings.handling_rate
    if rate is None:
        raise InputError("it has no duration; give one, or set handling_rate in pallets an hour")
    return max(settings.setup_time + int(rounded_up(60 * pallets / rate)), 1)


def _latest_end(scenario: Scenario, row: Row, duration: int) -> int:
    """A truck with no `latest_departure` leaves within a day, as far as daily closures reach."""
    arrival, latest = row["arrival"], row["latest_departure"]
    if latest is None:
        latest = arrival + _DAY
        if duration + (row["max_wait"] or 0) > _DAY:
            raise InputError("it may stay for more than a day; give it a latest_departure")
    if latest < arrival + duration:
        raise InputError(
            f"it needs {duration:,} minutes at a door, but has {latest - arrival:,} from arrival "
            "to latest_departure; widen its window or shorten the duration"
        )
    return int(
        latest if row["max_wait"] is None else min(latest, arrival + row["max_wait"] + duration)
    )


def _text(scenario: Scenario, time: int) -> str:
    assert scenario.clock is not None
    return f"{scenario.clock.moment(time):%Y-%m-%d %H:%M}"
