"""Finding the header under any titles, and our columns in it."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

import attrs
from attrs import frozen

from dockopt.model.errors import InputError, listed, shown
from dockopt.output.notices import warn
from dockopt.scenario.names import attribute_name, heading
from dockopt.scenario.sheets.column import Column
from dockopt.scenario.sheets.first_rows import below_titles, is_data, units_in
from dockopt.scenario.sheets.grid import Grid
from dockopt.scenario.sheets.source import Source
from dockopt.scenario.sheets.titles import Titles, spellings_of
from dockopt.scenario.sheets.units import Unit
from dockopt.scenario.times.stamps import has_date, looks_like_time

MOST_TITLE_ROWS = 50


@frozen(eq=False)
class Header:
    """It takes up the grid's rows from `top` to `row`, which is none if `top` is the greater.

    `positions` gives, by our name, the one or more columns that hold it.
    """

    grid: Grid
    top: int
    row: int
    titles: Sequence[str]
    units: Sequence[Unit | None]
    positions: dict[str, tuple[int, ...]]
    faults: list[str]
    needs_both_rows: bool = False

    def rows_named(self) -> str:
        rows = range(self.top, self.row + 1)
        return self.grid.rows_named(rows) if rows else "none"

    def title_of(self, name: str) -> str:
        found = (self.titles[at] or str(at + 1) for at in self.positions.get(name, ()))
        return " and ".join(found) or name

    def name_of(self, position: int) -> str | int:
        """As `columns` would give it: by its title, or by its number if that is no help."""
        title = self.titles[position]
        return title if title and self.titles.count(title) == 1 else position + 1

    def quoted(self, position: int) -> str:
        name = self.name_of(position)
        return shown(name) if isinstance(name, str) else f"column {name}"

    def origin_of(self, name: str, dates: Sequence[int] = ()) -> str:
        """Such as "arrival from 'Day' and 'STA'"."""
        found = " and ".join(map(self.quoted, dict.fromkeys((*dates, *self.positions[name]))))
        return name if found == shown(name) else f"{name} from {found}"

    def unit_of(self, name: str) -> Unit | None:
        return self.units[self.positions[name][-1]] if name in self.positions else None

    def extras(self, ignored: Collection[str] = ()) -> dict[str, tuple[int, ...]]:
        """The titled columns that none of ours is read from, by their names as attributes."""
        used = {position for found in self.positions.values() for position in found}
        extras: dict[str, tuple[int, ...]] = {}
        for position, title in enumerate(self.titles):
            name = attribute_name(title)
            if name and position not in used and name not in (*self.positions, *ignored):
                extras[f"{name}#{position + 1}" if name in extras else name] = (position,)
        return extras


def find_header(grids: Iterable[Grid], columns: Sequence[Column], source: Source) -> Header:
    """The one that names the most columns, among those that have all that are needed."""
    found = [max(_candidates(grid, columns, source), key=_merit) for grid in grids if grid.rows]
    if not found:
        needed = listed(column.name for column in columns if column.required) or "and its rows"
        raise InputError(f"{source.file or 'a table'}: it is empty; give it the header {needed}")
    best = max(found, key=lambda h: (not h.faults, not h.grid.hidden, _merit(h)))
    found.remove(best)
    if source.file and source.header_row is None:
        best = _upright(best, columns, source)
    if best.faults:
        raise InputError(*_faults(best)).at(best.grid.at(best.top))
    _warn_of_other_sheets(best, found, columns)
    by_number = {type(part) for theirs in source.columns.values() for part in _parts(theirs)}
    if by_number == {int} and source.header_row is None and source.file is not None:
        best = _by_number(best, columns, source)
    return _with_units_row(best, columns)


def _upright(header: Header, columns: Sequence[Column], source: Source) -> Header:
    """A short table may have its titles down the first column, and a column for each entry."""
    grid = header.grid
    if len(header.positions) > 1 or len(grid.rows) > MOST_TITLE_ROWS:
        return header
    turned = grid.turned()
    other = _match(turned, 0, 0, Titles.of_row(turned.rows[0]), columns, source)
    if other.faults or len(other.positions) < 2 or len(turned.rows) < 2:
        return header
    warn(f"{grid.place}: its titles run down the side, so each column is read as a row")
    return other


def is_value(cell: Any) -> bool:
    """Whether a cell is a date or a time, as no title is."""
    return has_date(cell) or looks_like_time(cell)


def _candidates(grid: Grid, columns: Sequence[Column], source: Source) -> Iterator[Header]:
    """Single rows come first, so that two count as a header only if they name more."""
    if source.header_row == 0 and source.file is not None:
        yield _headless(grid, 0, columns, source)
        return
    count = min(len(grid.rows), MOST_TITLE_ROWS if source.header_row is None else 1)
    named = []
    for row in range(count):
        header = _match(grid, row, row, Titles.of_row(grid.rows[row]), columns, source)
        named.append(bool(header.positions))
        yield header
    for row in range(min(count, len(grid.rows) - 1) if source.file else 0):
        if any(named[row : row + 2]) and not any(map(_is_datum, grid.rows[row + 1])):
            yield _match(grid, row, row + 1, Titles.of_two_rows(grid, row), columns, source)


def _is_datum(cell: Any) -> bool:
    return not isinstance(cell, str) or is_value(cell)


def _merit(header: Header) -> tuple[int, int, int, bool]:
    """A title that stands twice is a fault, but more like a header than one that is missing."""
    missing = sum(not fault[0].isdigit() for fault in header.faults)
    return len(header.positions), -missing, -len(header.faults), header.needs_both_rows


def _parts(theirs: str | int | list[str | int]) -> list[str | int]:
    return theirs if isinstance(theirs, list) else [theirs]


def _match(
    grid: Grid, top: int, row: int, titles: Titles, columns: Sequence[Column], source: Source
) -> Header:
    positions, faults = {}, []
    for name, theirs in source.columns.items():
        try:
            positions[name] = tuple(titles.position(part, name) for part in _parts(theirs))
        except InputError as error:
            faults.append(str(error))
    for column in columns:
        try:
            if column.name not in source.columns and (found := titles.of(column)) is not None:
                positions[column.name] = (found,)
            elif column.required and column.name not in (*source.columns, *source.defaults):
                titles.position(column.name, column.name)
        except InputError as error:
            faults.append(str(error))
    ours = (name for c in columns if c.name not in source.columns for name in spellings_of(c))
    merged = row > top and grid.numbers[row] in grid.copied
    both = merged or not titles.joined.isdisjoint(map(heading, ours))
    return Header(grid, top, row, titles.shown, titles.units, positions, faults, both)


def _headless(grid: Grid, first: int, columns: Sequence[Column], source: Source) -> Header:
    untitled = Titles.of_row([""] * max(map(len, grid.rows)))
    return _match(grid, first, first - 1, untitled, columns, source)


def _faults(header: Header) -> list[str]:
    if header.positions or not any(map(is_value, header.grid.rows[header.top])):
        return header.faults
    return ["there is no header above this; add one, or give each of `columns` by its number"]


def _places(header: Header, columns: Sequence[Column]) -> dict[int, Column]:
    return {header.positions[c.name][-1]: c for c in columns if c.name in header.positions}


def _by_number(header: Header, columns: Sequence[Column], source: Source) -> Header:
    """Numbers fit any row, so only the cells tell whether the first is a header or data."""
    if header.positions.keys() - source.columns.keys():
        return header
    grid, places = header.grid, _places(header, columns)
    top = max(header.top, below_titles(grid, places))
    if is_data(grid, top, places):
        return _headless(grid, top, columns, source)
    return _match(grid, top, top, Titles.of_row(grid.rows[top]), columns, source)


def _with_units_row(header: Header, columns: Sequence[Column]) -> Header:
    below = header.row + 1
    if header.top > header.row or below == len(header.grid.rows):
        return header
    if (found := units_in(header.grid, below, _places(header, columns))) is None:
        return header
    units = [found.get(at) or unit for at, unit in enumerate(header.units)]
    return attrs.evolve(header, row=below, units=units)


def _warn_of_other_sheets(
    best: Header, others: Sequence[Header], columns: Sequence[Column]
) -> None:
    """Many sheets have the one column that a table of doors needs; those must match as well."""
    telling = sum(column.required for column in columns) > 1
    rivals = [
        header.grid.place.rpartition(", sheet ")[2] + " (hidden)" * header.grid.hidden
        for header in others
        if not header.faults
        if (telling and not header.grid.hidden) or _merit(header) >= _merit(best)
    ]
    if rivals:
        warn(
            f"{best.grid.place}: other sheets have such columns too, and are not read: "
            f'{listed(rivals)}; choose with sheet = "..."'
        )
    elif best.grid.hidden:
        warn(f'{best.grid.place}: this sheet is hidden; if it is the right one, set sheet = "..."')
