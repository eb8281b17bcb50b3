"""Turns with one side blank: the aircraft stays for the night, or has stayed."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import timedelta

from dockopt import Clock
from dockopt.plugin import listed, warn
from dockopt.tables import Row
from dockopt_airport.periods import wall_time
from dockopt_airport.settings import Settings
from dockopt_airport.turns import Movement, Turn

_HALF_A_DAY = 12 * 60


class NightStops:
    """`span` runs from the timetable's first movement to its last."""

    def __init__(self, settings: Settings, clock: Clock, span: tuple[int, int]) -> None:
        self._settings, self._clock, self._span = settings, clock, span

    def turns(
        self, halves: Sequence[Movement], tails: Mapping[Row, str], place: str
    ) -> Iterator[Turn]:
        """The two halves of a night are one turn, so that the aircraft keeps its stand."""
        waiting: dict[object, list[Movement]] = defaultdict(list)
        guessed, lone = [], []
        for one in sorted(halves, key=lambda one: (one.time, one.side == "arrival")):
            queue = waiting[tails.get(one.row) or _kind(one.row)]
            if one.side == "arrival":
                queue.append(one)
            elif arrival := next((a for a in queue if self._joins(a, one, tails)), None):
                queue.remove(arrival)
                yield (turn := Turn.between(arrival, one, arrival.time, one.time))
                guessed += [turn.id] * (one.row not in tails)
            else:
                lone.append(Turn.between(None, one, self._evening_before(one), one.time))
        for one in (one for queue in waiting.values() for one in queue):
            lone.append(Turn.between(one, None, one.time, self._morning_after(one)))
        yield from lone
        for names, how in (
            (guessed, "have no tail, and are joined in their order, by airline and aircraft"),
            ([turn.id for turn in lone], "hold their gates to or from midnight"),
        ):
            if names:
                warn(f"{place}: these night stops {how}: {listed(dict.fromkeys(names), 5)}")

    def _joins(self, arrival: Movement, departure: Movement, tails: Mapping[Row, str]) -> bool:
        next_day = self._midnight(arrival.time, 1) == self._midnight(departure.time, 0)
        in_time = self._settings.joins(arrival.time, departure.time)
        return in_time and (arrival.row in tails or next_day)

    def _morning_after(self, arrival: Movement) -> int:
        """The end of its day, or of the timetable if that is soon after."""
        end, last = self._midnight(arrival.time, 1), self._span[1]
        end = last if end < last < end + _HALF_A_DAY else end
        return max(end, arrival.time + self._settings.deboarding)

    def _evening_before(self, departure: Movement) -> int:
        start, first = self._midnight(departure.time, 0), self._span[0]
        start = first if start - _HALF_A_DAY < first < start else start
        return min(start, departure.time - self._settings.boarding)

    def _midnight(self, time: int, days: int) -> int:
        day = self._clock.moment(time).replace(hour=0, minute=0) + timedelta(days=days)
        return wall_time(self._clock, day)


def _kind(row: Row) -> object:
    return row.attributes.get("airline"), row["aircraft"], row["size"], row["wingspan"]
