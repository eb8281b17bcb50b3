"""All the visits, or all the doors, by their columns: which of them a cell of a table selects."""

import operator
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dockopt.model import values
from dockopt.model.arrays import Floats
from dockopt.model.clock import Clock
from dockopt.model.door import Door
from dockopt.model.errors import InputError, shown
from dockopt.model.visit import Visit
from dockopt.scenario.names import Names, column_named, flag, heading, items, loose
from dockopt.scenario.rules import are_flags
from dockopt.scenario.sheets.cells import is_error, text
from dockopt.scenario.sheets.numbers import Numbers
from dockopt.scenario.sheets.table import Row

Mask = NDArray[np.bool_]

_TESTS = {"<=": operator.le, ">=": operator.ge, "<": operator.lt, ">": operator.gt}
_COMPARISON = re.compile(r"([<>]=?) *([^<>]*[^<>,; ])")
_EVERYTHING = ("*", "all", "any")
_MOST_FLAGS = 10  # No column spells yes and no in more ways.


class Selected(NamedTuple):
    """`strangers` are the values in the cell that nobody has."""

    mask: Mask
    strangers: Sequence[str] = ()
    is_wildcard: bool = False


class Subjects:
    """`columns` holds each one's cells by name; the column `noun` has all the names of each."""

    def __init__(
        self,
        noun: str,
        members: Iterable[Row | Visit | Door],
        times: Collection[str],
        clock: Clock | None,
    ) -> None:
        records = [_record(member, noun) for member in members]
        self.noun, self.ids = noun, [record[noun][0] for record in records]
        self.times, self._clock = times, clock
        names = dict.fromkeys([noun, *(name for record in records for name in record)])
        self.columns = {name: [record.get(name) for record in records] for name in names}
        self._groups: dict[str, dict[str, list[int]]] = {}
        self._names: dict[str, Names] = {}

    def __len__(self) -> int:
        return len(self.ids)

    def everyone(self) -> Mask:
        return np.ones(len(self), np.bool_)

    def column(self, name: str) -> str | None:
        """The column that a user means by this name, if there is one."""
        return next((own for own in self.columns if heading(own) == heading(name)), None)

    def values_in(self, column: str) -> dict[str, list[int]]:
        """Who has each value. A cell that is a list has each of its items, and also the whole."""
        if column not in self._groups:
            owned = [
                (index, value)
                for index, cell in enumerate(self.columns[column])
                for value in (*items(cell), *[text(cell)] * isinstance(cell, str))
            ]
            groups = Names.groups(value for _, value in owned).items()
            self._groups[column] = {name: [owned[at][0] for at in found] for name, found in groups}
            self._names[column] = Names(self._groups[column], column)
        return self._groups[column]

    def count_known(self, column: str, values: Iterable[str]) -> int:
        return sum(any(self._having(column, item) for item in items(value)) for value in values)

    def select(self, column: str, cell: str, notation: Numbers) -> Selected:
        """docs/scenarios.md lists the forms of a cell. A value that somebody has is only that."""
        if self._having(column, cell) is None:
            if cell.casefold() in _EVERYTHING:
                return Selected(self.everyone(), is_wildcard=True)
            if cell.casefold().startswith("not "):
                others = self.select(column, cell[4:], notation)
                return Selected(~others.mask, others.strangers)
            if cell.startswith(("<", ">")):
                return Selected(self._compared(column, cell, notation))
        mask, strangers = ~self.everyone(), []
        for value in [cell] if self._having(column, cell) else self._split(column, cell):
            if found := self._having(column, value):
                mask[found] = True
            else:
                strangers.append(value)
        return Selected(mask, strangers)

    def numbers(self, cell: Any, among: Mask, notation: Numbers) -> Floats:
        """For each: a number, a column's, or for "passengers / 80" how many 80s that takes.

        It is NaN for a blank, and for those who are not `among` the chosen.
        """
        if notation.reads(cell) or is_error(cell):
            return np.where(among, notation.number(cell, 0), np.nan)
        name, slash, lot = text(cell).rpartition("/")
        if self.column(text(cell)) or not slash:
            return self.numbers_in(text(cell), among)
        if (size := notation.number(lot, 0)) == 0:
            raise InputError("it divides by 0; correct it")
        return np.ceil((self.numbers_in(name.strip(), among) / size).round(9))

    def numbers_in(self, name: str, among: Mask, least: float = 0) -> Floats:
        column = column_named(name, self.columns, f"column of the {self.noun}s")
        found = np.full(len(self), np.nan)
        for index in np.flatnonzero(among).tolist():
            cell: Any = self.columns[column][index]
            if text(cell):
                if not values.is_number(cell) or cell < least:
                    raise InputError(
                        f"{self.noun} {shown(self.ids[index])} has {shown(cell)} in {column}, "
                        f"which is not a number{' from 0 up' * (least == 0)}; correct that"
                    )
                found[index] = cell
        return found

    def _having(self, column: str, value: str) -> list[int] | None:
        """In a column of yes and no, each has many spellings, and a blank is a no."""
        present = self.values_in(column)
        words = {*map(loose, [*present, value])} if 0 < len(present) < _MOST_FLAGS else {"*"}
        if "*" not in words and are_flags(words) and words - {"0", "1", "n"}:  # N may be north.
            answers = [bool(text(cell)) and flag(cell) for cell in self.columns[column]]
            return [at for at, answer in enumerate(answers) if answer == flag(value)] or None
        found: list[int] | None = self._names[column].get(value)
        return found

    def _split(self, column: str, cell: str) -> Iterable[str]:
        """A list may also have spaces or slashes between values that are all known."""
        for item in items(cell):
            parts = re.split("[ /]+", item)
            apart = not self._having(column, item) and all(self._having(column, p) for p in parts)
            yield from parts if apart else [item]

    def _compared(self, column: str, cell: str, notation: Numbers) -> Mask:
        if _COMPARISON.sub("", cell).strip(",; "):
            raise InputError(f"{shown(cell)} is no comparison; write it like > 20 or >= 10, < 20")
        own, mask = self._comparable(column), self.everyone()
        for sign, bound in _COMPARISON.findall(cell):
            if column in self.times and ":" not in bound:
                raise InputError(f"{column} holds times; write the time of day like {sign} 14:00")
            limit = notation.minutes(bound) if ":" in bound else notation.number(bound)
            mask &= _TESTS[sign](own, limit)
        return mask

    def _comparable(self, column: str) -> Floats:
        """Numbers as they are, and times as the minutes since their midnight."""
        if column not in self.times or self._clock is None:
            return self.numbers_in(column, self.everyone(), -np.inf)
        moments = (t if t is None else self._clock.moment(t) for t in self.columns[column])
        return np.array([np.nan if m is None else 60 * m.hour + m.minute for m in moments])


def _record(member: Row | Visit | Door, noun: str) -> Mapping[str, Any]:
    if isinstance(member, Row):
        cells, names = {**member.attributes, **member.values}, [member[noun]]
    else:
        cells, names = dict(member.attributes), [member.id]
        names += items([member.part_of]) if isinstance(member, Visit) else ()
    names += items(cells.pop("known_as", None))
    return cells | {noun: tuple(names)}
