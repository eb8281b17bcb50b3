"""The day on which a time falls, if it is written with no date."""

from datetime import date, datetime, time, timedelta

from dockopt.model.clock import Clock
from dockopt.scenario.times.stamps import Stamp

DAY = timedelta(days=1)

_EARLY_OVER_MIDNIGHT = 180  # After 00:10, 23:50 is just gone; after 02:00, 21:00 is to come.


def day_after(clock: Clock, stamp: Stamp, after: int, early: int = 0) -> date:
    """That of the first such time from `early` minutes before `after`."""
    wall = _wall(clock, after, stamp)
    if not _within_a_day(stamp):
        return wall.date()
    since_midnight = 60 * wall.hour + wall.minute
    first = wall - timedelta(minutes=min(early, max(since_midnight, _EARLY_OVER_MIDNIGHT)))
    return first.date() + DAY * (_on(first.date(), stamp) < first)


def day_near(clock: Clock, stamp: Stamp, span: tuple[int, int]) -> date:
    """That which brings it nearest to the span."""
    if not _within_a_day(stamp):
        return clock.origin.date()
    return _nearest(clock, stamp, _wall(clock, span[0], stamp), _wall(clock, span[1], stamp))


def day_in(clock: Clock, stamp: Stamp, span: tuple[int, int]) -> date:
    """As `day_near`, but where the span is one working day, the clock's `day_starts` decides."""
    first, last = (_wall(clock, edge, stamp) for edge in span)
    if clock.day_starts is None or not first < last < first + 2 * DAY or not _within_a_day(stamp):
        return day_near(clock, stamp, span)
    starts = timedelta(minutes=clock.day_starts)
    day = (first + (last - first) / 2 - starts).date()
    return day + DAY * ((stamp.clock or timedelta()) < starts)


def _nearest(clock: Clock, stamp: Stamp, first: datetime, last: datetime) -> date:
    """Of two days that are equally near, the one that is nearer to the clock's own."""

    def distance(day: date) -> tuple[timedelta, timedelta]:
        moment = _on(day, stamp)
        return max(first - moment, moment - last, timedelta()), abs(day - clock.origin.date())

    return min((first.date() + shift * DAY for shift in (0, 1, -1)), key=distance)


def _on(day: date, stamp: Stamp) -> datetime:
    return datetime.combine(day, time()) + (stamp.clock or timedelta())


def _within_a_day(stamp: Stamp) -> bool:
    """25:30 and 01:30+1 say themselves how many days later they are."""
    return timedelta() <= (stamp.clock or timedelta()) < DAY


def _wall(clock: Clock, time: int, stamp: Stamp) -> datetime:
    """What a clock shows in the zone that the stamp is written in."""
    moment = clock.moment(time)
    if stamp.zone is not None and moment.tzinfo is not None:
        moment = moment.astimezone(stamp.zone)
    return moment.replace(tzinfo=None)
