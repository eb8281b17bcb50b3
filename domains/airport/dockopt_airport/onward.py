"""Joining an arrival to the departure that it names as its onward flight."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta
from operator import attrgetter

from dockopt.plugin import listed, warn
from dockopt.tables import Column, Names
from dockopt_airport.periods import LONGEST_LAYOVER, Calendar
from dockopt_airport.turns import Movement

COLUMNS = (
    Column("onward_flight", default=None, aliases=("onward",)),
    Column("onward_layover", "whole", default=None),
)
_DAY, _WEEK = 24 * 60, LONGEST_LAYOVER // timedelta(minutes=1)
_TIME = attrgetter("time")


def joined(legs: Sequence[Movement], calendar: Calendar, place: str) -> dict[Movement, Movement]:
    """By arrival, its departure. Of several arrivals that name one, the last gets it."""
    by_name = defaultdict(list)
    for leg in sorted(legs, key=_TIME):
        for name in leg.names if leg.side == "departure" else ():
            by_name[name].append(leg)
    arrivals = [leg for leg in legs if leg.side == "arrival" and leg.row["onward_flight"]]
    names = Names(by_name, "flight")
    flights = {name: names.get(name) for name in {leg.row["onward_flight"] for leg in arrivals}}
    comes_from = {}
    for arrival in sorted(arrivals, key=_TIME):
        if departure := _next(arrival, flights[arrival.row["onward_flight"]] or ()):
            comes_from[departure] = arrival
    pairs = {arrival: departure for departure, arrival in comes_from.items()}
    alone = [leg.row for leg in arrivals if leg not in pairs and calendar.is_planned(leg.time)]
    if alone:
        named = dict.fromkeys(f"{row['flight']} ({row['onward_flight']})" for row in alone)
        warn(
            f"{place}: {len(alone):,} of the arrivals find their onward flight missing or taken, "
            f"and are not joined to it: {listed(named, 5)}"
        )
    return {
        one: other for one, other in pairs.items() if calendar.settings.joins(one.time, other.time)
    }


def _next(arrival: Movement, departures: Sequence[Movement]) -> Movement | None:
    days = arrival.row["onward_layover"]
    since = arrival.time + (days or 0) * _DAY
    at = bisect_right(departures, max(arrival.time, since - 1), key=_TIME)
    limit = since + (_WEEK if days is None else _DAY)
    return departures[at] if at < len(departures) and departures[at].time <= limit else None
