"""One clock for all the tables of a scenario. The first table with times sets it."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from typing import Any
from zoneinfo import ZoneInfo

import attrs
from attrs import define

from dockopt.model.clock import Clock
from dockopt.model.errors import InputError
from dockopt.output.notices import warn
from dockopt.scenario.times.days import DAY, day_after, day_near
from dockopt.scenario.times.stamps import Stamp

NO_DATE = date(2000, 1, 1)


@define
class Timeline:
    """A time with no date falls on `day`, or on the next day if it is before `day_starts`."""

    timezone: str | None = None
    day: date | None = None
    day_starts: timedelta | None = None
    clock: Clock | None = None
    date_order: str | None = None
    latest: int = 0

    def start(self, stamps: Sequence[Stamp], place: str, may_wrap: bool) -> None:
        """Set the clock from a table's leading times, unless it is set."""
        if self.clock is not None or not stamps:
            return
        dated = [stamp for stamp in stamps if stamp.day is not None]
        first = min(dated, key=lambda stamp: stamp[:2], default=stamps[0])
        self.day = self.day or first.day
        zone = ZoneInfo(self.timezone) if self.timezone else first.zone
        self.clock = Clock(datetime.combine(self.day or NO_DATE, time(), zone))
        if self.day_starts is None and may_wrap and not dated:
            self.day_starts = _start_of_night_shift([s.clock or timedelta() for s in stamps])
            if self.day_starts is not None:
                warn(
                    f"{place}: the times run past midnight, so the early ones are taken as the "
                    'next day\'s; set day_starts = "00:00" if they are not'
                )

    def time(
        self, stamp: Stamp, after: int | None = None, early: int = 0, may_wrap: bool = True
    ) -> int:
        """To the nearest minute. With no date, the first such time from `early` before `after`."""
        assert self.clock is not None
        assert stamp.clock is not None
        if stamp.day is not None and self.day is None:
            raise InputError(
                "it has a date, but the first table's times have none; "
                f"set date = {stamp.day} or whichever day those are on"
            )
        step = 1 if self.clock.unit % 60 or self.clock.origin.second else 60
        clock = timedelta(seconds=(stamp.clock.total_seconds() + step / 2) // step * step)
        day = stamp.day or self.day or NO_DATE
        try:
            if stamp.day is None and may_wrap and after is not None:
                day = day_after(self.clock, stamp._replace(clock=clock), after, early)
            elif stamp.day is None and may_wrap:
                day += DAY * (timedelta() <= clock < (self.day_starts or timedelta()))
            found = self.clock.time(datetime.combine(day, time(), stamp.zone) + clock)
        except OverflowError:
            raise InputError("it is off the calendar; correct it") from None
        self.latest = max(self.latest, found)
        return found

    def final_clock(self) -> Clock | None:
        """With the rules for dates and days, so that what is typed later follows them too."""
        starts = self.day_starts and self.day_starts % DAY // timedelta(minutes=1)
        rules: dict[str, Any] = {"date_order": self.date_order, "day_starts": starts or None}
        return self.clock and attrs.evolve(self.clock, **rules)

    def days(self) -> tuple[date, date] | None:
        """The first and the last that are known so far."""
        if self.day is None:
            return None
        return self.day, self.day if self.clock is None else self.clock.moment(self.latest).date()

    def days_later(self, time: int, days: int) -> int:
        """The same time on the wall, which is not always 24 hours a day later."""
        assert self.clock is not None
        return self.clock.time(self.clock.moment(time) + days * DAY) if days else time

    def days_to(self, time: int, span: tuple[int, int]) -> int:
        """How many days later this time of day is nearest to the span."""
        assert self.clock is not None
        moment = self.clock.moment(time)
        wall = timedelta(hours=moment.hour, minutes=moment.minute, seconds=moment.second)
        return (day_near(self.clock, Stamp(None, wall), span) - moment.date()).days


def _start_of_night_shift(clocks: Sequence[timedelta]) -> timedelta | None:
    """Where the day begins, if the rows' order or a long lull shows that it spans midnight."""
    drops = [one - two for one, two in pairwise(clocks) if two < one]
    if not drops or max(clocks) >= DAY:
        return None
    if len(drops) == 1 and drops[0] > DAY / 2 and clocks[-1] < clocks[0]:
        return _between(clocks[-1], clocks[0])
    before, after = max(pairwise(sorted(clocks)), key=lambda pair: pair[1] - pair[0])
    return _between(before, after) if after - before >= DAY * 2 / 3 else None


def _between(one: timedelta, two: timedelta) -> timedelta:
    return one + (two - one) / 2
