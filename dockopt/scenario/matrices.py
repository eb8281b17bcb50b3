"""A value for each pair of doors: with labels, without them, or as rows of from, to and value."""

from collections.abc import Collection, Sequence
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from dockopt.model.arrays import Floats
from dockopt.model.errors import InputError, listed, shown
from dockopt.output.notices import warn
from dockopt.scenario.names import Names
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.column import Column
from dockopt.scenario.sheets.grid import Grid, cell_at, grids
from dockopt.scenario.sheets.header import MOST_TITLE_ROWS, Header, find_header
from dockopt.scenario.sheets.numbers import Numbers
from dockopt.scenario.sheets.reader import Reader
from dockopt.scenario.sheets.source import Source

_VALUE_TITLES = ("value", "length", "metres", "meters", "minutes", "time", "cost")
_NOBODY = -1


def read_matrix(
    reader: Reader,
    name: str,
    setting: Any,
    ids: Sequence[str],
    noun: str,
    optional: Collection[str],
    between: tuple[Sequence[str], Sequence[str]] | None = None,
) -> Floats:
    """One way of a pair stands for both. `Scenario.matrix` says which may be missing."""
    source = reader.source(name, setting)
    sheets = [grid for grid in grids(name, source, reader.folder) if grid.rows]
    grid = max(sheets, key=partial(_mentions, Names(ids, noun)), default=None)
    if grid is None:
        raise InputError(f"{source.file or name}: it is empty; give it one row per {noun}")
    if len(sheets) > 1:
        warn(f'{grid.place}: this sheet is taken for {name}; choose with sheet = "..."')
    needed = [name for name in ids if name not in optional]
    sources, targets = between or (needed, needed)
    if long := _long_form(grid, ids, noun, source):
        found = _from_rows(reader, *long, source, ids)
    else:
        numbers = Numbers(chain.from_iterable(grid.rows), source.decimal, grid.delimiter)
        layout = _Layout(grid, _with_left_out(reader, ids), ids, noun, optional, numbers)
        found = _from_cells(reader, grid, ids, numbers, *layout.find(sources, targets))
    found = np.where(np.isnan(found), found.T, found)
    is_needed, used = np.isin(ids, needed), np.outer(np.isin(ids, sources), np.isin(ids, targets))
    found[np.isnan(found) & np.diag(is_needed)] = 0
    if source.missing is not None:
        found[np.isnan(found) & np.outer(is_needed, is_needed)] = source.missing
    gaps = np.isnan(found) & (used | used.T)
    if gaps.any():
        pairs = (f"{ids[one]} to {ids[other]}" for one, other in np.argwhere(np.triu(gaps)))
        raise InputError(
            f"{grid.place}: there is no value from {listed(pairs, 6)}; "
            "add them, or set missing = a value for all such pairs"
        )
    return found


def _with_left_out(reader: Reader, ids: Sequence[str]) -> list[str]:
    """The ids, with those that were left out of their table in their places among them."""
    for account in reader.accounts:
        own = list(account.ids or ())
        if account.gone and own == list(ids[: len(own)]):
            at = account.header.positions.get(account.columns[0].name, (0,))[-1]
            known, rows = {*own, *account.gone}, account.header.grid.rows[account.header.row + 1 :]
            written = dict.fromkeys(cells.text(cell_at(row, at)) for row in rows)
            if known <= written.keys():
                return [*(name for name in written if name in known), *ids[len(own) :]]
    return list(ids)


def _mentions(names: Names, grid: Grid) -> tuple[int, int]:
    """How much a sheet looks like the matrix: the ids along its edges, and then its size."""
    edges = chain(*grid.rows[:5], *(row[:2] for row in grid.rows))
    return sum(names.get(cell) is not None for cell in edges), sum(map(len, grid.rows))


def _long_form(
    grid: Grid, ids: Sequence[str], noun: str, source: Source
) -> tuple[Header, list[Column]] | None:
    columns = [
        Column("from", choices=ids, noun=noun, aliases=(f"from {noun}", "origin")),
        Column("to", choices=ids, noun=noun, aliases=(f"to {noun}", "destination")),
        Column("distance", "number", aliases=_VALUE_TITLES),
    ]
    try:
        find_header([grid], columns[:2], source)
    except InputError:
        if not source.columns:
            return None
    return find_header([grid], columns, source), columns


def _from_rows(
    reader: Reader, header: Header, columns: list[Column], source: Source, ids: Sequence[str]
) -> Floats:
    found = np.full((len(ids), len(ids)), np.nan)
    index = {name: position for position, name in enumerate(ids)}
    for row in reader.read(header, columns, source):
        pair = index[row["from"]], index[row["to"]]
        if not np.isnan(found[pair]) and found[pair] != row["distance"]:
            row.report(f"an earlier row gives {found[pair]:g} for this pair; keep one")
        found[pair] = row["distance"]
    return found


def _from_cells(
    reader: Reader,
    grid: Grid,
    ids: Sequence[str],
    numbers: Numbers,
    rows: dict[int, int],
    columns: dict[int, int],
) -> Floats:
    found = np.full((len(ids), len(ids)), np.nan)
    known: dict[Any, float] = {}
    rows.pop(_NOBODY, None)
    columns.pop(_NOBODY, None)
    for one, row in rows.items():
        for other, column in columns.items():
            cell = cell_at(grid.rows[row], column)
            try:
                if (key := (type(cell), str(cell))) not in known:
                    known[key] = (
                        np.nan if cells.text(cell) in ("", "-") else numbers.number(cell, 0)
                    )
                found[one, other] = known[key]
            except InputError as error:
                reader.faults.add(f"{grid.at(row, ids[other])}: {error}")
                found[one, other] = 0
    return found


class _Layout:
    """Which row and which column of a grid belong to each id, by its index."""

    def __init__(
        self,
        grid: Grid,
        listed_ids: Sequence[str],
        ids: Sequence[str],
        noun: str,
        optional: Collection[str],
        numbers: Numbers,
    ) -> None:
        self._grid, self._noun, self._numbers = grid, noun, numbers
        self._left_out = Names(set(listed_ids).difference(ids), noun)
        self._names = Names({name: index for index, name in enumerate(ids)}, noun)
        needed = [index for index, name in enumerate(ids) if name not in optional]
        # Without labels, a row stands for each id as listed, up to any that is not needed.
        places = {name: index for index, name in enumerate(ids)}
        every = [places.get(name, _NOBODY) for name in listed_ids]
        lengths = range(every.index(max(needed, default=0)) + 1, len(every) + 1)
        self._orders = {length: every[:length] for length in lengths} | {len(needed): needed}

    def find(
        self, sources: Sequence[str], targets: Sequence[str]
    ) -> tuple[dict[int, int], dict[int, int]]:
        rows = self._grid.rows
        numeric = [index for index, row in enumerate(rows) if any(map(self._numbers.reads, row))]
        if bare := self._bare(numeric) or self._bare_oblong(numeric, sources, targets):
            return bare
        top = max(range(min(len(rows), MOST_TITLE_ROWS)), key=lambda row: self._count(rows[row]))
        body = numeric
        columns: dict[int, int] = {}
        fewest = max(min(2, len(sources), len(targets)), 1)
        if self._count(rows[top]) >= fewest and not self._side_only(numeric):
            body = list(range(top + 1, len(rows)))
            columns = self._labelled(dict(enumerate(rows[top])), "column")
        free = set(range(max(map(len, rows)))) - set(columns.values()) if columns else range(5)
        sides = {side: {row: cell_at(rows[row], side) for row in body} for side in sorted(free)}
        side = max(sides, key=lambda side: self._count(sides[side].values()), default=None)
        if side is not None and self._names_rows(sides[side].values(), rows[top], side):
            found = self._labelled(sides[side], "row")
            self._warn_of_strangers([row for row in body if row not in found.values()], side)
            return found, columns or {one: side + 1 + body.index(r) for one, r in found.items()}
        offset = next((i for i, cell in enumerate(rows[top]) if not cells.is_blank(cell)), 0)
        if columns and len(body) == len(_filled(rows[top])):
            return {one: body[column - offset] for one, column in columns.items()}, columns
        raise InputError(
            f"{self._grid.place}: it is not a matrix of these {self._noun}s; label its rows and "
            f"columns with their ids, give exactly {min(self._orders)} rows of as many numbers, "
            "or use the columns from, to and distance"
        )

    def _bare(self, numeric: list[int]) -> tuple[dict[int, int], dict[int, int]] | None:
        """Nothing but a square of numbers, in the order of the ids."""
        rows, order = self._grid.rows, self._orders.get(len(numeric))
        if not order or any(self._count(row) > 1 for row in rows[: numeric[0]]):
            return None
        used = sorted({column for row in numeric for column in _filled(rows[row])})
        first = rows[numeric[0]]
        edges = first[1:], [rows[row][0] for row in numeric[1:]]
        if min(map(self._count, edges)) >= max(min(self._orders), 1):  # Ids that are numbers.
            return None
        if len(used) != len(order) or not all(
            self._numbers.reads(first[c]) for c in _filled(first)
        ):
            return None
        return dict(zip(order, numeric, strict=True)), dict(zip(order, used, strict=True))

    def _bare_oblong(
        self, numeric: list[int], sources: Sequence[str], targets: Sequence[str]
    ) -> tuple[dict[int, int], dict[int, int]] | None:
        """Nothing but numbers: a row for each source, and a column for each target."""
        rows = self._grid.rows
        used = sorted({column for row in rows for column in _filled(row)})
        if (len(rows), len(used)) != (len(sources), len(targets)):
            return None
        if not all(self._numbers.reads(cell_at(row, column)) for row in rows for column in used):
            return None
        down, across = (map(self._names.get, names) for names in (sources, targets))
        return dict(zip(down, numeric, strict=True)), dict(zip(across, used, strict=True))

    def _side_only(self, numeric: list[int]) -> bool:
        """Where ids are numbers, a row of distances can look like a header."""
        rows = [self._grid.rows[row] for row in numeric]
        square = all(len(_filled(row)) == len(rows) + 1 for row in rows)
        headed = any(self._count(row) > 1 for row in self._grid.rows[: min(numeric, default=0)])
        return square and not headed and self._count([row[0] for row in rows]) == len(rows) > 0

    def _names_rows(self, labels: Collection[Any], top: Sequence[Any], side: int) -> bool:
        """A column of distances to some other place may hold a number that is also an id."""
        titled = side > 0 and not cells.is_blank(cell_at(top, side))
        return self._count(labels) > (len(labels) / 2 if titled else 0)

    def _count(self, labels: Collection[Any]) -> int:
        return len(set(map(self._names.get, labels)) - {None})

    def _labelled(self, labels: dict[int, Any], what: str) -> dict[int, int]:
        found: dict[int, int] = {}
        for position, label in labels.items():
            index = self._names.get(label)
            if index is not None and found.setdefault(index, position) != position:
                raise InputError(
                    f"{self._grid.place}: two {what}s are labelled {shown(cells.text(label))}; "
                    "keep one"
                )
        return found

    def _warn_of_strangers(self, rows: list[int], side: int) -> None:
        labels = [cells.text(cell_at(self._grid.rows[row], side)) for row in rows]
        if names := listed(shown(label) for label in labels if not self._left_out.get(label)):
            warn(f"{self._grid.place}: these rows are for no {self._noun}, and not used: {names}")


def _filled(row: Sequence[Any]) -> list[int]:
    return [column for column, cell in enumerate(row) if not cells.is_blank(cell)]
