"""A table's columns of times, read together, since an end takes its day from its start."""

import re
from collections.abc import Sequence
from datetime import UTC, date, timedelta
from functools import partial
from typing import Any

import attrs

from dockopt.model.errors import InputError, shown
from dockopt.output.notices import warn
from dockopt.scenario.names import heading
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.cells import Parts
from dockopt.scenario.sheets.column import Column, DayOrTime
from dockopt.scenario.sheets.raw import RawTable, is_empty
from dockopt.scenario.times.days import DAY
from dockopt.scenario.times.stamps import Stamp, Stamps
from dockopt.scenario.times.timeline import Timeline

_NOON = 12 * 60
_UTC_NOTE = re.compile(r"\btimes?\b.{0,20}\b(?:UTC|GMT|Zulu)\b(?![+-])", re.IGNORECASE)


class Timing:
    """By row, `undated` names the times that have no date, and `whole_day` the dates alone."""

    def __init__(self, raw: RawTable, stamps: Stamps, timeline: Timeline) -> None:
        self._raw, self._stamps, self._timeline = raw, stamps, timeline
        self._may_wrap = stamps.format != "minutes"
        self.dated = False
        self.undated: dict[int, list[str]] = {}
        self.whole_day: dict[int, list[str]] = {}

    def read(self, columns: Sequence[Column]) -> dict[str, list[Any]]:
        stamps: dict[str, list[Stamp | None]] = {
            column.name: self._raw.each(
                column if column.required else attrs.evolve(column, default=None),
                partial(self._stamp, column),
            )
            for column in columns
        }
        for column in columns:
            self._read_slots(column, [c.name for c in columns if c.after == column.name], stamps)
            if isinstance(column, DayOrTime):
                self._read_whole_days(column, columns, stamps[column.name])
            else:
                self._warn_of_dates_alone(column)
        place = self._raw.account.header.grid.place
        for found in stamps.values():
            self._timeline.start(list(filter(None, found)), place, self._may_wrap)
        times: dict[str, list[Any]] = {}
        for column in sorted(columns, key=lambda column: column.after is not None):
            times[column.name] = self._times(column, stamps, times.get(column.after or ""))
            if column.after in times and not column.early and not isinstance(column, DayOrTime):
                self._warn_of_long_nights(column, times[column.after], times[column.name])
        self._warn_of_utc_in_titles(columns)
        return times

    def _warn_of_long_nights(self, column: Column, starts: list[Any], ends: list[Any]) -> None:
        """After 12:30, 1:15 is hardly tomorrow's; nor is 14:50 after 15:00."""
        doubtful = []
        for index, (start, end) in enumerate(zip(starts, ends, strict=True)):
            if None not in (start, end) and end - start > _NOON and self._has_no_day(column, index):
                begins = self._since_midnight(start)
                wraps = 24 * 60 <= begins + end - start < 24 * 60 + begins
                doubtful += [index] * (wraps and (begins < _NOON + 60 or end - start >= 22 * 60))
        if doubtful:
            said = f"it is earlier than its {column.after}, and so read as the next day's"
            self._raw.warn(column, doubtful, f"{said}; correct it, or add +1 if that is right")

    def _has_no_day(self, column: Column, index: int) -> bool:
        cell = self._raw.cells[column.name][index] if column.name in self._raw.cells else ""
        cell = cell[-1] if isinstance(cell, Parts) and self._shares_date(column) else cell
        if not self._may_wrap or is_empty(cell, column):
            return False
        stamp = self._stamps.read(cell)
        return stamp.day is None and stamp.clock is not None and stamp.clock < DAY

    def _warn_of_utc_in_titles(self, columns: Sequence[Column]) -> None:
        header, zone = self._raw.account.header, self._timeline.timezone
        bare = [c for c in columns if c.name in header.positions and not header.unit_of(c.name)]
        titles = cells.text(Parts(map(Parts, header.grid.rows[: header.top])))
        if bare and zone not in (None, "UTC") and _UTC_NOTE.search(titles):
            warn(
                f"{header.grid.place}: a title speaks of UTC, but times are read as local in "
                f"{zone}; if they are UTC, head them like '{bare[0].name} (UTC)'"
            )

    def _shares_date(self, column: Column) -> bool:
        dates = self._raw.account.dates
        return column.name in dates and dates[column.name] == dates.get(column.after or "")

    def _stamp(self, column: Column, cell: Any) -> Stamp:
        may_be_day = isinstance(column, DayOrTime)
        if may_be_day and _is_all_day(cell):
            cell = Parts((cell[0], ""))
        stamp = self._stamps.read(cell)
        if stamp.clock is None and not may_be_day:
            raise InputError(f"{shown(cells.text(cell))} has no time of day; add one")
        if isinstance(cell, Parts) and not (stamp.day or column.after or may_be_day):
            raise InputError("its date is empty; fill it in")
        unit = self._raw.account.header.unit_of(column.name)
        if unit is not None and unit.name == "UTC" and self._timeline.timezone and not stamp.zone:
            stamp = stamp._replace(zone=UTC)
        self.dated |= stamp.day is not None
        return stamp

    def _read_slots(self, column: Column, ends: list[str], stamps: dict[str, list[Any]]) -> None:
        """Of 08:00-09:00, a column that follows another has the end, and any other the start."""
        own, positions = stamps[column.name], self._raw.account.header.positions
        slots = {i: s._replace(clock=s.until) for i, s in enumerate(own) if s and s.until}
        if column.after is not None and not column.name.endswith("start"):
            own[:] = [slots.get(index, stamp) for index, stamp in enumerate(own)]
        elif isinstance(column, DayOrTime):
            for index, end in slots.items():
                if (given := stamps[ends[0]][index]) is None or given.clock is None:
                    stamps[ends[0]][index] = end
        elif slots and positions.get(column.name) not in map(positions.get, ends):
            first = shown(cells.text(self._raw.cells[column.name][min(slots)]))
            mend = f"; to use its end, name this column for {ends[0]} too" if ends else ""
            self._raw.warn(column, list(slots), f"only the start of {first} is read{mend}")

    def _warn_of_dates_alone(self, column: Column) -> None:
        """A workbook gives midnight as a date, so only the cells around it tell the two apart."""
        filled = dict(self._raw.filled(column))
        if filled and all(type(cell) is date for cell in filled.values()):
            self._raw.warn(column, list(filled), "a date with no time of day is read as 00:00")

    def _read_whole_days(self, column: Column, every: Sequence[Column], stamps: list[Any]) -> None:
        """A workbook's date is a whole day, and not midnight, if its row has no time of day."""
        given = [dict(self._raw.filled(other)) for other in every]
        doubtful = []
        for index, stamp in enumerate(stamps):
            row = {found[index] for found in given if index in found}
            if stamp and (stamp.clock is None or all(type(cell) is date for cell in row)):
                doubtful += [index] * (stamp.clock is not None and len(row) > 1)
                stamps[index] = stamp._replace(clock=timedelta())
                self.whole_day.setdefault(index, []).append(column.name)
        if doubtful and column.after:
            self._raw.warn(column, doubtful, "a date with no time of day includes all of that day")

    def _times(
        self, column: Column, stamps: dict[str, list[Stamp | None]], earlier: list[Any] | None
    ) -> list[Any]:
        times = [None if column.required else column.default] * len(self._raw.rows)
        shares_date = self._shares_date(column)
        for index, stamp in enumerate(stamps[column.name]):
            if stamp is None:
                continue
            after = earlier[index] if earlier else None
            if stamp.day is None:
                self.undated.setdefault(index, []).append(column.name)
            early = column.early
            if shares_date and after is not None and self._is_bare_time(column, index):
                # With one date for a row's two times, the second may be past midnight.
                stamp, early = stamp._replace(day=None), min(early, self._since_midnight(after))
            if self._may_wrap and column.after in stamps:
                stamp = _relative(stamp, stamps[column.after][index])
            try:
                times[index] = self._timeline.time(stamp, after, early, self._may_wrap)
            except InputError as error:
                self._raw.report(index, column, error)
        return times

    def _is_bare_time(self, column: Column, index: int) -> bool:
        cell = self._raw.cells[column.name][index]
        if not self._may_wrap or not isinstance(cell, Parts) or cells.is_void(cell[-1]):
            return False
        return not _is_all_day(cell) and not self._stamps.read(cell[-1]).day

    def _since_midnight(self, time: int) -> int:
        assert self._timeline.clock is not None
        moment = self._timeline.clock.moment(time)
        return 60 * moment.hour + moment.minute


def _is_all_day(cell: Any) -> bool:
    return isinstance(cell, Parts) and heading(cell[-1]) in ("allday", "wholeday", "fullday")


def _relative(stamp: Stamp, earlier: Stamp | None) -> Stamp:
    """After 24:30, the time 25:10 is on the same day and not the next."""
    if stamp.day or not stamp.clock or earlier is None or not earlier.clock:
        return stamp
    return stamp._replace(
        clock=stamp.clock - DAY * max(min(stamp.clock.days, earlier.clock.days), 0)
    )
