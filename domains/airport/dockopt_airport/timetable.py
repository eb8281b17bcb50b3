"""The turns to plan: read, cut down to their days, and each given a name of its own."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import attrs
from attrs import frozen

from dockopt import InputError
from dockopt.plugin import warn
from dockopt.tables import Column, Row, Scenario, Table
from dockopt_airport import flights, legs, periods, ssim
from dockopt_airport.periods import Calendar
from dockopt_airport.settings import Settings
from dockopt_airport.turns import Turn

_HALF_A_DAY = 12 * 60


@frozen(eq=False)
class Timetable:
    """`other_days` holds the turns that are not on the days to plan."""

    table: Table
    turns: Sequence[Turn]
    other_days: Sequence[Turn] = ()


def read_timetable(scenario: Scenario, settings: Settings) -> Timetable:
    table, from_legs = _table(scenario, settings)
    if table.columns and not table.rows and not table.faulty:
        scenario.report(f"{table.place}: it has no flights; add a row for each")
    if (clock := scenario.clock) is None:
        for row in table:
            row.report("it has no time; fill in the column time, arrival or departure")
        return Timetable(table, ())
    calendar = Calendar(clock, settings)
    every = legs.turns(table, calendar) if from_legs else list(flights.turns(table, calendar))
    chosen, others = list[Turn](), list[Turn]()
    for turn in every:
        (chosen if _is_there(turn, calendar) else others).append(turn)
    if from_legs:
        count = sum(len(one.rows) for turn in chosen for one in turn.movements())
        scenario.note("Legs", f"{count:,} legs, joined into {len(chosen):,} turns")
    _tell_of_other_days(scenario, table, chosen, others, calendar)
    return Timetable(table, _named_apart(chosen, calendar, from_legs), others)


def _table(scenario: Scenario, settings: Settings) -> tuple[Table, bool]:
    """And whether its rows are legs."""
    name, *others = [name for name in ("flights", "legs", "ssim") if scenario.has(name)] or [
        "flights"
    ]
    if others:
        raise InputError(f"there are both {name} and {others[0]}; keep one of the two tables")
    if name == "ssim":
        return ssim.read_table(scenario, settings, legs.COLUMNS), True
    if settings.airport is not None:
        warn("airport picks a station from the table ssim, and has no effect without one")
    usual = legs.COLUMNS if name == "legs" else flights.COLUMNS
    gaps = scenario.gaps(name, usual)
    has_halves = name == "flights" and (gaps.get("arrival") or gaps.get("departure"))
    has_periods = any(column.name in gaps for column in periods.COLUMNS)
    rows = _previewed(scenario, name, usual) if has_halves or has_periods else []
    days = (day for row in rows for day in periods.period_of(row, settings))
    periods.set_clock(scenario, days, settings)
    columns = legs.COLUMNS if name == "legs" else flights.columns_for(rows)
    return scenario.table(name, columns), name == "legs"


def _is_there(turn: Turn, calendar: Calendar) -> bool:
    since, until = calendar.settings.days
    if since is None and until is None:
        return True
    if calendar.is_planned(turn.start) or calendar.is_planned(turn.end):
        return True
    first, last = (calendar.clock.moment(time).date() for time in (turn.start, turn.end))
    return bool(calendar.settings.all_day_stays and since and first < since <= last)


def _tell_of_other_days(
    scenario: Scenario,
    table: Table,
    chosen: Sequence[Turn],
    others: Sequence[Turn],
    calendar: Calendar,
) -> None:
    since, until = calendar.settings.days
    if since is None and until is None:
        return
    keys = "only_day" if calendar.settings.only_day else "first_day and last_day"
    periodic = [row for row in table if any(periods.period_of(row, calendar.settings))]
    idle = {row for turn in others for row in turn.rows} | set(periodic)
    idle -= {row for turn in chosen for row in turn.rows}
    for row in filter(idle.__contains__, table):
        row.leave_out(f"by `{keys}`")
    days = [
        calendar.clock.moment(time).date() for turn in others for time in (turn.start, turn.end)
    ]
    days += [row[end] for row in periodic for end in periods.ENDS if row[end]]
    if days and not chosen:
        when = f"on {since}" if since == until else "on those days"
        scenario.report(f"no flight is there {when}; set {keys} from {min(days)} to {max(days)}")


def _named_apart(turns: Sequence[Turn], calendar: Calendar, from_legs: bool) -> list[Turn]:
    """A flight number that comes back gets its date, and its time if that is not enough.

    One with a period has the same name in a week's plan as in the season's.
    """
    names = [turn.id for turn in turns]
    dated = [turn.recurs and not calendar.settings.only_day for turn in turns]
    for pattern in [" %m-%d %H:%M", " %Y"] if from_legs else [" %m-%d", " %H:%M", " %Y"]:
        counts = Counter(names)
        for at, turn in enumerate(turns):
            if counts[names[at]] > 1 or dated[at]:
                names[at] += calendar.clock.moment(turn.start).strftime(pattern)
                dated[at] = False
    twins = _twins(turns, from_legs)
    for row, twin, name in {(t.rows[0], twins[t].rows[0], t.id): None for t in twins}:
        row.report(f"{name!r} is also in {twin.place}, at the same time; rename one", "flight")
    named = zip(turns, names, strict=True)
    return [
        attrs.evolve(turn, id=name, dated=name != turn.id)
        for turn, name in named
        if turn not in twins
    ]


def _twins(turns: Sequence[Turn], from_legs: bool) -> dict[Turn, Turn]:
    """One number twice on the ground on one day is a row typed twice. Among legs it may be so."""
    twins = {}
    for one, other in pairwise(sorted(turns, key=lambda turn: (turn.id, turn.start))):
        until = one.start + 1 if from_legs else min(one.end, one.start + _HALF_A_DAY)
        if one.id == other.id and other.start < until:
            twins[other] = one
    return twins


def _previewed(scenario: Scenario, name: str, columns: Sequence[Column]) -> list[Row]:
    """Its rows, faulty ones too, with no error noted and no clock set."""
    trial = Scenario({**scenario.settings, "day_starts": "00:00"}, scenario.folder)
    table = trial.table(name, columns)
    return [*table, *table.faulty]
