"""The table of trucks, and the visit that each row stands for."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from attrs import evolve

from dockopt import Cost, InputError, Precedence, Visit
from dockopt.plugin import listed, warn
from dockopt.tables import Column, Row, Scenario, Table
from dockopt_freight.appointments import appointment_attributes, appointment_columns
from dockopt_freight.settings import DAY, DaySettings
from dockopt_freight.terminal import DIRECTIONS, attributes

WRITTEN = "known_as"
TRUCK_DIRECTIONS = DIRECTIONS | dict.fromkeys(("both", "in and out", "unload and load"), "both")

_KEPT = "direction", "equipment", "destination", "carrier", "pallets", "due", "unloading_time"
_LATE = 6 * 60  # A truck that arrives at 08:10 and is due at 08:00 is late, not due tomorrow.


def read_trucks(scenario: Scenario, settings: DaySettings, doors: Table) -> Table:
    """Where neither a shipment nor a door tells the directions apart, a truck needs none."""
    direction = Column("direction", choices=TRUCK_DIRECTIONS)
    if (
        doors.rows
        and all(row["mode"] == "mixed" for row in doors)
        and not scenario.has("shipments")
    ):
        direction = evolve(direction, default="inbound")
    columns = [
        Column("truck", "id", aliases=("trailer",), repeats=True),
        direction,
        Column("arrival", "time"),
        Column("latest_departure", "time", default=None, after="arrival"),
        Column("max_wait", "minutes", default=None),
        Column("duration", "minutes", default=None, least=1),
        Column("pallets", "number", default=None),
        Column("handling_rate", "number", default=None, least=0.001),
        Column("unloading_time", "minutes", default=None, least=1),
        Column("dropped_for", "minutes", default=None),
        Column("time_away", "minutes", default=None),
        Column("delay_cost", "number", default=0),
        Column("due", "time", default=None, after="arrival", early=_LATE),
        Column("turn_away_cost", "number", default=None, aliases=("unassigned_cost",)),
        Column("equipment", "list", default=(), aliases=("needs",)),
        Column("destination", default=None),
        Column("carrier", default=None),
        Column("pinned_door", default=None, choices=doors.ids, noun="door"),
        Column("pinned_start", "time", default=None, after="arrival", early=_LATE),
        *(appointment_columns(_LATE) if settings.appointments else ()),
    ]
    table = scenario.table("trucks", columns)
    priced = settings.appointments or scenario.cost_models or scenario.has("targets")
    if "appointment" in table.columns and not priced:
        warn(f"{table.place}: the column appointment has no effect; add [appointments] with rates")
    return _named_apart(scenario, table)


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


def returns(trucks: Table) -> Iterator[Precedence]:
    """A trailer is not back before it has left."""
    trailers = defaultdict(list)
    for row in trucks:
        trailers[row[WRITTEN]].append(row)
    for calls in trailers.values():
        calls.sort(key=lambda row: (row["arrival"], row["direction"] == "outbound"))
        if calls[0]["time_away"]:
            warn(f"{calls[0].place}: time_away has no effect, since this is the truck's first call")
        for before, after in pairwise(calls):
            yield Precedence(before["truck"], after["truck"], lag=after["time_away"] or 0)


def truck_visit(
    scenario: Scenario,
    settings: DaySettings,
    row: Row,
    stays: Mapping[str, int],
    doors: Mapping[str, Any],
) -> Visit:
    """`stays` holds its minutes at each door that it may use."""
    lengths = list(stays.values()) or [row["duration"] or 1]
    duration = Counter(lengths).most_common(1)[0][0]
    latest_end = _latest_end(row, min(lengths), max(lengths))
    _check_starts(scenario, settings, row, latest_end - min(lengths))
    known = attributes(row, _KEPT)
    known |= {} if row[WRITTEN] == row["truck"] else {WRITTEN: [row[WRITTEN]]}
    return Visit(
        row["truck"],
        row["arrival"],
        latest_end,
        duration,
        durations={door: stay for door, stay in stays.items() if stay != duration},
        delay_cost=row["delay_cost"],
        unassigned_cost=row["turn_away_cost"],
        **doors,
        pinned_door=row["pinned_door"],
        pinned_start=row["pinned_start"],
        attributes=known | appointment_attributes(row, settings.appointments),
    )


def longest_waits(trucks: Table, visits: Sequence[Visit]) -> Iterator[Cost]:
    """A window long enough for a slow door would let the truck wait longer at a quick one."""
    waits = {
        visit.id: row["max_wait"]
        for row, visit in zip(trucks, visits, strict=True)
        if row["max_wait"] is not None and visit.latest_start > row["arrival"] + row["max_wait"]
    }
    if waits:
        yield Cost("max_wait", waits=waits)


def _latest_end(row: Row, shortest: int, longest: int) -> int:
    """A truck with no `latest_departure` leaves within a day, as far as daily closures reach."""
    arrival, latest = row["arrival"], row["latest_departure"]
    if latest is None:
        latest = arrival + DAY
        if longest + (row["max_wait"] or 0) > DAY:
            raise InputError("it may stay for more than a day; give it a latest_departure")
    if latest < arrival + shortest:
        raise InputError(
            f"it needs {shortest:,} minutes at a door, but has {latest - arrival:,} from arrival "
            "to latest_departure; widen its window or shorten the duration"
        )
    return int(
        latest if row["max_wait"] is None else min(latest, arrival + row["max_wait"] + longest)
    )


def _check_starts(scenario: Scenario, settings: DaySettings, row: Row, last: int) -> None:
    first, pin = row["arrival"], row["pinned_start"]
    last = last if row["max_wait"] is None else min(last, first + row["max_wait"])

    def window() -> str:
        return f"from {_text(scenario, first)} to {_text(scenario, last)}"

    if pin is not None and not first <= pin <= last:
        raise InputError(
            f"pinned_start {_text(scenario, pin)} is outside its window; "
            f"pin it {window()}, or widen the window"
        )
    if pin is None and last - last % settings.slot < first and row["turn_away_cost"] is None:
        raise InputError(f"it must start {window()}, when no slot begins; widen its window")


def _text(scenario: Scenario, time: int) -> str:
    assert scenario.clock is not None
    return f"{scenario.clock.moment(time):%Y-%m-%d %H:%M}"
