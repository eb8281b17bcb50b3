"""How a problem's integer times read on a wall clock."""

from datetime import datetime, timedelta, timezone
from difflib import get_close_matches
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from attrs import field, frozen

from dockopt.model import values
from dockopt.model.errors import InputError, shown, unknown

_DATE_ORDERS = ("dmy", "mdy", "ymd")


@frozen
class Clock:
    """Time 0 is `origin`, and one unit of time lasts `unit` seconds.

    With a `timezone` (an IANA name), times count real elapsed time across daylight-saving changes,
    and a moment without an offset is read as local time there.

    `date_order` ("dmy", "mdy" or "ymd") and `day_starts` (minutes after midnight) say how a typed
    date such as 03/04/2026, and a time with no date, are read.
    """

    origin: datetime
    timezone: str | None = field(default=None, kw_only=True)
    unit: int = field(default=60, kw_only=True)
    date_order: str | None = field(default=None, kw_only=True)
    day_starts: int | None = field(default=None, kw_only=True)

    def __attrs_post_init__(self) -> None:
        if self.date_order not in (None, *_DATE_ORDERS):
            raise unknown("date_order", self.date_order, _DATE_ORDERS)
        values.settle_optional(self, "day_starts", values.whole, 0, 24 * 60 - 1)
        values.settle_optional(self, "timezone", _timezone)
        values.settle(self, "unit", values.whole, 1, 86_400)
        values.settle(self, "origin", _moment)
        if self.timezone is not None or self.origin.tzinfo is not None:
            if self.timezone is None and isinstance(self.origin.tzinfo, ZoneInfo):
                object.__setattr__(self, "timezone", self.origin.tzinfo.key)
            # At a fixed offset, arithmetic on datetimes counts elapsed time.
            placed = self._placed(self.origin)
            offset = timezone(placed.utcoffset() or timedelta())
            object.__setattr__(self, "origin", placed.astimezone(offset))

    def moment(self, time: int) -> datetime:
        """The date and time of day that `time` stands for."""
        try:
            moment = self.origin + timedelta(seconds=int(time) * self.unit)
            return moment.astimezone(ZoneInfo(self.timezone)) if self.timezone else moment
        except OverflowError:
            raise InputError(f"time {time} is off the calendar; check the clock's unit") from None

    def text(self, time: int) -> str:
        """`time` in ISO 8601."""
        return self.moment(time).isoformat(timespec="seconds")

    def time(self, moment: datetime | str) -> int:
        """The integer time of a moment, given as a datetime or in ISO 8601."""
        placed = self._placed(_moment(moment, "a time"))
        time, rest = divmod(placed - self.origin, timedelta(seconds=self.unit))
        if rest:
            raise InputError(
                f"{moment} falls between two steps of {self.unit} seconds; "
                f"round it to {self.text(time)}"
            )
        return time

    def _placed(self, moment: datetime) -> datetime:
        """`moment`, with an offset exactly if the origin has one."""
        if moment.tzinfo is not None:
            if self.timezone is None and self.origin.tzinfo is None:
                raise InputError(f"{moment} has a UTC offset; remove it, or set a timezone")
            return moment
        if self.timezone is None:
            return moment.replace(tzinfo=self.origin.tzinfo)
        first, second = (moment.replace(tzinfo=ZoneInfo(self.timezone), fold=f) for f in (0, 1))
        if first.utcoffset() == second.utcoffset():
            return first
        if first.timestamp() > second.timestamp():
            raise InputError(f"the clocks in {self.timezone} skip {moment}; correct the time")
        raise InputError(
            f"{moment} comes twice in {self.timezone}; "
            f"write {first.isoformat()} or {second.isoformat()}"
        )


def _timezone(value: Any, name: str) -> str:
    zone = values.label(value, name)
    try:
        ZoneInfo(zone)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(f"unknown {name} {shown(zone)}; {_zone_meant(zone)}") from None
    return zone


def _zone_meant(written: str) -> str:
    """Only the same city is suggested: a name that merely looks alike may be hours away."""
    cities = {zone.rpartition("/")[2].casefold(): zone for zone in sorted(available_timezones())}
    city = written.rpartition("/")[2].casefold().replace(" ", "_")[:80]
    places = (name for name, zone in cities.items() if "/" in zone and not zone.startswith("Etc"))
    if near := [city] * (city == "utc") or get_close_matches(city, list(places), n=1, cutoff=0.9):
        return f"did you mean {shown(cities[near[0]])}?"
    return 'name the chief city of the zone, such as "Europe/Brussels" or "America/New_York"'


def _moment(value: Any, name: str) -> datetime:
    try:
        return value if isinstance(value, datetime) else datetime.fromisoformat(value)
    except (TypeError, ValueError):
        raise InputError(
            f"{name} must be a date and time such as 2026-03-14T06:30, not {shown(value)}"
        ) from None
