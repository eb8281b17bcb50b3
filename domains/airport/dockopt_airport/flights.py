"""The table `flights`: one row for each turn."""

from collections.abc import Iterator, Sequence

from attrs import evolve

from dockopt import InputError
from dockopt.tables import Column, Row, Table
from dockopt_airport import periods
from dockopt_airport.code_shares import as_one, merged, tails_of
from dockopt_airport.night_stops import NightStops
from dockopt_airport.periods import Calendar
from dockopt_airport.turns import SHARED_COLUMNS, SIDES, Movement, Side, Turn, names_in

COLUMNS = (
    Column("flight", aliases=("turn",)),
    Column("arrival", "time"),
    Column("departure", "time", after="arrival"),
    Column("duration", "minutes", default=None, least=1),
    Column("arrival_flight", default=None),
    Column("departure_flight", default=None),
    *SHARED_COLUMNS,
    *periods.COLUMNS,
)


def columns_for(rows: Sequence[Row]) -> Sequence[Column]:
    """Required columns tell a table's rows from its notes, so only night stops lift that.

    A column that is blank throughout is more likely the wrong one.
    """
    arrive, depart = ({row for row in rows if row[side] is not None} for side in SIDES)
    if arrive == depart or not (arrive and depart):
        return COLUMNS
    return [evolve(column, default=None) if column.name in SIDES else column for column in COLUMNS]


def turns(table: Table, calendar: Calendar) -> Iterator[Turn]:
    firsts, halves, tails = [], [], tails_of(table)
    for row in table:
        with row.checking():
            firsts += _first_movement(row)
    times = []
    for first in merged(calendar.repeated(firsts, table.place), tails, table.place):
        times.append(first.time)
        if first.side == "departure" or first.row["departure"] is None:
            halves.append(first)
        else:
            yield (turn := _turn(first, calendar))
            times.append(turn.end)
    if halves:
        nights = NightStops(calendar.settings, calendar.clock, (min(times), max(times)))
        yield from nights.turns(halves, tails, table.place)


def _turn(arrival: Movement, calendar: Calendar) -> Turn:
    row = arrival.row
    for other in arrival.shares:
        if other["departure"] != row["departure"]:
            other.report(f"the same tail arrives at the same time in {row.place}; correct one")
    rows = [one for one in arrival.rows if one["departure"] is not None]
    departure = as_one([_movement(one, "departure") for one in rows])
    if arrival.days is not None:
        departure = calendar.later(departure, arrival.days)
    start, end = arrival.time, departure.time
    if end <= start:  # The clocks have skipped its arrival.
        end = start + row["departure"] - row["arrival"]
    return Turn(row["flight"], start, end, row["duration"] or end - start, arrival, departure)


def _first_movement(row: Row) -> list[Movement]:
    """A list, which is empty if the row has an error."""
    sides = [side for side in SIDES if row[side] is not None]
    if not sides:
        raise InputError("it has no time; fill in its arrival, its departure or both")
    if len(sides) == 1 and row["duration"] is not None:
        row.report("a duration needs both an arrival and a departure; fill them in", "duration")
    elif len(sides) == 1:
        return [_movement(row, sides[0])]
    elif (stay := row["departure"] - row["arrival"]) <= 0:
        row.report("the departure must be after the arrival; correct one", "departure")
    elif (row["duration"] or 0) > stay + (row["max_delay"] or 0):
        row.report("it does not fit between arrival and departure; shorten it", "duration")
    else:
        return [_movement(row, "arrival")]
    return []


def _movement(row: Row, side: Side) -> Movement:
    passengers = row["arriving_passengers" if side == "arrival" else "departing_passengers"]
    names = names_in(row, "flight", f"{side}_flight")
    return Movement(row, side, row[side], names, passengers or 0)
