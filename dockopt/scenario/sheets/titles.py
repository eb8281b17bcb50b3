"""The ways in which a header of one row, or of two, can name each of its columns."""

from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any, Self

from dockopt.model.errors import InputError, listed, shown
from dockopt.scenario.names import heading
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.column import Column
from dockopt.scenario.sheets.grid import Grid
from dockopt.scenario.sheets.units import Unit, split_title, unit_named

_MEASURES = {
    "number": ("length", "weight", "money", "count", "time"),
    "whole": ("length", "weight", "money", "count", "time"),
    "minutes": ("time",),
    "time": ("zone",),
}


class Titles:
    """`spellings` holds the names of each column; the first is the one that is shown.

    `joined` holds, as headings, the names that are made of two rows.
    """

    def __init__(self, spellings: Sequence[Sequence[str]]) -> None:
        self.shown = [names[0] for names in spellings]
        self.units = [split_title(title)[1] for title in self.shown]
        self.joined: set[str] = set()
        self._whole: dict[str, list[int]] = {}
        self._bare: dict[str, list[int]] = {}
        for position, names in enumerate(spellings):
            for name in set(map(heading, names)):
                self._whole.setdefault(name, []).append(position)
            for name in {heading(split_title(name)[0]) for name in names if self.units[position]}:
                self._bare.setdefault(name, []).append(position)

    @classmethod
    def of_row(cls, row: Sequence[Any]) -> Self:
        return cls([[cells.text(cell)] for cell in row])

    @classmethod
    def of_two_rows(cls, grid: Grid, top: int) -> Self:
        """An upper title holds for the columns that it is merged over, or else up to the next."""
        merged, above = grid.numbers[top] in grid.merged, ""
        pairs = []
        for pair in zip_longest(grid.spread(top), grid.rows[top + 1], fillvalue=""):
            upper, lower = ("" if cells.is_void(cell) else cells.text(cell) for cell in pair)
            above = upper or (above if lower and not merged else "")
            pairs.append((above, lower))
        uppers, lowers = (Counter(row) for row in zip(*pairs, strict=True))
        titles = cls(
            [_names(*pair, uppers[pair[0]] > 1 and lowers[pair[1]] == 1) for pair in pairs]
        )
        titles.joined = titles._whole.keys() - set(map(heading, (*uppers, *lowers)))
        return titles

    def of(self, column: Column) -> int | None:
        """Where one of our columns stands, by its name or an alias."""
        names = spellings_of(column)
        for name in names:
            if heading(name) in self._whole:
                return self.position(name, column.name)
        for name in names:
            found = self._bare.get(heading(name), [])
            if len(found := [at for at in found if _suits(self.units[at], column)]) == 1:
                return found[0]
        return None

    def position(self, title: str | int, ours: str) -> int:
        if isinstance(title, int):
            if not 1 <= title <= len(self.shown):
                raise InputError(f"columns.{ours} must be from 1 to {len(self.shown)}, not {title}")
            return title - 1
        found = self._whole.get(heading(title), [])
        if len(found) > 1:
            numbers = " or ".join(str(position + 1) for position in found)
            raise InputError(
                f"{len(found)} columns are called {shown(title)}; "
                f"choose one by its number, with columns.{ours} = {numbers}"
            )
        if not found:
            raise InputError(
                f"there is no column {shown(title)} among {listed(filter(None, self.shown), 30)}; "
                f'add it, or name yours with columns.{ours} = "..."'
            )
        return found[0]


def _names(upper: str, lower: str, is_own: bool) -> list[str]:
    """In a group of columns, a lower title that is its own is name enough, unless it is a day's."""
    if not upper or not lower or upper == lower:
        return [lower or upper]
    if (unit := unit_named(lower)) and (unit.measures != "form" or not is_own):
        return [f"{upper} ({lower.strip('()[]')})", lower]
    both = [f"{group} {lower}" for group in (upper, upper.removesuffix("s"))]
    both.append(f"{split_title(lower)[0]} {upper}")
    return (
        [lower, *both]
        if is_own and heading(lower) not in ("date", "day", "time")
        else [*both, lower]
    )


def spellings_of(column: Column) -> list[str]:
    names = [column.name, *column.aliases]
    return [*names, *(f"{name} time" for name in names)] if column.kind == "time" else names


def _suits(unit: Unit | None, column: Column) -> bool:
    """A text may hold metres too, but nothing would convert another unit in it."""
    assert unit is not None
    if unit.measures == "form" or (unit.name == "m" and column.kind != "time"):
        return True
    return unit.measures in _MEASURES.get(column.kind, ())
