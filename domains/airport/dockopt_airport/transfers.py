"""Passengers, bags and cargo that change from one flight to another."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from functools import cached_property
from itertools import chain
from operator import attrgetter

from attrs import frozen

from dockopt import Clock, InputError
from dockopt.plugin import listed, warn
from dockopt.tables import Column, Names, Row, Scenario
from dockopt_airport.settings import Settings
from dockopt_airport.timetable import Timetable
from dockopt_airport.turns import Side, Turn, names_in

_AMOUNTS = ("passengers", "bags", "cargo")
_COLUMNS = (
    Column("from"),
    Column("to"),
    Column("passengers", "number", default=0, aliases=("pax",)),
    Column("bags", "number", default=0, aliases=("baggage",)),
    Column("cargo", "number", default=0),
    Column("cargo_class", default="general"),
    Column("from_date", "date", default=None),
    Column("to_date", "date", default=None),
)
_DAY = 24 * 60
_NAMING = ("flight", "leg", "arrival_flight", "departure_flight")


@frozen(eq=False)
class Transfer:
    source: Turn
    target: Turn
    row: Row


@frozen(eq=False)
class Transfers:
    """`amounts` names the columns of passengers, bags and cargo that the user gave."""

    members: Sequence[Transfer]
    amounts: Sequence[str]


def read_transfers(scenario: Scenario, settings: Settings, timetable: Timetable) -> Transfers:
    table = scenario.table("transfers", _COLUMNS, required=False)
    amounts = [name for name in _AMOUNTS if name in table.columns]
    if table.columns and not amounts:
        scenario.report(f"{table.place}: nothing is transferred; add passengers, bags or cargo")
    if scenario.clock is None or not timetable.turns or not table.rows:
        return Transfers((), amounts)
    skip = settings.unknown_flights == "skip"
    sources = _Directory(timetable, "arrival", scenario.clock, skip)
    targets = _Directory(timetable, "departure", scenario.clock, skip)
    found, left_out = [], []
    for row in table:
        ends = []
        for column, directory in (("from", sources), ("to", targets)):
            with row.checking(column):
                ends.append(directory.find(row[column], row[f"{column}_date"], column))
        if len(ends) == 2 and (pairs := _connections(*ends)):
            found += [Transfer(source, target, row) for source, target in pairs]
        elif len(ends) == 2:
            row.leave_out("for a flight that is not in the plan")
            left_out.append(row.place.rpartition(", ")[2])
    if left_out and (skip or timetable.other_days or timetable.table.left_out):
        warn(f"{table.place}: left out, for a flight not in the plan: {listed(left_out, 5)}")
    return Transfers(found, amounts)


def _connections(sources: Sequence[Turn], targets: Sequence[Turn]) -> list[tuple[Turn, Turn]]:
    """Between flights with a period, each arrival connects to the next departure within a day."""
    if not any(turn.recurs for turn in (*sources[:1], *targets[:1])):
        return list(zip(sources, targets, strict=False))
    nexts = ((one, bisect_right(targets, one.start, key=attrgetter("end"))) for one in sources)
    pairs = ((one, targets[at]) for one, at in nexts if at < len(targets))
    return [(source, target) for source, target in pairs if target.end - source.start <= _DAY]


class _Directory:
    """Finds the turn that arrives, or departs, under a name."""

    def __init__(self, timetable: Timetable, side: Side, clock: Clock, skip_unknown: bool) -> None:
        self._side, self._clock, self._skip_unknown = side, clock, skip_unknown
        self._planned = set(timetable.turns)
        self._turns: dict[str, list[Turn]] = defaultdict(list)
        read = set()
        for turn in (*timetable.turns, *timetable.other_days):
            read.update(turn.rows)
            if (movement := getattr(turn, side)) is not None:
                for name in {turn.id, *movement.names}:
                    self._turns[name].append(turn)
        self._names = Names(list(self._turns), "flight")
        self._gone = timetable.table.left_out
        faulty = [row for row in (*timetable.table, *timetable.table.faulty) if row not in read]
        unread = {name for row in faulty for name in names_in(row, *_NAMING)}
        # A flight may have one period that lies outside the plan, and another within it.
        resting = (
            names_in(row, *_NAMING) for row in faulty if row["valid_from"] or row["weekdays"]
        )
        self._faulty = Names(unread - (self._turns.keys() & chain(*resting)), "")

    def find(self, name: str, day: date | None, column: str) -> list[Turn]:
        """Several only with a period, and none if it is not planned or its row has an error."""
        if self._faulty.get(name) or (not self._names.get(name) and self._is_excused(name)):
            return []
        turns = self._turns[self._names.find(name)]
        turns = [turn for turn in turns if day is None or day == self._day(turn)]
        if not turns and not self._is_excused(name):
            raise InputError(
                f'{name!r} is not there on {day}; correct it, or set unknown_flights = "skip"'
            )
        planned = [turn for turn in turns if turn in self._planned]
        if len(planned) > 1 and not all(turn.recurs for turn in planned):
            names = " or ".join(repr(turn.id) for turn in planned[:3])
            raise InputError(f"{name!r} could be {names}; write one of those, or add {column}_date")
        return sorted(planned, key=attrgetter("end"))

    def _is_excused(self, name: str) -> bool:
        return self._skip_unknown or self._left_out.get(name) is not None

    @cached_property
    def _left_out(self) -> Names:
        return Names([name for row in self._gone for name in names_in(row, *_NAMING)], "")

    def _day(self, turn: Turn) -> date:
        return self._clock.moment(getattr(turn, self._side).time).date()
