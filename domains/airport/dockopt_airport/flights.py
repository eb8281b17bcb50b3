"""The table `flights`: one row for each turn."""

from collections.abc import Iterator

from dockopt.tables import Column, Row, Table
from dockopt_airport.code_shares import as_one, merged, tails_of
from dockopt_airport.turns import SHARED_COLUMNS, Movement, Side, Turn, names_in

COLUMNS = (
    Column("flight", aliases=("turn",)),
    Column("arrival", "time"),
    Column("departure", "time", after="arrival"),
    Column("duration", "minutes", default=None, least=1),
    Column("arrival_flight", default=None),
    Column("departure_flight", default=None),
    *SHARED_COLUMNS,
)


def turns(table: Table) -> Iterator[Turn]:
    arrivals = [_movement(row, "arrival") for row in table if _has_time(row)]
    for arrival in merged(arrivals, tails_of(table), table.place):
        row = arrival.row
        for other in arrival.shares:
            if other["departure"] != row["departure"]:
                message = f"the same tail arrives at the same time in {row.place}; correct one"
                other.report(message)
        departure = as_one([_movement(one, "departure") for one in arrival.rows])
        start, end = arrival.time, departure.time
        yield Turn(row["flight"], start, end, row["duration"] or end - start, arrival, departure)


def _has_time(row: Row) -> bool:
    stay = row["departure"] - row["arrival"]
    if stay <= 0:
        row.report("the departure must be after the arrival; correct one", "departure")
    elif (row["duration"] or 0) > stay + (row["max_delay"] or 0):
        row.report("it does not fit between arrival and departure; shorten it", "duration")
    else:
        return True
    return False


def _movement(row: Row, side: Side) -> Movement:
    passengers = row["arriving_passengers" if side == "arrival" else "departing_passengers"]
    names = names_in(row, "flight", f"{side}_flight")
    return Movement(row, side, row[side], names, passengers or 0)
