"""The table `flights`: one row for each turn."""

from collections.abc import Iterator

from dockopt.tables import Column, Table
from dockopt_airport.turns import SHARED_COLUMNS, Movement, Turn, names_in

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
    for row in table:
        start, end = row["arrival"], row["departure"]
        if end <= start:
            row.report("the departure must be after the arrival; correct one", "departure")
        elif (row["duration"] or 0) > end - start + (row["max_delay"] or 0):
            row.report("it does not fit between arrival and departure; shorten it", "duration")
        else:
            arrival, departure = (
                Movement(row, time, names_in(row, "flight", number), row[passengers] or 0)
                for time, number, passengers in (
                    (start, "arrival_flight", "arriving_passengers"),
                    (end, "departure_flight", "departing_passengers"),
                )
            )
            yield Turn(
                row["flight"], start, end, row["duration"] or end - start, arrival, departure
            )
