"""Which table a bare sheet could be, and which of its columns could be which of ours."""

import re
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

import attrs
from attrs import define, field

from dockopt.analysis.inspection.matrices import Square, square_of
from dockopt.model.errors import InputError
from dockopt.scenario.names import Names, flag, folded, heading
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.column import Column
from dockopt.scenario.sheets.grid import Grid, column_at
from dockopt.scenario.sheets.header import MOST_TITLE_ROWS, Header, find_header, is_value
from dockopt.scenario.sheets.lookalikes import CLOSE, NEAR, could_be, likeness, sample_of
from dockopt.scenario.sheets.source import Source
from dockopt.scenario.times.stamps import (
    has_date,
    has_date_and_time,
    is_date_alone,
    looks_like_time,
)

# What a column adds to the case for a table: by our own name, by a like one, or by its cells.
_KNOWN, _LIKE, _TIMED, _FITTING = 3.0, 2.0, 1.5, 0.5
_NAMED_ALIKE = 5.0
_REFERS = "another sheet has its values"


@attrs.frozen(eq=False, slots=False)
class BareSheet:
    path: Path
    name: str | None
    grid: Grid

    @cached_property
    def square(self) -> Square | None:
        return square_of(self.grid)

    @cached_property
    def plain_header(self) -> Header:
        """The first row with nearly as many different words as any; none if that holds times."""
        rows = self.grid.rows[:MOST_TITLE_ROWS]
        filled = [sum(not cells.is_blank(cell) for cell in row) for row in rows]
        top = next(index for index, count in enumerate(filled) if 2 * count > max(filled))
        headless = any(map(is_value, rows[top]))
        grid = attrs.evolve(self.grid, rows=rows[top : top + 1], numbers=[self.grid.numbers[top]])
        header = find_header([grid], (), Source(file="", header_row=0 if headless else None))
        return attrs.evolve(header, grid=self.grid, top=top, row=top + header.row)

    @cached_property
    def values(self) -> set[str]:
        return {folded(cell) for row in self.grid.rows[:5000] for cell in set(row[:50])}

    def header(self, columns: Sequence[Column]) -> Header:
        """The one that has the most of these names, which may take up two rows."""
        optional = [attrs.evolve(column, default=None) for column in columns]
        with suppress(InputError):  # A title stands twice.
            found = find_header([self.grid], optional, Source(file=""))
            if len(found.positions) > (found.row < self.plain_header.row):
                return found
        return self.plain_header

    def is_called(self, table: str) -> bool:
        words = re.findall(r"[^\W\d_]+", (self.name or self.path.stem).casefold())
        stem = table.removesuffix("s")
        return any(
            len(word) > 3 and (stem.startswith(word) or word.startswith(stem)) for word in words
        )


@define(eq=False)
class Guess:
    """`guessed` gives the positions of our columns that no title names, and `why` the reasons.

    `spares` holds second choices. Once it is tried, the columns that made errors are `withdrawn`,
    a few bad rows are `skipped`, or the whole table is given up for the error in `refusal`.
    """

    table: str
    sheet: BareSheet
    header: Header
    score: float = 0
    guessed: dict[str, tuple[int, ...]] = field(factory=dict)
    why: dict[str, str] = field(factory=dict)
    lacking: list[str] = field(factory=list)
    matrix: str | None = None
    lookups: dict[str, dict[str, str]] = field(factory=dict)
    spares: dict[str, int] = field(factory=dict)
    withdrawn: set[str] = field(factory=set)
    skipped: int = 0
    refusal: str | None = None

    def column(self, name: str) -> list[Any]:
        return self.cells_at((self.header.positions | self.guessed)[name][-1])

    def cells_at(self, at: int) -> list[Any]:
        return column_at(self.header.grid.rows[self.header.row + 1 :], at)


def guess_table(
    sheet: BareSheet, table: str, columns: Sequence[Column], others: Collection[BareSheet]
) -> Guess:
    return _Guesser(sheet, table, columns, others).guess()


class _Guesser:
    def __init__(
        self, sheet: BareSheet, table: str, columns: Sequence[Column], others: Collection[BareSheet]
    ) -> None:
        header = sheet.header(columns)
        self._guess, self._columns, self._others = Guess(table, sheet, header), columns, others
        taken = {at for positions in header.positions.values() for at in positions}
        self._cells = {at: self._guess.cells_at(at) for at in range(len(header.titles))}
        samples = {at: sample_of(column) for at, column in self._cells.items() if at not in taken}
        headless = header.top > header.row
        self._free = {at: s for at, s in samples.items() if s and (header.titles[at] or headless)}

    def guess(self) -> Guess:
        guess = self._guess
        timed = any(all(map(looks_like_time, sample)) for sample in self._free.values())
        self._by_title()
        self._by_cells()
        self._by_unit()
        self._by_question()
        self._date_all_times()
        self._note_spare_names()
        guess.lacking = [column.name for column in self._absent() if column.required]
        guess.score += _KNOWN * (len(guess.header.positions) - len(guess.lacking))
        guess.score += _NAMED_ALIKE * guess.sheet.is_called(guess.table)
        guess.score -= _KNOWN * (timed and all(column.kind != "time" for column in self._columns))
        return guess

    def _absent(self) -> list[Column]:
        known = self._guess.header.positions | self._guess.guessed
        return [column for column in self._columns if column.name not in known]

    def _take(self, column: Column, at: int, score: float, why: str) -> None:
        sample, before = self._free.pop(at), self._free.get(at - 1, ())
        needs_date = column.kind == "time" and not has_date(sample[0])
        unnamed = self._guess.header.titles[at - 1].casefold() != "date"
        dated = needs_date and unnamed and before and all(map(is_date_alone, before))
        self._guess.guessed[column.name] = (at - 1, at) if dated else (at,)
        self._guess.why[column.name] = why
        self._guess.score += score

    def _by_title(self) -> None:
        titles = self._guess.header.titles
        pairs = [
            (max(likeness(titles[at], column), _as_initials(titles[at], column)), column, at)
            for column in self._absent()
            for at, sample in self._free.items()
            if could_be(sample, column) and self._holds_choices(sample, column)
            if column.kind != "id" or self._is_unique(at)
        ]
        for score, column, at in sorted(pairs, key=self._rank, reverse=True):
            enough = score >= (NEAR if column.required or column.kind == "time" else CLOSE)
            if enough and at in self._free and column in self._absent():
                self._take(column, at, _LIKE * score, "its header is alike")

    def _rank(self, pair: tuple[float, Column, int]) -> tuple[bool, float, bool]:
        """Of two columns with like titles, one with words is a better name than a row's number."""
        score, column, at = pair
        worded = column.kind in ("id", "text") and "a" in cells.shape(self._free[at][0])
        return column.required, score, worded

    def _by_cells(self) -> None:
        """From left to right, as ours are listed. Rows that refer to others have an amount too."""
        for column in self._absent():
            if column.required or isinstance(column.choices, dict):
                self._take_first(column)
        if _REFERS in self._guess.why.values():
            amounts = [column for column in self._columns if column.kind == "number"]
            for column in self._absent():
                if column.kind == "date" or column in amounts[:1]:
                    self._take_first(column)

    def _by_unit(self) -> None:
        """The one column of lengths that is left is likely the one that is wanted."""
        units = self._guess.header.units
        found = [at for at in self._free if (unit := units[at]) and unit.measures == "length"]
        wanted = [column for column in self._absent() if column.unit == "m"]
        if len(found) == len(wanted) == 1 and could_be(self._free[found[0]], wanted[0]):
            self._take(wanted[0], found[0], _FITTING, "its unit fits")

    def _by_question(self) -> None:
        """Yes or no, under a title such as "IsDeparting", picks one of two choices."""
        for column in self._absent():
            if isinstance(choices := column.choices, dict) and len(set(choices.values())) == 2:
                for at in self._free:
                    asked = heading(self._guess.header.titles[at]).removeprefix("is").rstrip("?")
                    if asked in choices and (answers := _answers(self._cells[at])):
                        [other] = set(choices.values()) - {choices[asked]}
                        lookup = {cell: choices[asked] if yes else other for cell, yes in answers}
                        self._guess.lookups[column.name] = lookup
                        self._take(column, at, _LIKE, "its header asks which")
                        break

    def _date_all_times(self) -> None:
        """Times with dates do not mix with times without, if a like column has the dates."""
        known = self._guess.header.positions | self._guess.guessed
        times = {c: known[c.name] for c in self._columns if c.kind == "time" and c.name in known}
        dated = [column for column, at in times.items() if _are_dated(self._cells[at[0]])]
        titles = self._guess.header.titles
        for column in (column for column in times if dated and column not in dated):
            like = [at for at in self._free if likeness(titles[at], column) >= NEAR]
            if found := [at for at in like if all(map(has_date_and_time, self._free[at]))]:
                self._take(column, found[0], 0, "its header is alike, and it has dates")

    def _note_spare_names(self) -> None:
        first = self._columns[0]
        if first.name in self._guess.guessed and self._names_its_row(first):
            for at in self._free:
                names = list(filter(None, map(folded, self._cells[at])))
                if len(set(names)) == len(names) and self._is_unique(at):
                    self._guess.spares.setdefault(first.name, at)

    def _take_first(self, column: Column) -> None:
        test, score, why = self._test(column)
        found = [at for at, sample in self._free.items() if could_be(sample, column) and test(at)]
        # 0930 may be a time, but 09:30 surely is.
        surest = [at for at in found if looks_like_time(self._free[at][0])] or found
        if surest:
            self._take(column, surest[0], score, why)

    def _test(self, column: Column) -> tuple[Callable[[int], bool], float, str]:
        if column.kind == "time":
            return lambda at: not all(map(is_date_alone, self._free[at])), _TIMED, "it holds times"
        if isinstance(column.choices, dict):
            return lambda at: self._holds_choices(self._free[at], column), _LIKE, "its values fit"
        if column.kind not in ("id", "text", "list"):
            return lambda at: True, _FITTING, "it is the first of its kind"
        if column.kind == "id" or self._names_its_row(column):
            return self._is_unique, _FITTING, "its values all differ"
        return self._refers, _FITTING, _REFERS

    def _names_its_row(self, column: Column) -> bool:
        return self._guess.table.startswith(column.name)

    def _is_unique(self, at: int) -> bool:
        filled = [cell for cell in self._cells[at] if not cells.is_blank(cell)]
        return len(set(filled)) > 0.9 * len(filled) and 2 * len(filled) > len(self._cells[at])

    def _refers(self, at: int) -> bool:
        names = {folded(cell) for cell in self._free[at] if not isinstance(cell, float)}
        return any(2 * len(names & other.values) > len(names) > 0 for other in self._others)

    @staticmethod
    def _holds_choices(sample: Sequence[Any], column: Column) -> bool:
        if not isinstance(column.choices, dict):
            return True
        return None not in map(Names(column.choices, "").get, sample)


def _answers(column: Sequence[Any]) -> list[tuple[str, bool]]:
    """Each spelling with its meaning; none unless all are yes or no."""
    with suppress(InputError):
        return [(text, flag(text)) for text in dict.fromkeys(map(cells.text, column)) if text]
    return []


def _are_dated(column: Sequence[Any]) -> bool:
    return any(map(has_date, sample_of(column)))


def _as_initials(title: str, column: Column) -> float:
    """Such as ETA, an estimated time of arrival. A scheduled time is the likelier to be meant."""
    found = re.fullmatch(rf"([a-z])t{column.name[0]}", title.casefold())
    return 0 if column.kind != "time" or not found else {"s": 0.88, "e": 0.86}.get(found[1], 0.84)
