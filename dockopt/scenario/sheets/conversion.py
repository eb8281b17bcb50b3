"""From cells to values, a column at a time, noting each cell that is wrong."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from functools import partial
from itertools import chain
from typing import Any

import attrs

from dockopt.model.errors import InputError, shown
from dockopt.scenario.names import Names, flag, items
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.account import Account
from dockopt.scenario.sheets.cells import Parts
from dockopt.scenario.sheets.column import Column
from dockopt.scenario.sheets.numbers import Numbers
from dockopt.scenario.sheets.source import Source
from dockopt.scenario.sheets.table import Row, Table
from dockopt.scenario.times.days import DAY
from dockopt.scenario.times.stamps import Stamp, Stamps, has_date_and_time
from dockopt.scenario.times.timeline import Timeline

_NUMERIC = ("number", "whole", "minutes")


class Conversion:
    """`raw` holds each column's cells for the grid's `rows`."""

    def __init__(
        self,
        account: Account,
        rows: Sequence[int],
        raw: dict[str, list[Any]],
        source: Source,
        timeline: Timeline,
        names: Callable[[Any, str], Names],
    ) -> None:
        self._account, self._header, self._rows, self._raw = account, account.header, rows, raw
        self._source, self._timeline, self._names = source, timeline, names
        self._values: dict[str, list[Any]] = {}
        self._errors: list[tuple[int, str, InputError]] = []
        self._dated = False
        self._undated: dict[int, list[str]] = {}

    def table(self, columns: Sequence[Column], extras: Sequence[Column]) -> Table:
        every, source = [*columns, *extras], self._source
        samples = self._cells(every, _NUMERIC)
        self._numbers = Numbers(samples, source.decimal, self._header.grid.delimiter)
        samples = chain(
            self._cells(every, ("time", "date")),
            filter(has_date_and_time, self._cells(every, ("any",))),
        )
        self._stamps = Stamps(samples, source.date_order, source.time_format)
        self._stamps.order = self._stamps.order or self._timeline.date_order
        self._timeline.date_order = self._timeline.date_order or self._stamps.order
        self._read_times([column for column in every if column.kind == "time"])
        for column in every:
            if column.kind == "any":
                self._values[column.name] = self._guessed(column)
            elif column.kind != "time":
                self._values[column.name] = self._each(column, self._converter(column))
        ids = self._ids(next((column for column in columns if column.kind == "id"), None))
        for index, name, error in sorted(self._errors, key=lambda found: found[0]):
            self._account.report(self._rows[index], name, error)
        rows = [self._row(index, columns, extras) for index in range(len(self._rows))]
        wrong = {index for index, *_ in self._errors}
        good = [row for index, row in enumerate(rows) if index not in wrong]
        faulty = [rows[index] for index in sorted(wrong)]
        return Table(self._header.grid.place, good, list(self._raw), ids, self._dated, faulty)

    def _row(self, index: int, columns: Sequence[Column], extras: Sequence[Column]) -> Row:
        values = {column.name: self._values[column.name][index] for column in columns}
        attributes = {extra.name: _free(self._values[extra.name][index]) for extra in extras}
        place = self._header.grid.at(self._rows[index])
        undated = self._undated.get(index, ())
        return Row(place, values, attributes, self._account, self._rows[index], undated)

    def _cells(self, columns: Sequence[Column], kinds: Sequence[str]) -> Iterator[Any]:
        for column in columns:
            for cell in self._raw.get(column.name, ()) if column.kind in kinds else ():
                yield from cell if isinstance(cell, Parts) else (cell,)

    def _report(self, index: int, column: Column, message: object) -> None:
        error = message if isinstance(message, InputError) else InputError(str(message))
        self._errors.append((index, column.name, error))

    def _each(self, column: Column, convert: Callable[[Any], Any]) -> list[Any]:
        found = [None if column.required else column.default] * len(self._rows)
        for index, cell in enumerate(self._raw.get(column.name, ())):
            try:
                if not _is_blank(cell, column):
                    found[index] = convert(cell)
                elif column.required:
                    raise InputError("it is empty; fill it in")
            except InputError as error:
                self._report(index, column, error)
        return found

    def _converter(self, column: Column) -> Callable[[Any], Any]:
        if column.kind == "minutes":
            return partial(self._numbers.minutes, least=column.least)
        if column.kind in _NUMERIC:
            return partial(self._numbers.number, least=column.least, whole=column.kind == "whole")
        if column.kind in ("flag", "date"):
            return flag if column.kind == "flag" else self._date
        if column.choices is None:
            return items if column.kind == "list" else _text
        names = self._names(column.choices, column.noun or column.name)
        return names.find_all if column.kind == "list" else lambda cell: names.find(_text(cell))

    def _guessed(self, column: Column) -> list[Any]:
        """An extra column never has an error: what is not plainly a number or a time is text."""
        filled = [cell for cell in self._raw.get(column.name, ()) if not cells.is_blank(cell)]
        known = len(self._errors)
        if filled and self._timeline.clock and all(map(has_date_and_time, filled)):
            latest = self._timeline.latest
            found = self._each(column, lambda cell: self._timeline.time(self._stamps.read(cell)))
            self._timeline.latest = latest
        else:
            found = self._each(column, self._number_or_text)
        if len(self._errors) == known:
            return found
        del self._errors[known:]
        return self._each(column, _text)

    def _number_or_text(self, cell: Any) -> Any:
        if isinstance(cell, bool):
            return cell
        if isinstance(cell, list | tuple) and not isinstance(cell, Parts):
            return items(cell)
        written = _text(cell)
        padded = written.startswith("0") and written[1:2].isdigit()
        code = padded or (isinstance(cell, str) and "e" in written.lower())  # Such as 007 or 1E5.
        return self._numbers.number(cell) if not code and self._numbers.reads(cell) else written

    def _date(self, cell: Any) -> date:
        if (day := self._stamps.read(cell).day) is None:
            raise InputError(f"{shown(_text(cell))} is not a date; write it like 2026-03-14")
        return day

    def _stamp(self, cell: Any, shares_date: bool) -> Stamp:
        day, time = (cell[0], cell[-1]) if isinstance(cell, Parts) else ("", cell)
        stamp = self._stamps.read(time)
        if stamp.clock is None:
            raise InputError(f"{shown(_text(cell))} has no time of day; add one")
        if isinstance(cell, Parts) and stamp.day is None and not shares_date:
            if cells.is_blank(day):
                raise InputError("its date is empty; fill it in")
            stamp = stamp._replace(day=self._date(day))
        self._dated |= stamp.day is not None
        return stamp

    def _read_times(self, columns: Sequence[Column]) -> None:
        stamps = {
            column.name: self._each(
                column if column.required else attrs.evolve(column, default=None),
                partial(self._stamp, shares_date=self._shares_date(column)),
            )
            for column in columns
        }
        may_wrap = self._source.time_format != "minutes"
        for found in stamps.values():
            self._timeline.start(list(filter(None, found)), self._header.grid.place, may_wrap)
        for column in sorted(columns, key=lambda column: column.after is not None):
            times = [None if column.required else column.default] * len(self._rows)
            earlier = self._values.get(column.after or "", [None] * len(times))
            for index, stamp in enumerate(stamps[column.name]):
                try:
                    if stamp is not None:
                        stamp = self._with_date(stamp, column, index, earlier[index])
                        if may_wrap and column.after in stamps:
                            stamp = _relative(stamp, stamps[column.after][index])
                        if stamp.day is None:
                            self._undated.setdefault(index, []).append(column.name)
                        times[index] = self._timeline.time(
                            stamp, earlier[index], column.early, may_wrap
                        )
                except InputError as error:
                    self._report(index, column, error)
            self._values[column.name] = times

    def _shares_date(self, column: Column) -> bool:
        """With one date for a row's two times, the second may be past midnight."""
        own, other = (self._header.positions.get(n or "", ()) for n in (column.name, column.after))
        return len(own) == len(other) == 2 and own[0] == other[0]

    def _with_date(self, stamp: Stamp, column: Column, index: int, earlier: int | None) -> Stamp:
        if earlier is None and stamp.day is None and self._shares_date(column):
            return self._stamp(self._raw[column.name][index], shares_date=False)
        return stamp

    def _ids(self, column: Column | None) -> list[str]:
        first: dict[str, int] = {}
        for index, name in enumerate(self._values[column.name]) if column else ():
            if column and name is not None and first.setdefault(name, index) != index:
                number = self._header.grid.numbers[self._rows[first[name]]]
                self._report(index, column, f"{shown(name)} is also in row {number}; rename one")
        return list(first)


def _relative(stamp: Stamp, earlier: Stamp | None) -> Stamp:
    """After 24:30, the time 25:10 is on the same day and not the next."""
    if stamp.day or not stamp.clock or earlier is None or not earlier.clock:
        return stamp
    return stamp._replace(
        clock=stamp.clock - DAY * max(min(stamp.clock.days, earlier.clock.days), 0)
    )


def _is_blank(cell: Any, column: Column) -> bool:
    return cells.is_blank(cell[-1] if isinstance(cell, Parts) and column.kind == "time" else cell)


def _text(cell: Any) -> str:
    return cells.text(" ".join(map(cells.text, cell)) if isinstance(cell, Parts) else cell)


def _free(value: Any) -> Any:
    return value.isoformat() if isinstance(value, date) else value
