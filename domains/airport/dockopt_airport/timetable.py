"""The turns to plan: read, cut down to one day, and each given a name of its own."""

from collections import defaultdict
from collections.abc import Sequence

import attrs
from attrs import frozen

from dockopt import Clock, InputError
from dockopt.tables import Scenario, Table
from dockopt_airport import flights, legs
from dockopt_airport.settings import Settings
from dockopt_airport.turns import Turn


@frozen(eq=False)
class Timetable:
    """`other_days` holds the turns that `only_day` leaves out."""

    table: Table
    turns: Sequence[Turn]
    other_days: Sequence[Turn] = ()


def read_timetable(scenario: Scenario, settings: Settings) -> Timetable:
    if scenario.has("legs") and scenario.has("flights"):
        raise InputError("there are both flights and legs; keep one of the two tables")
    if scenario.has("legs"):
        table = scenario.table("legs", legs.COLUMNS)
        every = list(legs.turns(table, settings))
    else:
        table = scenario.table("flights", flights.COLUMNS)
        every = list(flights.turns(table))
    if table.columns and not table.rows and not table.faulty:
        scenario.report(f"{table.place}: it has no flights; add a row for each")
    if (clock := scenario.clock) is None:
        return Timetable(table, ())
    chosen = [turn for turn in every if _is_there(turn, settings, clock)]
    if every and not chosen:
        first, last = min(turn.start for turn in every), max(turn.end for turn in every)
        span = f"{clock.moment(first).date()} to {clock.moment(last).date()}"
        scenario.report(f"no flight is there on {settings.only_day}; set only_day from {span}")
    others = [turn for turn in every if not _is_there(turn, settings, clock)]
    return Timetable(table, _named_apart(chosen, clock, scenario.has("legs")), others)


def _is_there(turn: Turn, settings: Settings, clock: Clock) -> bool:
    first, last = clock.moment(turn.start).date(), clock.moment(turn.end).date()
    day = settings.only_day
    return day is None or day in (first, last) or (settings.all_day_stays and first < day < last)


def _named_apart(turns: Sequence[Turn], clock: Clock, from_legs: bool) -> list[Turn]:
    """A flight number comes back each day, and among legs also within one."""
    namesakes = defaultdict(list)
    for turn in turns:
        namesakes[turn.id].append(turn)
    named: dict[str, Turn] = {}
    for turn in turns:
        name = turn.id
        if len(namesakes[name]) > 1:
            name += clock.moment(turn.start).strftime(" %m-%d %H:%M" if from_legs else " %m-%d")
        if name in named:
            twin = named[name].rows[0].place
            turn.rows[0].report(f"{turn.id!r} is also in {twin}; rename one", "flight")
        named.setdefault(name, attrs.evolve(turn, id=name))
    return list(named.values())
