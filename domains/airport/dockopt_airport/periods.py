"""Rows that stand for many days: a period, and the days of the week within it."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from attrs import evolve, frozen

from dockopt import Clock, InputError
from dockopt.plugin import listed, warn
from dockopt.tables import Column, Row, Scenario
from dockopt_airport.settings import Settings
from dockopt_airport.turns import SIDES, Movement
from dockopt_airport.weekdays import weekdays

COLUMNS = (
    Column(
        "valid_from",
        "date",
        default=None,
        aliases=("period from", "period start", "effective", "effective from", "effective date"),
    ),
    Column(
        "valid_to",
        "date",
        default=None,
        aliases=("valid until", "period to", "period end", "effective to", "discontinue date"),
    ),
    Column("weekdays", default=None, aliases=("days of operation", "days of week", "dow")),
    Column("every_weeks", "whole", default=None, least=1),
)
DAY = timedelta(days=1)
LONGEST_LAYOVER = 7 * DAY

ENDS = ("valid_from", "valid_to")
_OWN_WEEKDAYS = ("days", "day", "weekday", "frequency")  # Only beside a period are these ours.
# 08:00-09:00 is a slot, and no offset.
_FIXED_ZONE = re.compile(r"(\d ?(Z|UTC|GMT|\+\d\d:?\d\d)|:\d\d ?-\d{4}|:\d\d:\d\d-\d\d:\d\d)$")
_MOST_DAYS = 400


def period_of(row: Row, settings: Settings) -> tuple[date | None, date | None]:
    """Two Nones if it has none, or a date. Weekdays alone hold on all the days to be planned."""
    first, last = settings.days
    if _is_dated(row):
        return None, None
    if row["valid_from"] or row["valid_to"]:
        return row["valid_from"] or first, row["valid_to"]
    is_weekly = row["weekdays"] or (settings.first_day and _weekdays_of(row))
    return (first, last) if is_weekly and first else (None, None)


def _is_dated(row: Row) -> bool:
    times = (name for name in ("time", *SIDES) if row.values.get(name) is not None)
    return any(name not in row.undated for name in times)


def _weekdays_of(row: Row) -> str:
    own = next((name for name in _OWN_WEEKDAYS if name in row.attributes), "weekdays")
    return row["weekdays"] or row.written(own)


def set_clock(scenario: Scenario, days: Iterable[date | None], settings: Settings) -> None:
    """Rows with a period have no dates, but closures and shifts must recur on all their days."""
    if not (known := [day for day in days if day is not None]):
        return
    first, last = settings.days
    first = first or min(known)
    last = min(last or max(known), first + _MOST_DAYS * DAY)
    if zone := scenario.settings.get("timezone"):
        ends = (datetime.combine(first + n * DAY, time(), ZoneInfo(zone)) for n in (-1, 2))
        if len({end.utcoffset() for end in ends}) > 1:  # The first day must have every time.
            first -= 4 * DAY
    row = {"first_day": f"{first} 12:00", "last_day": f"{last + DAY} 12:00"}
    scenario.table("period", [Column(name, "time") for name in row], source=[row])


@frozen
class Calendar:
    """Repeats movements on the days that are planned, and on those that can be joined to them."""

    clock: Clock
    settings: Settings

    def repeated(self, movements: Sequence[Movement], place: str) -> list[Movement]:
        found, never, once = [], [], []
        for one in movements:
            if not any(period_of(one.row, self.settings)):
                once.append(one)
                continue
            with one.row.checking():
                days = self._days(one.row)
                found += self._on(one, days)
                never += [one.row["flight"]] * (not days and not any(self.settings.days))
        if never:
            warn(f"{place}: the periods of these have none of their weekdays: {listed(never, 5)}")
        undated = [one.row for one in once if not _is_dated(one.row)]
        for row in undated if len(once) < len(movements) else ():
            row.report("it has neither a date nor a period, as other rows have; give it one")
        if any(row["weekdays"] or row["every_weeks"] for row in undated):
            warn(f"{place}: weekdays need valid_from and valid_to, or first_day and last_day")
        if dated := [one.row["flight"] for one in once if one.row["valid_to"]]:
            warn(f"{place}: these have a date, so their periods are not used: {listed(dated, 5)}")
        return once + found

    def is_planned(self, time: int) -> bool:
        first, last = self.settings.days
        return (first or date.min) <= self.clock.moment(time).date() <= (last or date.max)

    def later(self, movement: Movement, days: int) -> Movement:
        """The same time on the wall, or in the zone that it is written in."""
        return self._later(movement, days, _has_zone(movement))

    def _later(self, movement: Movement, days: int, has_zone: bool) -> Movement:
        at = movement.time + days * 24 * 60
        if not has_zone:
            at = days_later(self.clock, movement.time, days)
        shift = movement.shift + at - movement.time
        return evolve(movement, time=at, shift=shift, days=days)

    def _on(self, movement: Movement, days: Sequence[date]) -> list[Movement]:
        first, has_zone = self.clock.origin.date(), _has_zone(movement)
        return [self._later(movement, (day - first).days, has_zone) for day in days]

    def _days(self, row: Row) -> list[date]:
        first, last = period_of(row, self.settings)
        since, until = self.settings.days
        if first is None:
            raise InputError("its period has no beginning; fill in valid_from")
        if last is None and until is None:
            raise InputError("its period has no end; fill in valid_to, or set last_day")
        if last is not None and last < first:
            raise InputError(f"its period ends on {last}, before it begins; correct valid_to")
        since = first if since is None else max(first, since - LONGEST_LAYOVER - DAY)
        until = min(last or date.max, until + LONGEST_LAYOVER + DAY if until else date.max)
        if (until - since).days > _MOST_DAYS + 3 * LONGEST_LAYOVER.days:
            raise InputError(
                f"its period is over {_MOST_DAYS} days; correct it, or set first_day and last_day"
            )
        chosen, every = weekdays(_weekdays_of(row)), row["every_weeks"] or 1
        days = (since + number * DAY for number in range((until - since).days + 1))
        return [d for d in days if d.isoweekday() in chosen and (d - first).days // 7 % every == 0]


def days_later(clock: Clock, time: int, days: int) -> int:
    """The same time on the wall, also across a change of the clocks."""
    return wall_time(clock, clock.moment(time) + days * DAY)


def wall_time(clock: Clock, moment: datetime) -> int:
    """In the hour that the clocks repeat, the first; in the one that they skip, an hour on."""
    return (moment.replace(fold=0) - clock.origin) // timedelta(minutes=1)


def _column(movement: Movement) -> str:
    return "time" if movement.row[movement.side] is None else movement.side


def _has_zone(movement: Movement) -> bool:
    row, column = movement.row, _column(movement)
    in_title = re.search(r"\b(UTC|GMT|Z|ZULU)\b", row.title(column).upper().replace("_", " "))
    return bool(in_title or _FIXED_ZONE.search(row.written(column)))
