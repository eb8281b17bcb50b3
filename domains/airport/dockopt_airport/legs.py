"""The table `legs`: arrivals and departures apart, joined into turns by onward flight or tail."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from attrs import evolve

from dockopt import Clock, InputError
from dockopt.plugin import listed, warn
from dockopt.tables import Column, Row, Table
from dockopt_airport import onward, periods
from dockopt_airport.code_shares import merged, tails_of
from dockopt_airport.periods import Calendar, days_later
from dockopt_airport.settings import Settings
from dockopt_airport.turns import SHARED_COLUMNS, Movement, Side, Turn, names_in

_DIRECTIONS = {
    **dict.fromkeys(("arrival", "a", "arr", "arriving", "in", "inbound"), "arrival"),
    **dict.fromkeys(("departure", "d", "dep", "departing", "out", "outbound"), "departure"),
}
COLUMNS = (
    Column("flight"),
    Column("tail", default=None, aliases=("registration", "tail number")),
    Column("direction", default=None, choices=_DIRECTIONS),
    Column("time", "time", default=None),
    Column("arrival", "time", default=None),
    Column("departure", "time", default=None),
    Column("leg", default=None),
    Column("passengers", "number", default=None),
    *SHARED_COLUMNS,
    *onward.COLUMNS,
    *periods.COLUMNS,
)

# By the clocks at its two ends, a flight to the west may land a little before it left.
_SHORT_HOP, _DATE_LINE = 2 * 60, 12 * 60


def turns(table: Table, calendar: Calendar) -> list[Turn]:
    """An arrival is joined to its onward flight, or to its tail's next movement if that departs."""
    legs, settings = [], calendar.settings
    for row in table:
        with row.checking():
            legs.append(_leg(row))
    if table.dated or "valid_from" in table.columns:
        legs = _on_their_days(legs, settings, calendar.clock, table.place)
    tails = tails_of(table)
    legs = merged(calendar.repeated(legs, table.place), tails, table.place)
    pairs = onward.joined(legs, calendar, table.place)
    taken = {*pairs, *pairs.values()}
    by_tail: dict[object, list[Movement]] = defaultdict(list)
    for leg in sorted(legs, key=lambda leg: (leg.time, leg.side == "arrival")):
        if leg not in taken:
            by_tail[tails.get(leg.row, leg)].append(leg)
    _warn_of_gaps(list(by_tail.values()), table.place)
    found = [_turn(*pair, settings) for pair in pairs.items()]
    found += [turn for own in by_tail.values() for turn in _joined(own, settings)]
    return sorted(found, key=lambda turn: (turn.start, turn.id))


def _leg(row: Row) -> Movement:
    filled = [side for side in ("arrival", "departure") if row[side] is not None]
    direction = row["direction"] or (filled[0] if len(filled) == 1 else None)
    if direction is None:
        raise InputError("it could be an arrival or a departure; fill in the column direction")
    time = row["time"] if row[direction] is None else row[direction]
    if time is None:
        raise InputError(f"it has no time; fill in the column time or {direction}")
    own = row["arriving_passengers" if direction == "arrival" else "departing_passengers"]
    passengers = (row["passengers"] if own is None else own) or 0
    side: Side = "arrival" if direction == "arrival" else "departure"
    return Movement(row, side, time, names_in(row, "flight", "leg"), passengers)


def _on_their_days(
    legs: Sequence[Movement], settings: Settings, clock: Clock, place: str
) -> list[Movement]:
    """A row with one date for both ends of a night flight is mostly dated by its departure."""
    gains = {leg: _gain(leg, clock) for leg in legs}
    least = {None: _DATE_LINE, "departure": _SHORT_HOP, "arrival": 24 * 60}[settings.legs_dated_by]
    later = {leg: None for leg in legs if gains[leg] > least}
    unclear = [leg for leg in legs if gains[leg] > _SHORT_HOP and leg not in later]
    for found, day, other in ((later, "next", "arrival"), (unclear, "same", "departure")):
        if found and settings.legs_dated_by is None:
            warn(
                f"{place}: these land at an earlier hour than they left, and are taken to land on "
                f"the {day} day: {listed((leg.row['flight'] for leg in found), 5)}; "
                f'set legs_dated_by = "{other}" if they do not'
            )
    return [
        evolve(leg, time=days_later(clock, leg.time, 1)) if leg in later else leg for leg in legs
    ]


def _gain(leg: Movement, clock: Clock) -> int:
    """How long before its departure on the same date an arrival seems to land."""
    left = leg.row["departure"]
    has_own_date = sum(map(str.isdigit, leg.row.written("arrival"))) > len("hhmmss")
    if leg.side != "arrival" or left is None or has_own_date:
        return 0
    return left - leg.time if clock.moment(left).date() == clock.moment(leg.time).date() else 0


def _warn_of_gaps(aircraft: Sequence[Sequence[Movement]], place: str) -> None:
    gaps = [
        f"{one.row['tail']} ({one.row['flight']}, {other.row['flight']})"
        for legs in aircraft
        for one, other in pairwise(legs)
        if one.side == other.side
    ]
    if gaps:
        warn(
            f"{place}: these tails arrive or depart twice in a row, so a leg is missing or the "
            f"tail stands for several aircraft: {listed(dict.fromkeys(gaps), 3)}"
        )


def _joined(legs: Sequence[Movement], settings: Settings) -> Iterator[Turn]:
    waiting = None
    for leg in legs:
        if waiting and not (leg.side == "departure" and settings.joins(waiting.time, leg.time)):
            yield _turn(waiting, None, settings)
            waiting = None
        if leg.side == "departure":
            yield _turn(waiting, leg, settings)
        waiting = leg if leg.side == "arrival" else None
    if waiting:
        yield _turn(waiting, None, settings)


def _turn(arrival: Movement | None, departure: Movement | None, settings: Settings) -> Turn:
    """A leg with no partner holds its gate only while passengers get off or on."""
    legs = [leg for leg in (arrival, departure) if leg is not None]
    start = legs[0].time - (0 if arrival else settings.boarding)
    end = legs[-1].time + (0 if departure else settings.deboarding)
    return Turn.between(arrival, departure, start, end)
