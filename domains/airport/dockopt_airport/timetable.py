"""The turns to plan: read, cut down to one day, and each given a name of its own."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import attrs
from attrs import frozen

from dockopt import Clock, InputError
from dockopt.tables import Scenario, Table
from dockopt_airport import flights, legs
from dockopt_airport.settings import Settings
from dockopt_airport.turns import Turn

_HALF_A_DAY = 12 * 60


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
        every = legs.turns(table, settings, scenario.clock)
        scenario.note("Legs", f"{len(table):,} legs, joined by tail into {len(every):,} turns")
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
    for row in (row for turn in others for row in turn.rows):
        row.leave_out("by `only_day`")
    return Timetable(table, _named_apart(chosen, clock, scenario.has("legs")), others)


def _is_there(turn: Turn, settings: Settings, clock: Clock) -> bool:
    first, last = clock.moment(turn.start).date(), clock.moment(turn.end).date()
    day = settings.only_day
    return day is None or day in (first, last) or (settings.all_day_stays and first < day < last)


def _named_apart(turns: Sequence[Turn], clock: Clock, from_legs: bool) -> list[Turn]:
    """A flight number that comes back gets its date, and its time if that is not enough."""
    names = [turn.id for turn in turns]
    for pattern in [" %m-%d %H:%M"] if from_legs else [" %m-%d", " %H:%M"]:
        counts = Counter(names)
        names = [
            name + clock.moment(turn.start).strftime(pattern) if counts[name] > 1 else name
            for name, turn in zip(names, turns, strict=True)
        ]
    twins = _twins(turns, from_legs)
    for turn, twin in twins.items():
        message = f"{turn.id!r} is also in {twin.rows[0].place}, at the same time; rename one"
        turn.rows[0].report(message, "flight")
    named = zip(turns, names, strict=True)
    return [attrs.evolve(turn, id=name) for turn, name in named if turn not in twins]


def _twins(turns: Sequence[Turn], from_legs: bool) -> dict[Turn, Turn]:
    """One number twice on the ground on one day is a row typed twice. Among legs it may be so."""
    twins = {}
    for one, other in pairwise(sorted(turns, key=lambda turn: (turn.id, turn.start))):
        until = one.start + 1 if from_legs else min(one.end, one.start + _HALF_A_DAY)
        if one.id == other.id and other.start < until:
            twins[other] = one
    return twins
