"""From cells to values, a column at a time, noting each cell that is wrong."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import Any

from attrs import frozen

from dockopt.model.errors import InputError, shown
from dockopt.scenario.names import Names, flag, folded, items
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.cells import Parts
from dockopt.scenario.sheets.column import Column
from dockopt.scenario.sheets.numbers import Numbers
from dockopt.scenario.sheets.quantities import read_quantities
from dockopt.scenario.sheets.raw import RawTable, by_row
from dockopt.scenario.sheets.table import Row, Table
from dockopt.scenario.sheets.timing import Timing
from dockopt.scenario.times.stamps import Stamps, has_date_and_time
from dockopt.scenario.times.timeline import Timeline

NUMERIC = ("number", "whole", "minutes")


@frozen(eq=False)
class Conversion:
    """`names` gives the look-up for a column's choices and noun."""

    raw: RawTable
    numbers: Numbers
    stamps: Stamps
    timeline: Timeline
    names: Callable[[Any, str], Names]

    def table(self, columns: Sequence[Column], extras: Sequence[Column]) -> Table:
        raw, account, every = self.raw, self.raw.account, [*columns, *extras]
        timing = Timing(raw, self.stamps, self.timeline)
        found = timing.read([column for column in every if column.kind == "time"])
        found |= {column.name: self._values(column) for column in every if column.kind != "time"}
        account.own_times.update(extra.name for extra in extras if extra.kind == "time")
        key = next((column for column in columns if column.kind == "id"), None)
        ids = [] if key is None else self._ids(key, found[key.name])
        for index, name, error in sorted(raw.errors, key=lambda error: error[0]):
            account.report(raw.rows[index], name, error)
        given = [name for name in raw.cells if name in found]
        good: list[Row] = []
        faulty: list[Row] = []
        ours = by_row({column.name: found[column.name] for column in columns}, len(raw.rows))
        own = by_row({x.name: list(map(_free, found[x.name])) for x in extras}, len(raw.rows))
        for index, row in enumerate(raw.rows):
            (good if row in account.read else faulty).append(
                Row(
                    account.at(row),
                    ours[index],
                    own[index],
                    account,
                    row,
                    timing.undated.get(index, ()),
                    timing.whole_day.get(index, ()),
                )
            )
        return Table(account.header.grid.place, good, given, ids, timing.dated, faulty)

    def _values(self, column: Column) -> list[Any]:
        if column.kind == "any":
            return self._guessed(column)
        if column.kind in NUMERIC:
            self._warn_of_merged_amounts(column)
            return read_quantities(self.raw, column, self.numbers)
        return self.raw.each(column, self._converter(column))

    def _converter(self, column: Column) -> Callable[[Any], Any]:
        if column.kind in ("flag", "date"):
            return flag if column.kind == "flag" else self.stamps.day
        if column.choices is None:
            return items if column.kind == "list" else cells.text
        names = self.names(column.choices, column.noun or column.name)
        return names.find_all if column.kind == "list" else names.find

    def _guessed(self, column: Column) -> list[Any]:
        """An extra column never has an error: what is not plainly a number or a time is text."""
        filled = [cell for _, cell in self.raw.filled(column)]
        known, timeline = len(self.raw.errors), self.timeline
        if filled and timeline.clock and all(map(has_date_and_time, filled)):
            latest = timeline.latest
            found = self.raw.each(column, lambda cell: timeline.time(self.stamps.read(cell)))
            timeline.latest = latest
            self.raw.account.own_times.add(column.name)
        else:
            found = self.raw.each(column, self._number_or_text)
        if len(self.raw.errors) == known:
            return found
        del self.raw.errors[known:]
        return self.raw.each(column, cells.text)

    def _number_or_text(self, cell: Any) -> Any:
        if isinstance(cell, bool):
            return cell
        if isinstance(cell, list | tuple) and not isinstance(cell, Parts):
            return items(cell)
        written = cells.text(cell)
        padded = written.startswith("0") and written[1:2].isdigit()
        code = padded or (isinstance(cell, str) and "e" in written.lower())  # Such as 007 or 1E5.
        return self.numbers.number(cell) if not code and self.numbers.is_sure(cell) else written

    def _warn_of_merged_amounts(self, column: Column) -> None:
        """A limit holds for each of the rows that it is merged over, but an amount may be a sum."""
        header = self.raw.account.header
        if column.name.startswith("max") or not header.grid.copied:
            return
        at, grid = header.positions.get(column.name, (-1,))[-1], header.grid
        rows = enumerate(self.raw.rows)
        if merged := [i for i, row in rows if at in grid.copied.get(grid.numbers[row], ())]:
            self.raw.warn(column, merged, "a merged number counts in full for each of its rows")

    def _ids(self, column: Column, names: Sequence[str | None]) -> list[str]:
        first: dict[str, int] = {}
        alike: dict[str, str] = {}
        for index, name in enumerate(names):
            if name is None:
                continue
            if first.setdefault(name, index) != index and not column.repeats:
                number = self.raw.account.header.grid.numbers[self.raw.rows[first[name]]]
                error = InputError(f"{shown(name)} is also in row {number}; rename one")
                self.raw.report(index, column, error)
            elif (twin := alike.setdefault(folded(name), name)) != name:
                said = f"{shown(twin)} and {shown(name)} are read as two; if they are one, keep one"
                self.raw.warn(column, [first[twin], index], said)
        return list(first)


def _free(value: Any) -> Any:
    return value.isoformat() if isinstance(value, date) else value
