"""Finding the header row under any titles, and our columns in it."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from typing import Any

from attrs import frozen

from dockopt.model.errors import InputError, listed, shown
from dockopt.output.notices import warn
from dockopt.scenario.names import attribute_name, heading
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.column import Column
from dockopt.scenario.sheets.grid import Grid
from dockopt.scenario.sheets.source import Source

MOST_TITLE_ROWS = 50


@frozen(eq=False)
class Header:
    """`positions` gives, by our name, the one or more columns that hold it."""

    grid: Grid
    row: int
    positions: dict[str, tuple[int, ...]]
    faults: list[str]

    @property
    def titles(self) -> list[str]:
        return [cells.text(cell) for cell in self.grid.rows[self.row]]

    def title_of(self, name: str) -> str:
        titles = self.titles
        found = (titles[at] or str(at + 1) for at in self.positions.get(name, ()))
        return " and ".join(found) or name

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
    """The row that names the most columns, among those that have all that are needed."""
    found: list[Header] = []
    for grid in grids:
        count = min(len(grid.rows), MOST_TITLE_ROWS if source.header_row is None else 1)
        if headers := [_match(grid, row, columns, source) for row in range(count)]:
            found.append(max(headers, key=_merit))
    if not found:
        place = source.file or "a table"
        raise InputError(f"{place}: it is empty; give it the header {listed(_needed(columns))}")
    best = max(found, key=lambda header: (not header.faults, _merit(header)))
    if best.faults:
        raise InputError(*best.faults).at(best.grid.at(best.row))
    if sum(_merit(header) == _merit(best) for header in found) > 1:
        warn(f'{best.grid.place}: other sheets have the same columns; choose with sheet = "..."')
    _warn_of_near_misses(best, columns)
    return best


def _needed(columns: Sequence[Column]) -> list[str]:
    return [column.name for column in columns if column.required]


def _merit(header: Header) -> tuple[int, int]:
    return len(header.positions), -len(header.faults)


def _match(grid: Grid, row: int, columns: Sequence[Column], source: Source) -> Header:
    titles = _Titles(grid.rows[row])
    positions, faults = {}, []
    for name, theirs in source.columns.items():
        try:
            parts = theirs if isinstance(theirs, list) else [theirs]
            positions[name] = tuple(titles.position(part, name) for part in parts)
        except InputError as error:
            faults.append(str(error))
    for column in columns:
        try:
            if column.name not in source.columns and (found := titles.of(column)):
                positions[column.name] = found
            elif column.required and column.name not in (*source.columns, *source.defaults):
                titles.position(column.name, column.name)
        except InputError as error:
            faults.append(str(error))
    return Header(grid, row, positions, faults)


class _Titles:
    def __init__(self, row: Sequence[Any]) -> None:
        self._row = [cells.text(cell) for cell in row]
        self._positions: dict[str, list[int]] = {}
        for position, cell in enumerate(row):
            self._positions.setdefault(heading(cell), []).append(position)

    def of(self, column: Column) -> tuple[int, ...]:
        """A time's date may stand apart, in `arrival_date` or in `date`."""
        names = [column.name, *column.aliases]
        if column.kind != "time":
            return self._first(names, column.name)
        time = self._first([*names, *(f"{name} time" for name in names)], column.name)
        return time and self._first([*(f"{n} date" for n in names), "date"], column.name) + time

    def position(self, title: str | int, ours: str) -> int:
        if isinstance(title, int):
            if not 1 <= title <= len(self._row):
                raise InputError(f"columns.{ours} must be from 1 to {len(self._row)}, not {title}")
            return title - 1
        found = self._positions.get(heading(title), [])
        if len(found) > 1:
            numbers = " or ".join(str(position + 1) for position in found)
            raise InputError(
                f"{len(found)} columns are called {shown(title)}; "
                f"choose one by its number, with columns.{ours} = {numbers}"
            )
        if not found:
            raise InputError(
                f"there is no column {shown(title)} among {listed(filter(None, self._row), 30)}; "
                f'add it, or name yours with columns.{ours} = "..."'
            )
        return found[0]

    def _first(self, titles: Sequence[str], ours: str) -> tuple[int, ...]:
        present = [title for title in titles if heading(title) in self._positions]
        return tuple(self.position(title, ours) for title in present[:1])


def _warn_of_near_misses(header: Header, columns: Sequence[Column]) -> None:
    """A misspelt optional column would otherwise lose its rule in silence."""
    ours = [column.name for column in columns]
    absent = [name for name in ours if name not in header.positions]
    for name in (*header.extras(), *(name for name in header.positions if name not in ours)):
        bare = name.partition("_(")[0]
        for near in get_close_matches(bare, absent, n=1, cutoff=0.86):
            warn(
                f"{header.grid.place}: the column {shown(name)} is not read as {near}; "
                f"if it should be, rename it or set columns.{near}"
            )
