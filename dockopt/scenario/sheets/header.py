"""Finding the header under any titles, and our columns in it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import attrs
from attrs import frozen

from dockopt.model.errors import InputError, listed
from dockopt.output.notices import warn
from dockopt.scenario.names import attribute_name
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.column import Column
from dockopt.scenario.sheets.grid import Grid, cell_at
from dockopt.scenario.sheets.source import Source
from dockopt.scenario.sheets.titles import Titles
from dockopt.scenario.sheets.units import Unit, unit_named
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

    def title_of(self, name: str) -> str:
        found = (self.titles[at] or str(at + 1) for at in self.positions.get(name, ()))
        return " and ".join(found) or name

    def unit_of(self, name: str) -> Unit | None:
        return self.units[self.positions[name][-1]] if name in self.positions else None

    def extras(self) -> dict[str, tuple[int, ...]]:
        """The titled columns that none of ours is read from, by their names as attributes."""
        used = {position for found in self.positions.values() for position in found}
        extras: dict[str, tuple[int, ...]] = {}
        for position, title in enumerate(self.titles):
            name = attribute_name(title)
            if name and position not in used and name not in self.positions:
                extras[f"{name}#{position + 1}" if name in extras else name] = (position,)
        return extras


def find_header(grids: Iterable[Grid], columns: Sequence[Column], source: Source) -> Header:
    """The one that names the most columns, among those that have all that are needed."""
    found = [max(_candidates(grid, columns, source), key=_merit) for grid in grids if grid.rows]
    if not found:
        needed = listed(column.name for column in columns if column.required)
        raise InputError(f"{source.file or 'a table'}: it is empty; give it the header {needed}")
    best = max(found, key=lambda h: (not h.faults, not h.grid.hidden, _merit(h)))
    if best.faults:
        raise InputError(*_faults(best)).at(best.grid.at(best.top))
    _warn_of_other_sheets(best, found, columns)
    by_number = {type(part) for theirs in source.columns.values() for part in _parts(theirs)}
    if by_number == {int} and source.header_row is None and source.file is not None:
        best = _by_number(best, columns, source)
    return _with_units_row(best)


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


def _merit(header: Header) -> tuple[int, int]:
    return len(header.positions), -len(header.faults)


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
    return Header(grid, top, row, titles.shown, titles.units, positions, faults)


def _headless(grid: Grid, first: int, columns: Sequence[Column], source: Source) -> Header:
    untitled = Titles.of_row([""] * max(map(len, grid.rows)))
    return _match(grid, first, first - 1, untitled, columns, source)


def _faults(header: Header) -> list[str]:
    if header.positions or not any(map(is_value, header.grid.rows[header.top])):
        return header.faults
    return ["there is no header above this; add one, or give each of `columns` by its number"]


def _by_number(header: Header, columns: Sequence[Column], source: Source) -> Header:
    """Numbers fit any row, so only the cells tell whether the first is a header or data."""
    grid, kinds = header.grid, {column.name: column.kind for column in columns}
    if header.positions.keys() - source.columns.keys():
        return header
    typed = [
        positions[-1]
        for name, positions in header.positions.items()
        if kinds.get(name) in ("time", "date", "number", "whole", "minutes")
    ]
    first = grid.rows[header.top]
    if any(cells.shape(cell_at(first, at)).lstrip("-").startswith("9") for at in typed):
        return _headless(grid, header.top, columns, source)
    shapes = {
        at: {cells.shape(cell_at(row, at)) for row in grid.rows[header.top + 1 :]}
        for at, *_ in header.positions.values()
    }
    if all(cells.shape(cell_at(first, at)) in {"", *others} for at, others in shapes.items()):
        is_data = any("9" in cells.shape(cell_at(first, at)) for at in shapes)
        warn(
            f"{grid.at(header.top)}: this is taken {'not ' * is_data}to be a header; "
            f"set header_row = {grid.numbers[header.top]} if it is one, or 0 if there is none"
        )
        return _headless(grid, header.top, columns, source) if is_data else header
    return header


def _with_units_row(header: Header) -> Header:
    """Under the titles may stand a row of "m", "min" and "hh:mm", or their merged lower half."""
    grid, below = header.grid, header.row + 1
    if header.top > header.row or below == len(grid.rows):
        return header
    copied = grid.copied.get(grid.numbers[below], ())
    own = {at: cell for at, cell in enumerate(grid.rows[below]) if at not in copied}
    found = {at: unit_named(cell) for at, cell in own.items() if not cells.is_void(cell)}
    leading = min((positions[0] for positions in header.positions.values()), default=0)
    if cells.text(own.get(leading)).casefold() in ("unit", "units"):
        del found[leading]
    # A door may be called S or M, but hardly if it has the size "m" too.
    if not copied and (not found or None in found.values() or list(found) == [leading]):
        return header
    units = [found.get(at) or unit for at, unit in enumerate(header.units)]
    return attrs.evolve(header, row=below, units=units)


def _warn_of_other_sheets(best: Header, every: Sequence[Header], columns: Sequence[Column]) -> None:
    """Many sheets have the one column that a table of doors needs; those must match as well."""
    telling = sum(column.required for column in columns) > 1
    rivals = [
        header.grid.place.rpartition(", sheet ")[2] + " (hidden)" * header.grid.hidden
        for header in every
        if header is not best and not header.faults
        if (telling and not header.grid.hidden) or _merit(header) >= _merit(best)
    ]
    if rivals:
        warn(
            f"{best.grid.place}: other sheets have such columns too, and are not read: "
            f'{listed(rivals)}; choose with sheet = "..."'
        )
    elif best.grid.hidden:
        warn(f'{best.grid.place}: this sheet is hidden; if it is the right one, set sheet = "..."')
