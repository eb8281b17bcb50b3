"""A table's cells by column, on their way to being values."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from datetime import date
from functools import cached_property, partial
from typing import Any

from attrs import define, field

from dockopt.model.errors import InputError, shown
from dockopt.output.notices import warn
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.account import Account
from dockopt.scenario.sheets.cells import Parts
from dockopt.scenario.sheets.column import WORDS, Column, DayOrTime

_TEXTS = tuple(kind for kind in WORDS if kind != "flag")
_LIMITS = ("max", "min", "latest", "allowed")
_SEVERAL = re.compile(r"([^\W\d]+)\d+(?: ?[-,;\u2013] ?\1\d+)+")
_NOTHING = ("na", "none", "nil")  # Where text is wanted, these may be names.


@define(eq=False)
class RawTable:
    """`cells` holds each column's cells for the grid's `rows`; an index counts among those."""

    account: Account
    rows: Sequence[int]
    cells: Mapping[str, Sequence[Any]]
    errors: list[tuple[int, str, InputError]] = field(factory=list)

    @cached_property
    def names(self) -> Collection[str]:
        """Those of our columns, given or not, and of the user's."""
        return dict.fromkeys([*(column.name for column in self.account.columns), *self.cells])

    def report(self, index: int, column: Column, error: InputError) -> None:
        self.errors.append((index, column.name, error))

    def warn(self, column: Column, indices: Sequence[int], message: str) -> None:
        header = self.account.header
        rows = header.grid.rows_named((self.rows[index] for index in indices), 5)
        warn(f"{header.grid.place}, {rows}, column {header.title_of(column.name)}: {message}")

    def filled(self, column: Column) -> Iterator[tuple[int, Any]]:
        for index, cell in enumerate(self.cells.get(column.name, ())):
            if not is_empty(cell, column):
                yield index, cell

    def each(self, column: Column, convert: Callable[[Any], Any]) -> list[Any]:
        """The column's values, with None where there is an error."""
        found = [None if column.required else column.default] * len(self.rows)
        read = cells.remembering(partial(_read, column, convert))
        doubts: dict[str, list[int]] = {}
        for index, cell in enumerate(self.cells.get(column.name, ())):
            try:
                found[index], doubt = read(cell)
            except InputError as error:
                self.report(index, column, error)
            else:
                if doubt:
                    doubts.setdefault(doubt, []).append(index)
        for doubt, indices in doubts.items():
            first = shown(cells.text(self.cells[column.name][indices[0]]))
            self.warn(column, indices, f"{first} is {doubt}; correct it if that is wrong")
        if column.name.startswith(_LIMITS) and (short := self._ending_before(column)):
            self.warn(column, short, "the row ends before it, so there is no limit; check the row")
        return found

    def _ending_before(self, column: Column) -> list[int]:
        header = self.account.header
        at = header.positions.get(column.name, (-1,))[-1]
        return [index for index, row in enumerate(self.rows) if len(header.grid.rows[row]) <= at]


def by_row(columns: Mapping[str, Sequence[Any]], count: int) -> list[dict[str, Any]]:
    rows = zip(*columns.values(), strict=True) if columns else [()] * count
    return [dict(zip(columns, row, strict=False)) for row in rows]


def is_empty(cell: Any, column: Column) -> bool:
    if isinstance(cell, Parts) and column.kind == "time":
        if isinstance(column, DayOrTime) and not cells.is_void(cell[0]):
            return False
        cell = cell[-1]
    if not isinstance(cell, str) or column.kind in _TEXTS:
        return cells.is_void(cell) and (column.choices is None or cell not in column.choices)
    return cells.is_void(cell) or cell.strip().lower() in _NOTHING


def _read(column: Column, convert: Callable[[Any], Any], cell: Any) -> tuple[Any, str | None]:
    """The value, and what the cell is taken for if the user should be told."""
    if is_empty(cell, column):
        if column.required:
            raise InputError("it is empty; fill it in")
        dashed = column.name.startswith(_LIMITS) and not cells.is_blank(cell)
        return column.default, "no limit" if dashed else None
    if column.kind == "id" and (doubt := _odd_name(cell)):
        return convert(cell), doubt
    if not cells.is_error(cell) or column.kind not in _TEXTS:
        return convert(cell), None
    if column.required and not cell.startswith("="):  # A name may begin with "=".
        raise InputError(f"{shown(cell)} is a failed formula; correct it")
    return convert(cell), "a failed formula, and read as text"


def _odd_name(cell: Any) -> str | None:
    if isinstance(cell, date):
        return "a date, as a spreadsheet makes of a name such as 1-2"
    if isinstance(cell, float) and cell >= 1e15:
        return "a huge number, as a spreadsheet makes of a name such as 3E102"
    return "read as one name, not as several" if _SEVERAL.fullmatch(cells.text(cell)) else None
