"""The file `ssim`: an airline schedule, turned into a table of legs with periods."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, time, timedelta, timezone
from pathlib import PurePath
from typing import Any
from zoneinfo import ZoneInfo

from dockopt import InputError
from dockopt.plugin import listed, warn
from dockopt.tables import Column, Scenario, Table
from dockopt_airport import periods
from dockopt_airport.settings import Settings
from dockopt_airport.ssim_records import End, Leg, Schedule

_SURFACE = frozenset(["BUS", "HOV", "ICE", "LCH", "LMO", "MTL", "RFS", "TGV", "TRN", "TRS"])
_MOST_DAMAGED = 20


def read_table(scenario: Scenario, settings: Settings, columns: Sequence[Column]) -> Table:
    """Each row has the number of its record's line."""
    text = Scenario(scenario.settings, scenario.folder).text("ssim")  # It is listed only as rows.
    source = scenario.settings["tables"]["ssim"]
    source = dict(source) if isinstance(source, Mapping) else {"file": source}
    file = PurePath(source.pop("file")).name
    skip = source.get("bad_rows", scenario.settings.get("bad_rows")) == "skip"
    schedule = _schedule(text, file, skip)
    station = _station(settings, schedule.legs, file)
    legs = _flown(scenario, schedule, station)
    rows: list[dict[str, Any]] = [{} for _ in range(max((leg.line for leg in legs), default=0))]
    for leg, row in _Rows(scenario, station, schedule.legs, file).of(legs):
        if rows[leg.line - 1]:  # It comes back to where it left.
            rows.append(row)
        else:
            rows[leg.line - 1] = row
    periods.set_clock(scenario, [row[end] for row in rows if row for end in periods.ENDS], settings)
    return scenario.table(file, columns, source=source | {"data": rows})


def _schedule(text: str, file: str, skip: bool) -> Schedule:
    faults = []
    schedule = Schedule(text, lambda line, error: faults.append(f"{file}, line {line}: {error}"))
    if len(faults) > _MOST_DAMAGED:
        faults[_MOST_DAMAGED:] = [f"{file}: and {len(faults) - _MOST_DAMAGED:,} more records"]
    if not schedule.legs:
        raise InputError(*faults[:3], f"{file}: it has no flight leg of SSIM chapter 7; check it")
    if faults and not skip:
        raise InputError(*faults)
    for fault in faults:
        warn(f"left out: {fault}")
    if not schedule.is_closed:
        warn(f"{file}: it ends with no record of type 5, so it may have been cut short")
    return schedule


def _station(settings: Settings, legs: Sequence[Leg], file: str) -> str:
    stations = Counter(end.station for leg in legs for end in (leg.departure, leg.arrival))
    if (station := (settings.airport or "").strip().upper()) not in stations:
        busiest = [name for name, _ in stations.most_common()]
        fault = (
            f"has no leg at {station!r:.40}" if station else "does not say which airport is yours"
        )
        raise InputError(f'{file} {fault}; set airport = "{busiest[0]}" or another of its stations')
    return station


def _flown(scenario: Scenario, schedule: Schedule, station: str) -> list[Leg]:
    """Those at the station, less buses and trains, and code shares of a flight that is there."""
    here = [leg for leg in schedule.legs if station in (leg.departure.station, leg.arrival.station)]
    by_air = [leg for leg in here if leg.aircraft not in _SURFACE]
    marketed = {leg for leg in by_air if leg.marketed or leg.line in schedule.marketed_lines}
    operated = {_course(leg) for leg in by_air if leg not in marketed}
    flown = [leg for leg in by_air if leg not in marketed or _course(leg) not in operated]
    scenario.note(
        "SSIM",
        f"{len(schedule.legs):,} leg records, {len(here):,} of them at {station}; left out: "
        f"{len(here) - len(by_air):,} by surface and {len(by_air) - len(flown):,} code shares",
    )
    return flown


def _course(leg: Leg) -> object:
    return tuple((end.station, end.minutes % (24 * 60)) for end in (leg.departure, leg.arrival))


class _Rows:
    def __init__(self, scenario: Scenario, station: str, every: Sequence[Leg], file: str) -> None:
        zone = scenario.settings.get("timezone")
        self._zone = ZoneInfo(zone) if zone else None
        self._station, self._file = station, file
        self._itineraries = {(leg.itinerary, leg.number): leg for leg in every}
        self._off_zone: list[str] = []

    def of(self, legs: Sequence[Leg]) -> Iterator[tuple[Leg, dict[str, Any]]]:
        for leg in legs:
            if leg.departure.station == self._station:
                yield leg, self._row(leg, "departure") | {"destination": leg.arrival.station}
            if leg.arrival.station == self._station:
                row = self._row(leg, "arrival") | {"origin": leg.departure.station}
                yield leg, row | {"onward_flight": self._onward(leg), "onward_layover": leg.layover}
        if self._off_zone:
            warn(
                f"{self._file}: the UTC variation of {self._station} is not that of {self._zone} "
                f"in line {listed(self._off_zone, 5)}; check the timezone"
            )

    def _row(self, leg: Leg, side: str) -> dict[str, Any]:
        end: End = getattr(leg, side)
        days, minutes = divmod(end.minutes, 24 * 60)
        origin = self._itineraries.get((leg.itinerary, 1), leg)
        if origin is not leg and (origin.first, origin.weekdays) == (leg.first, leg.weekdays):
            days += leg.days_after_origin  # Its period is then that of the first leg.
        period = [day and day + days * periods.DAY for day in (leg.first, leg.last)]
        at = time(*divmod(minutes, 60), tzinfo=timezone(timedelta(minutes=end.utc_offset)))
        moments = [datetime.combine(day, at) for day in period if day]
        fits = [m.astimezone(self._zone or m.tzinfo).time() == m.time() for m in moments]
        self._off_zone += [str(leg.line)] * (not any(fits))
        # A period may pass a change of the clocks. Its times then stay in the file's time mode.
        zoned = self._zone is not None and (all(fits) or leg.in_utc)
        return {
            "flight": leg.flight,
            "direction": side,
            "time": (at if zoned else at.replace(tzinfo=None)).isoformat(),
            "valid_from": period[0],
            "valid_to": period[1],
            "weekdays": "".join(sorted(str((day + days - 1) % 7 + 1) for day in leg.weekdays)),
            "every_weeks": leg.every_weeks,
            "aircraft": leg.aircraft,
            "airline": leg.airline,
            "service_type": leg.service_type,
            "terminal": end.terminal,
            "seats": leg.seats,
        }

    def _onward(self, leg: Leg) -> str | None:
        """A flight with a further leg keeps its aircraft, unless that is of another type."""
        further = self._itineraries.get((leg.itinerary, leg.number + 1))
        goes_on = further is not None and further.aircraft == leg.aircraft
        return leg.onward or (leg.flight if goes_on else None)
