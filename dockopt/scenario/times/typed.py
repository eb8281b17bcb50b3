"""Times as a planner types them, put on a problem's clock."""

from datetime import datetime, time, timedelta
from typing import Any

from dockopt.model import values
from dockopt.model.clock import Clock
from dockopt.model.errors import InputError, shown
from dockopt.model.problem import Problem


def horizon(problem: Problem) -> tuple[int, int]:
    """From the first window's opening to the last one's close."""
    return (
        min((visit.earliest_start for visit in problem.visits), default=0),
        max((visit.latest_end for visit in problem.visits), default=0),
    )


def read_time(problem: Problem, value: Any, near: tuple[int, int]) -> int:
    """A number is the problem's own time. One with no date takes the day that is nearest `near`."""
    if values.is_number(value):
        return values.whole(value, "a time")
    if problem.clock is not None:
        return _on_clock(problem.clock, value, near)
    try:
        number = int(value)
    except (TypeError, ValueError):
        raise InputError(
            f"{shown(value)} is not a whole number, and the problem has no clock; "
            "write it like the visits' own times"
        ) from None
    return values.whole(number, "a time")


def _on_clock(clock: Clock, value: Any, near: tuple[int, int]) -> int:
    from dockopt.scenario.times.stamps import Stamps

    stamp = Stamps([value], None, None).read(value)
    if stamp.clock is None:
        raise InputError(f"{shown(value)} has no time of day; write it like 2026-03-14T06:30")
    since_midnight = stamp.clock
    if stamp.day is not None:
        days = [stamp.day]
    elif since_midnight >= timedelta(days=1):  # 25:30 and 01:30+1 count from the clock's own day.
        days = [clock.origin.date()]
    else:
        around = [clock.moment(near[0]).date() + timedelta(days=shift) for shift in (0, 1, -1)]
        days = sorted(around, key=lambda day: abs(day - clock.origin.date()))
    moments = [datetime.combine(day, time(), stamp.zone) + since_midnight for day in days]
    first, last = (clock.moment(end).replace(tzinfo=None) for end in near)

    def distance(moment: datetime) -> timedelta:
        wall = moment.replace(tzinfo=None)
        return max(first - wall, wall - last, timedelta())

    moment = min(moments, key=distance)
    spare = (moment.second - clock.origin.second) % clock.unit if clock.unit <= 60 else 0
    return clock.time(moment - timedelta(seconds=spare))
