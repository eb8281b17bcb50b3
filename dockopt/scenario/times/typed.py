"""Times as a planner types them, put on a problem's clock."""

from datetime import datetime, time, timedelta
from typing import Any

from dockopt.model import values
from dockopt.model.clock import Clock
from dockopt.model.errors import InputError, shown
from dockopt.model.problem import Problem
from dockopt.scenario.times.days import day_in
from dockopt.scenario.times.stamps import Stamps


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
    stamps, days = Stamps([value], None, None), [clock.moment(edge).date() for edge in near]
    stamps.order = stamps.order or clock.date_order or stamps.order_within((days[0], days[1]))
    stamp = stamps.read(value)
    if stamp.clock is None:
        raise InputError(f"{shown(value)} has no time of day; write it like 2026-03-14T06:30")
    day = stamp.day or day_in(clock, stamp, near)
    moment = datetime.combine(day, time(), stamp.zone) + stamp.clock
    spare = (moment.second - clock.origin.second) % clock.unit if clock.unit <= 60 else 0
    return clock.time(moment - timedelta(seconds=spare))
