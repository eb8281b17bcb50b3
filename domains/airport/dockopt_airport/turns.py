"""An aircraft's time on the ground, whichever kind of table it came from."""

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Any, Literal, Self

from attrs import frozen

from dockopt.tables import Column, Row

Side = Literal["arrival", "departure"]
SIDES: tuple[Side, ...] = ("arrival", "departure")

# What a row may say about its aircraft, in a table of turns or of legs.
SHARED_COLUMNS = (
    Column("size", default=None, aliases=("code letter",)),
    Column("wingspan", "number", default=None, unit="m"),
    Column("aircraft", default=None, aliases=("aircraft type",)),
    Column("max_delay", "minutes", default=None),
    Column("delay_cost", "number", default=None),
    Column("unassigned_cost", "number", default=None),
    Column("arriving_passengers", "number", default=None),
    Column("departing_passengers", "number", default=None),
    Column("allowed_gates", "list", default=None),
    Column("preferred_gates", "list", default=None, aliases=("preferred gate", "preferred doors")),
    Column("pinned_gate", default=None),
    Column("pinned_start", "time", default=None, after="arrival"),
    Column("tow", "flag", default=None),
)


@frozen(eq=False)
class Movement:
    """An arrival or a departure. `names` are what a transfer may call it.

    `shares` are the rows that list the same flight under other numbers. One of a row
    with a period is `days` days, or `shift` minutes, later than the row's own time.
    """

    row: Row
    side: Side
    time: int
    names: Sequence[str]
    passengers: float
    shares: Sequence[Row] = ()
    days: int | None = None
    shift: int = 0

    @property
    def rows(self) -> list[Row]:
        return [self.row, *self.shares]


@frozen(eq=False)
class Turn:
    """Holds a gate for `duration` between `start` and `end`, or up to `max_delay` later.

    Its `id` is `dated` if its flight comes back.
    """

    id: str
    start: int
    end: int
    duration: int
    arrival: Movement | None
    departure: Movement | None
    dated: bool = False

    @classmethod
    def between(
        cls, arrival: Movement | None, departure: Movement | None, start: int, end: int
    ) -> Self:
        """Named after its flights, like XA1/XA2."""
        name = "/".join(dict.fromkeys(one.row["flight"] for one in (arrival, departure) if one))
        return cls(name, start, end, end - start, arrival, departure)

    @property
    def recurs(self) -> bool:
        return any(one.days is not None for one in self.movements())

    @property
    def pinned_start(self) -> int | None:
        pins = ((row["pinned_start"], one.shift) for one in self.movements() for row in one.rows)
        return next((time + shift for time, shift in pins if time is not None), None)

    def movements(self, sides: Collection[Side] = SIDES) -> list[Movement]:
        return [one for one in (self.arrival, self.departure) if one and one.side in sides]

    @cached_property
    def rows(self) -> list[Row]:
        return list(dict.fromkeys(row for one in self.movements() for row in one.rows))

    def row_with(self, column: str) -> Row:
        """The first row that fills in this column, or else the first."""
        for row in self.rows:
            if row[column] is not None:
                return row
        return self.rows[0]

    def __getitem__(self, column: str) -> Any:
        return self.row_with(column)[column]


def names_in(row: Row, *columns: str) -> list[str]:
    return [row[column] for column in columns if row.values.get(column) is not None]
