"""From a source to its table: which rows and cells count, before their types are read."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import attrs
from attrs import field, frozen

from dockopt.model.errors import InputError, within
from dockopt.output.notices import held_warnings, warn
from dockopt.scenario.names import Names, column_named, heading
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.account import Account
from dockopt.scenario.sheets.body import data_rows
from dockopt.scenario.sheets.cells import Parts
from dockopt.scenario.sheets.column import Column, Kind
from dockopt.scenario.sheets.conversion import NUMERIC, Conversion
from dockopt.scenario.sheets.dating import Cells, join_dates
from dockopt.scenario.sheets.faults import Faults
from dockopt.scenario.sheets.grid import Grid, cell_at, column_at, grids
from dockopt.scenario.sheets.header import Header, find_header
from dockopt.scenario.sheets.leaving import leave_out
from dockopt.scenario.sheets.lookalikes import warn_of_unread_columns
from dockopt.scenario.sheets.numbers import Numbers
from dockopt.scenario.sheets.pivot import unpivoted
from dockopt.scenario.sheets.raw import RawTable, is_empty
from dockopt.scenario.sheets.repeats import warn_of_outlines, without_ditto_marks
from dockopt.scenario.sheets.selection import Selection
from dockopt.scenario.sheets.source import Source, source_from, texts_in
from dockopt.scenario.sheets.table import Row, Table
from dockopt.scenario.times.stamps import Stamps, has_date_and_time
from dockopt.scenario.times.timeline import Timeline

_OWN_TIMES_EARLY = 6 * 60  # An actual time, or one that is overdue, lies before the planned one.


@frozen(eq=False)
class Reader:
    """What the tables of one scenario share.

    `time_columns` are extra columns that hold times, and `mentioned` the texts of the settings that
    may name extra columns. Those that are `ignored` are not read at all. `bad` holds each table's
    bad rows; a next attempt skips them.
    """

    folder: Path
    timeline: Timeline = field(factory=Timeline)
    shared: Mapping[str, Any] = field(factory=dict)
    time_columns: set[str] = field(factory=set)
    mentioned: set[str] = field(factory=set)
    ignored: Collection[str] = ()
    faults: Faults = field(factory=Faults)
    bad: dict[str, dict[int, str]] = field(factory=dict)
    accounts: list[Account] = field(factory=list)
    sources: dict[str, Source] = field(factory=dict)

    def source(self, name: str, setting: Any) -> Source:
        with within(name):
            self.sources[name] = source_from(setting, self.shared)
        return self.sources[name]

    def names(self, choices: Collection[str], noun: str) -> Names:
        """Choices that hold all of a table's ids refer to it, and so to its left-out rows too."""
        known = set(choices)
        tables = (a for a in self.accounts if a.gone and known.issuperset(a.ids or ()))
        return Names(choices, noun, [name for account in tables for name in account.gone])

    def uses(self, column: str, source: Source) -> bool:
        """Whether any setting names this column of the user's own."""
        named = [*self.mentioned, *self.time_columns, *source.types, *texts_in(source.where)]
        return heading(column) in map(heading, named)

    def table(self, name: str, setting: Any, columns: Sequence[Column]) -> Table:
        with self.faults.collecting():
            source = self.source(name, setting)
            found = grids(name, source, self.folder)
            if source.matrix is not None:
                found = _matrices(list(found), columns, source.matrix)
            elif isinstance(source.data, list | tuple) and not source.data:
                return Table(name, ids=())
            return self.read(find_header(found, columns, source), columns, source)
        return Table(name)

    def gaps(self, name: str, setting: Any, columns: Sequence[Column]) -> dict[str, bool]:
        """See `Scenario.gaps`. What is wrong with the table is told when it is read."""
        with held_warnings(), suppress(InputError):
            source = source_from(setting, self.shared)
            if isinstance(source.data, Iterator):  # It can be read only once.
                return {}
            header = find_header(grids(name, source, self.folder), columns, source)
            body = header.grid.rows[header.row + 1 :]
            found = {
                column.name: any(is_empty(cell, column) for cell in column_at(body, positions[-1]))
                for column in columns
                if (positions := header.positions.get(column.name))
            }
            return found | dict.fromkeys([*source.defaults, *source.lookups], True)
        return {}

    def read(self, header: Header, columns: Sequence[Column], source: Source) -> Table:
        account, grid = self._account(header, columns, source), header.grid
        rows = data_rows(account)
        spread = [grid.spread(row) for row in rows]
        raw = {name: _column(spread, found) for name, found in account.header.positions.items()}
        with within(grid.place):
            self._rewrite(raw, source, len(rows))
            extras = self._extras(raw, columns, source)
            join_dates(account, raw, [*columns, *extras], rows)
            spent = [name for name in raw if account.is_date(name) and not self.uses(name, source)]
            numbers, stamps = self._notation(raw, [*columns, *extras], source, grid)
            titled = {title: _Titled(spread, at) for at, title in enumerate(header.titles) if title}
            selection = Selection(grid.place, raw, titled, numbers, stamps)
            kept = leave_out(RawTable(account, rows, raw), selection, source.where, self.names)
        warn_of_outlines(account, raw)
        used = [name for name in raw if self.uses(name, source)]
        warn_of_unread_columns(account, raw, [*used, *self.ignored])
        chosen = {name: [column[index] for index in kept] for name, column in raw.items()}
        chosen_rows = RawTable(account, [rows[index] for index in kept], chosen)
        conversion = Conversion(chosen_rows, numbers, stamps, self.timeline, self.names)
        table = conversion.table(columns, [c for c in extras if c.name not in spent])
        left_out = _left_out(RawTable(account, rows, raw), kept)
        key = next((column.name for column in columns if column.kind == "id"), None)
        account.ids, account.gone = table.ids, [r[key] for r in left_out if key and r[key]]
        return attrs.evolve(table, left_out=left_out)

    def _account(self, header: Header, columns: Sequence[Column], source: Source) -> Account:
        name = next((name for name, known in self.sources.items() if known is source), "")
        header = attrs.evolve(header, positions=header.positions | header.extras(self.ignored))
        bad = self.bad.setdefault(name, {}) if source.bad_rows == "skip" else None
        self.accounts.append(Account(name, header, columns, self.faults, bad))
        return self.accounts[-1]

    def _notation(
        self, raw: Cells, columns: Sequence[Column], source: Source, grid: Grid
    ) -> tuple[Numbers, Stamps]:
        """How the table writes numbers and times, as all its rows show, left out or not."""

        def samples(*kinds: str) -> Iterator[Any]:
            return (cell for c in columns if c.kind in kinds for cell in raw.get(c.name, ()))

        times = list(samples("time"))
        dates = [*samples("date"), *filter(cells.remembering(has_date_and_time), samples("any"))]
        stamps = Stamps(times, source.date_order, source.time_format, dates)
        stamps.order, stamps.near = stamps.order or self.timeline.date_order, self.timeline.day
        self.timeline.date_order = self.timeline.date_order or stamps.order
        stamps.order = stamps.order or stamps.order_within(self.timeline.days())
        stamps.warn_of_doubts(grid.place)
        return Numbers(samples(*NUMERIC), source.decimal, grid.delimiter), stamps

    def _rewrite(self, raw: Cells, source: Source, count: int) -> None:
        for name, setting in source.lookups.items():
            name = _known(name, raw, "lookups")
            lookup = self._lookup(f"lookups.{name}", setting)
            keys = Names(list(lookup), name)
            raw[name] = [lookup.get(keys.get(cell) or _key(cell), cell) for cell in raw[name]]
        for name, default in source.defaults.items():
            given = raw.get(name, [""] * count)
            raw[name] = [default if cells.is_void(cell) else cell for cell in given]

    def _lookup(self, name: str, setting: Any) -> dict[str, Any]:
        """Given in place, or as a table whose first two columns are their value and ours."""
        if isinstance(setting, Mapping) and "file" not in setting and "data" not in setting:
            return {cells.text(theirs): ours for theirs, ours in setting.items()}
        source = self.source(name, setting)
        grid = next(grids(name, source, self.folder))
        return {cells.text(row[0]): cell_at(row, 1) for row in grid.rows}

    def _extras(self, raw: Cells, columns: Sequence[Column], source: Source) -> list[Column]:
        ours = {column.name for column in columns}
        timed = set(map(heading, self.time_columns))
        kinds: dict[str, Kind] = {name: "time" for name in raw if heading(name) in timed}
        kinds |= {_known(name, raw, "types"): kind for name, kind in source.types.items()}
        leading = next((c.name for c in columns if c.kind == "time" and c.name in raw), None)
        own = Column("", default=None, least=None, after=leading, early=_OWN_TIMES_EARLY)
        return [attrs.evolve(own, name=n, kind=kinds.get(n, "any")) for n in raw if n not in ours]


@frozen
class _Titled:
    """A column's cells as they stand in the file."""

    rows: Sequence[Sequence[Any]]
    at: int

    def __iter__(self) -> Iterator[Any]:
        return iter(column_at(self.rows, self.at))


def _matrices(found: Sequence[Grid], columns: Sequence[Column], value: str) -> Iterator[Grid]:
    """Only the first sheet is read, so a fault in another does not count."""
    filled = [grid for grid in found if grid.rows]
    if len(filled) > 1:
        warn(f'{filled[0].place}: this sheet is taken for the matrix; choose with sheet = "..."')
    return (unpivoted(grid, columns, value) for grid in filled[:1])


def _column(rows: Sequence[Sequence[Any]], positions: tuple[int, ...]) -> list[Any]:
    found = [without_ditto_marks(column_at(rows, position)) for position in positions]
    if len(found) == 1:
        return found[0]
    return ["" if all(map(cells.is_blank, row)) else Parts(row) for row in zip(*found, strict=True)]


def _key(cell: Any) -> str:
    """A lookup's "*" stands for any other value, which a blank or a failed formula is not."""
    return cells.text(cell) if cells.is_void(cell) or cells.is_error(cell) else "*"


def _left_out(raw: RawTable, kept: Sequence[int]) -> list[Row]:
    account = raw.account
    return [
        Row(account.at(raw.rows[index]), _Texts(raw, index), {}, account, raw.rows[index])
        for index in sorted(set(range(len(raw.rows))).difference(kept))
    ]


@frozen(eq=False)
class _Texts(Mapping[str, str | None]):
    """A row that is left out. Most of a season is, so a cell becomes text only on demand."""

    raw: RawTable
    index: int

    def __getitem__(self, name: str) -> str | None:
        if name in self.raw.cells:
            return cells.text(self.raw.cells[name][self.index]) or None
        if name not in self.raw.names:
            raise KeyError(name)
        return None

    def __iter__(self) -> Iterator[str]:
        return iter(self.raw.names)

    def __len__(self) -> int:
        return len(self.raw.names)


def _known(name: str, raw: Mapping[str, Any], setting: str) -> str:
    with within(setting):
        return column_named(name, raw)
