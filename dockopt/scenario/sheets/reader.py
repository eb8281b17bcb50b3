"""From a source to its table: which rows and cells count, before their types are read."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import attrs
from attrs import field, frozen

from dockopt.model.errors import InputError, within
from dockopt.scenario.names import Names, column_named, folded, heading
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.account import Account
from dockopt.scenario.sheets.cells import Parts
from dockopt.scenario.sheets.column import Column, Kind
from dockopt.scenario.sheets.conversion import Conversion
from dockopt.scenario.sheets.faults import Faults
from dockopt.scenario.sheets.grid import Grid, grids
from dockopt.scenario.sheets.header import Header, find_header
from dockopt.scenario.sheets.numbers import Numbers
from dockopt.scenario.sheets.selection import Selection
from dockopt.scenario.sheets.source import Source, source_from
from dockopt.scenario.sheets.table import Row, Table
from dockopt.scenario.times.stamps import Stamps
from dockopt.scenario.times.timeline import Timeline

_TOTALS = ("total", "totals", "grand total", "subtotal", "sum")


@frozen(eq=False)
class Reader:
    """What the tables of one scenario share. `time_columns` are extra columns that hold times."""

    folder: Path
    timeline: Timeline = field(factory=Timeline)
    shared: Mapping[str, Any] = field(factory=dict)
    time_columns: set[str] = field(factory=set)
    faults: Faults = field(factory=Faults)
    bad: dict[str, dict[int, str]] = field(factory=dict)
    accounts: list[Account] = field(factory=list)

    def names(self, choices: Collection[str], noun: str) -> Names:
        """Choices that hold all of a table's ids refer to it, and so to its left-out rows too."""
        known = set(choices)
        tables = (a for a in self.accounts if a.gone and known.issuperset(a.ids or ()))
        return Names(choices, noun, [name for account in tables for name in account.gone])

    def source(self, name: str, setting: Any) -> Source:
        with within(name):
            return source_from(setting, self.shared)

    def table(self, name: str, setting: Any, columns: Sequence[Column]) -> Table:
        with self.faults.collecting():
            source = self.source(name, setting)
            found = grids(name, source, self.folder)
            if source.matrix is not None:
                found = (_unpivoted(grid, columns, source.matrix) for grid in found)
            elif isinstance(source.data, list | tuple) and not source.data:
                return Table(name, ids=())
            return self.read(find_header(found, columns, source), columns, source, name)
        return Table(name)

    def read(
        self, header: Header, columns: Sequence[Column], source: Source, name: str = ""
    ) -> Table:
        grid, positions = header.grid, header.positions | header.extras()
        rows = list(self._data_rows(header))
        bad = self.bad.setdefault(f"{name} {grid.place}", {}) if source.bad_rows == "skip" else None
        account = Account(
            name, attrs.evolve(header, positions=positions), columns, self.faults, bad
        )
        raw = {
            name: [_cell(grid.rows[row], found) for row in rows]
            for name, found in positions.items()
        }
        with within(grid.place):
            self._rewrite(raw, source, len(rows))
            gone = self._gone(account, rows, raw, source)
            extras = self._extras(raw, columns, source)
        kept = [index for index in range(len(rows)) if index not in gone]
        account.read = {rows[index] for index in kept}
        conversion = Conversion(
            account,
            [rows[index] for index in kept],
            {name: [column[index] for index in kept] for name, column in raw.items()},
            source,
            self.timeline,
            self.names,
        )
        table = conversion.table(columns, extras)
        left_out = []
        for index, why in sorted(gone.items()):
            account.leave_out(rows[index], why)
            texts: dict[str, Any] = dict.fromkeys(column.name for column in columns)
            texts |= {name: cells.text(raw[name][index]) or None for name in texts if name in raw}
            left_out.append(Row(grid.at(rows[index]), texts, {}, account, rows[index]))
        key = next((column.name for column in columns if column.kind == "id"), None)
        account.ids, account.gone = table.ids, [r[key] for r in left_out if key and r[key]]
        self.accounts.append(account)
        return attrs.evolve(table, left_out=left_out)

    def _gone(
        self, account: Account, rows: Sequence[int], raw: dict[str, list[Any]], source: Source
    ) -> dict[int, str]:
        stamps = Stamps((), source.date_order or self.timeline.date_order, source.time_format)
        selection = Selection(account.header.grid.place, raw, Numbers((), None, None), stamps)
        every = set(range(len(rows)))
        with within("where"):
            gone = dict.fromkeys(every - selection.rows(source.where, every), "by `where`")
        if every and len(gone) == len(every):
            raise InputError("no row fits `where`; correct its values")
        for column in account.columns:
            if column.required and column.choices is not None:
                names = self.names(column.choices, "")
                for index, cell in enumerate(raw.get(column.name, ())):
                    if names.is_left_out(cell):
                        gone.setdefault(index, "with the row that they refer to")
        return gone

    def _data_rows(self, header: Header) -> Iterator[int]:
        """A row with nothing under any title is a note in the margin."""
        grid, width = header.grid, len(header.titles)
        titled = {position for position, title in enumerate(header.titles) if title}
        titled.update(*header.positions.values())
        for index in range(header.row + 1, len(grid.rows)):
            row = grid.rows[index]
            if all(cells.is_blank(row[position]) for position in titled if position < len(row)):
                continue
            if _is_aside(row, len(titled), index == len(grid.rows) - 1):
                self.faults.add(
                    f"{grid.at(index)}: this looks like a total or a note, not data; "
                    "remove it, or set last_row to the row above"
                )
                continue
            if not all(map(cells.is_blank, row[width:])):
                self.faults.add(
                    f"{grid.at(index)}: it has {len(row)} cells but the header has {width}; "
                    f"put quotes round a value that holds {grid.delimiter or ','!r}"
                )
            yield index

    def _rewrite(self, raw: dict[str, list[Any]], source: Source, count: int) -> None:
        for name, setting in source.lookups.items():
            name = _known(name, raw, "lookups")
            lookup = self._lookup(f"lookups.{name}", setting)
            raw[name] = [
                lookup.get(folded(cell), cell if cells.is_blank(cell) else lookup.get("*", cell))
                for cell in raw[name]
            ]
        for name, default in source.defaults.items():
            given = raw.get(name, [""] * count)
            raw[name] = [default if cells.is_blank(cell) else cell for cell in given]

    def _lookup(self, name: str, setting: Any) -> dict[str, Any]:
        """Given in place, or as a table whose first two columns are their value and ours."""
        if isinstance(setting, Mapping) and "file" not in setting and "data" not in setting:
            return {folded(theirs): ours for theirs, ours in setting.items()}
        source = self.source(name, setting)
        grid = next(grids(name, source, self.folder))
        return {folded(row[0]): _cell(row, (1,)) for row in grid.rows}

    def _extras(
        self, raw: Mapping[str, Any], columns: Sequence[Column], source: Source
    ) -> list[Column]:
        ours = {column.name for column in columns}
        timed = set(map(heading, self.time_columns))
        kinds: dict[str, Kind] = {name: "time" for name in raw if heading(name) in timed}
        kinds |= {_known(name, raw, "types"): kind for name, kind in source.types.items()}
        leading = next((c.name for c in columns if c.kind == "time" and c.name in raw), None)
        return [
            Column(name, kinds.get(name, "any"), default=None, least=None, after=leading)
            for name in raw
            if name not in ours
        ]


def _is_aside(row: Sequence[Any], width: int, is_last: bool) -> bool:
    """In a table with one required column, such a row would pass for one more door."""
    first = cells.text(row[0]).lower()
    alone = width > 1 and all(map(cells.is_blank, row[1:]))
    remark = first.startswith(("# ", "//", "```")) or first.count(" ") >= 4
    return (first.rstrip(":") in _TOTALS and is_last) or (alone and remark)


def _cell(row: Sequence[Any], positions: tuple[int, ...]) -> Any:
    found = [row[position] if position < len(row) else "" for position in positions]
    return found[0] if len(found) == 1 else "" if all(map(cells.is_blank, found)) else Parts(found)


def _known(name: str, raw: Mapping[str, Any], setting: str) -> str:
    with within(setting):
        return column_named(name, raw)


def _unpivoted(grid: Grid, columns: Sequence[Column], value: str) -> Grid:
    """A labelled matrix as one row for each cell that is neither blank nor 0."""
    top = next((i for i, row in enumerate(grid.rows) if not all(map(cells.is_blank, row[1:]))), 0)
    rows: list[Sequence[Any]] = [[*(column.name for column in columns[:2]), value]]
    numbers = list(grid.numbers[top : top + 1]) or [1]
    for row, number in zip(grid.rows[top + 1 :], grid.numbers[top + 1 :], strict=True):
        for label, cell in zip(grid.rows[top][1:], row[1:], strict=False):
            if cell not in ("0", "", 0) and cells.text(cell) not in ("0", ""):
                rows.append([row[0], label, cell])
                numbers.append(number)
    return attrs.evolve(grid, rows=rows, numbers=numbers)
