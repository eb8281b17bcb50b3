"""The table `legs`: arrivals and departures apart, joined into turns by the aircraft's tail."""

from collections import defaultdict
from collections.abc import Iterator

from dockopt import InputError
from dockopt.tables import Column, Row, Table
from dockopt_airport.settings import Settings
from dockopt_airport.turns import SHARED_COLUMNS, Movement, Turn, names_in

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
)


def turns(table: Table, settings: Settings) -> Iterator[Turn]:
    """Each arrival is joined to its aircraft's next movement, if that is a departure."""
    by_tail: dict[object, list[tuple[str, Movement]]] = defaultdict(list)
    for row in table:
        with row.checking():
            tail = row if row["tail"] is None else "".join(filter(str.isalnum, row["tail"].upper()))
            by_tail[tail or row].append(_leg(row))
    found: list[Turn] = []
    for legs in by_tail.values():
        waiting = None
        for direction, leg in sorted(legs, key=lambda leg: (leg[1].time, leg[0] == "arrival")):
            if waiting and direction == "departure" and _joins(waiting, leg, settings):
                found.append(_turn(waiting, leg, settings))
            else:
                found += [_turn(waiting, None, settings)] if waiting else []
                found += [_turn(None, leg, settings)] if direction == "departure" else []
            waiting = leg if direction == "arrival" else None
        found += [_turn(waiting, None, settings)] if waiting else []
    yield from sorted(found, key=lambda turn: (turn.start, turn.id))


def _leg(row: Row) -> tuple[str, Movement]:
    filled = [side for side in ("arrival", "departure") if row[side] is not None]
    direction = row["direction"] or (filled[0] if len(filled) == 1 else None)
    if direction is None:
        raise InputError("it could be an arrival or a departure; fill in the column direction")
    time = row["time"] if row[direction] is None else row[direction]
    if time is None:
        raise InputError(f"it has no time; fill in the column time or {direction}")
    own = row["arriving_passengers" if direction == "arrival" else "departing_passengers"]
    passengers = (row["passengers"] if own is None else own) or 0
    return direction, Movement(row, time, names_in(row, "flight", "leg"), passengers)


def _joins(arrival: Movement, departure: Movement, settings: Settings) -> bool:
    return settings.longest_turn is None or departure.time - arrival.time <= settings.longest_turn


def _turn(arrival: Movement | None, departure: Movement | None, settings: Settings) -> Turn:
    """A leg with no partner holds its gate only while passengers get off or on."""
    legs = [leg for leg in (arrival, departure) if leg is not None]
    start = legs[0].time - (0 if arrival else settings.boarding)
    end = legs[-1].time + (0 if departure else settings.deboarding)
    name = "/".join(dict.fromkeys(leg.row["flight"] for leg in legs))
    return Turn(name, start, end, end - start, arrival, departure)
