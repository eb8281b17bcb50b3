"""Tables whose rows select visits and doors by any of their own columns."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from attrs import frozen

from dockopt.model.arrays import Floats
from dockopt.model.door import Door
from dockopt.model.errors import capped, listed, shown, unknown
from dockopt.model.visit import Visit
from dockopt.output.notices import warn
from dockopt.output.numbers import counted
from dockopt.scenario.attributes import time_columns
from dockopt.scenario.common.subjects import Mask, Subjects
from dockopt.scenario.names import heading
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.column import Column
from dockopt.scenario.sheets.grid import cell_at, grids
from dockopt.scenario.sheets.pivot import corner
from dockopt.scenario.sheets.reader import Reader
from dockopt.scenario.sheets.table import Row, Table
from dockopt.scenario.state import ScenarioState

_VISITS, _DOORS, _NEXT = range(3)
_NOTE = Column("note", default=None, aliases=("notes", "comment", "comments", "remark", "remarks"))
_MOST_NOTES = 8


@frozen(eq=False)
class Choice:
    """What a row selects. `following` are the visits that come next at the door.

    Of two rows, the one with the higher `rank` is the more specific.
    """

    row: Row
    visits: Mask
    doors: Mask
    following: Mask
    rank: tuple[bool, int]


class _Criterion(NamedTuple):
    side: int
    column: str  # Of the visits or the doors.
    read_as: Column


class Selector:
    """Reads the tables in which a column that is not the table's own is a visit's or a door's.

    `Scenario.selector` makes one. Masks and arrays follow the order of its visits and doors.
    """

    def __init__(
        self,
        state: ScenarioState,
        tables: Mapping[str, Any],
        members: tuple[Iterable[Row | Visit], Iterable[Row | Door]],
        nouns: tuple[str, str],
    ) -> None:
        self.reader, self.tables, self._notes = state.reader, tables, state.notes
        times, clock = time_columns(self.reader), self.reader.timeline.clock
        self.visits = Subjects(nouns[0], members[0], times, clock)
        self.doors = Subjects(nouns[1], members[1], times, clock)
        self._sides = self.visits, self.doors, self.visits
        self._spellings = _spellings(self.reader)

    def values(
        self, name: str, columns: Sequence[Column], *, rates: Collection[str] = ()
    ) -> dict[str, Floats]:
        """For each column of numbers, visits by doors, with NaN where no row gives one.

        The most specific row counts. Among equals the largest value does, or of `rates` the least.
        """
        choices, found = self.choices(name, columns), {}
        for column in columns:
            sign = -1 if column.name in rates else 1
            given = [one for one in choices if one.row[column.name] is not None]
            found[column.name] = self.most_specific(
                given, lambda one, name=column.name, sign=sign: sign * one.row[name]
            )
            found[column.name] *= sign
        return found

    def most_specific(self, choices: Iterable[Choice], value: Callable[..., Any]) -> Floats:
        """As `values`. A row's `value` is a number, or a column with one for each visit."""
        shape = len(self.visits), len(self.doors)
        found, ranks = np.full(shape, np.nan), defaultdict(list)
        for choice in choices:
            ranks[choice.rank].append(choice)
        for rank in sorted(ranks):
            equals = np.full(shape, np.nan)
            for choice in ranks[rank]:
                with choice.row.checking():
                    block = np.ix_(choice.visits, choice.doors)
                    given = np.broadcast_to(value(choice), shape)[block]
                    equals[block] = np.fmax(equals[block], given)
            found = np.where(np.isnan(equals), found, equals)
        return found

    def choices(
        self, name: str, own: Sequence[Column], *, doors: bool = True, following: bool = False
    ) -> list[Choice]:
        """One for each row of the table, if there is one. Those that select nothing are told of."""
        if name not in self.tables:
            return []
        sides = [_VISITS, *[_DOORS] * doors, *[_NEXT] * following]
        criteria, table = self._criteria(own, sides), Table(name)
        with self.reader.faults.collecting():
            if axes := self._axes(name, criteria):
                criteria = [criterion for criterion, _ in axes]
            columns = [criterion.read_as for criterion in criteria]
            columns = [*columns, *own] if axes else [*own, *columns, _NOTE]
            table = self.reader.table(name, self.tables[name], columns)
            self._refuse_others(table, columns)
        used = [criterion for criterion in criteria if criterion.read_as.name in table.columns]
        self.reader.mentioned.update(criterion.column for criterion in used)
        for account in self.reader.accounts:  # Or `dockopt inspect` lists the rest as not given.
            if account.name == name:
                account.columns = [
                    *own,
                    *(c for c in columns if c.name in table.columns and c not in own),
                ]
        strangers: dict[_Criterion, list[str]] = defaultdict(list)
        choices = [found for row in table for found in self._choice(row, used, strangers)]
        self._tell(name, table, choices, strangers)
        return choices

    def in_grid(self, name: str, own: Sequence[Column]) -> Mask:
        """The visits that a grid has a row or a column for, whether or not it is filled in."""
        found = ~self.visits.everyone()
        with self.reader.faults.collecting():
            for criterion, labels in self._axes(name, self._criteria(own, [_VISITS, _DOORS])):
                for label in labels if criterion.side == _VISITS else ():
                    found |= self.visits.select(criterion.column, label).mask
        return found

    def numbers(self, row: Row, column: str, among: Mask) -> Floats:
        """By visit, from a cell that holds a number or names a column of the visits."""
        self.reader.mentioned.add(cells.text(row[column]).partition("/")[0].strip())
        with row.checking(column):
            return self.visits.numbers(row[column], among)
        return np.zeros(len(self.visits))

    def note(self, label: str, text: str) -> None:
        self._notes.append((label, text))

    def _criteria(self, own: Sequence[Column], sides: Sequence[int]) -> list[_Criterion]:
        """A bare name is the visits' before it is the doors'. With the noun in front it is sure."""
        taken = {heading(name) for c in (*own, _NOTE) for name in (c.name, *c.aliases)}

        def free(names: Iterable[str]) -> list[str]:
            found = {heading(name): name for name in names if heading(name) not in taken}
            taken.update(found)
            return list(found.values())

        every = [(side, column) for side in sides for column in self._sides[side].columns]
        names = {pair: free(self._titles(*pair, [pair[1]])) for pair in every}
        for side, column in every:
            names[side, column] += free(self._titles(side, column, self._spellings[column]))
        return [
            _Criterion(*pair, Column(found[0], default=None, aliases=found[1:]))
            for pair, found in names.items()
            if found
        ]

    def _titles(self, side: int, column: str, names: Sequence[str]) -> list[str]:
        noun = self._sides[side].noun
        if side == _NEXT:
            return [f"next_{name}" for name in names]
        return [*names, *(f"{name}s" if column == noun else f"{noun}_{name}" for name in names)]

    def _axes(
        self, name: str, criteria: Sequence[_Criterion]
    ) -> list[tuple[_Criterion, list[str]]]:
        """Of a grid: what its labels down the side stand for, and what those along the top do."""
        source = self.reader.source(name, self.tables[name])
        sheets = grids(name, source, self.reader.folder) if source.matrix else ()
        if (grid := next((grid for grid in sheets if grid.rows), None)) is None:
            return []
        top, side = corner(grid)
        title = heading(cell_at(grid.rows[top], side))
        down = [cells.text(cell_at(row, side)) for row in grid.rows[top + 1 :]]
        across = [cells.text(cell) for cell in grid.rows[top][side + 1 :]]
        down, across = (list(filter(None, labels)) for labels in (down, across))
        named = [c for c in criteria if title in map(heading, (c.read_as.name, *c.read_as.aliases))]
        first = self._likeliest(named or criteria, down)
        others = sorted((c for c in criteria if c != first), key=lambda c: c.side == first.side)
        return [(first, down), (self._likeliest(others, across), across)]

    def _likeliest(self, criteria: Sequence[_Criterion], labels: Sequence[str]) -> _Criterion:
        return max(criteria, key=lambda c: self._sides[c.side].count_known(c.column, labels))

    def _refuse_others(self, table: Table, columns: Sequence[Column]) -> None:
        """A misspelt column would make its rows select everything."""
        known = [column.name for column in columns]
        for name in table.columns:
            if name not in known and any(row[name] is not None for row in table):
                error = unknown("column", name, known)
                self.reader.faults.add(
                    f"{table.place}: {error} (if it selects nothing, set columns.note to it)"
                )

    def _choice(
        self, row: Row, criteria: Sequence[_Criterion], strangers: dict[_Criterion, list[str]]
    ) -> Iterator[Choice]:
        masks = [subjects.everyone() for subjects in self._sides]
        filled = [criterion for criterion in criteria if row[criterion.read_as.name] is not None]
        narrowing = []
        for criterion in filled:
            side, column, read_as = criterion
            with row.checking(read_as.name):
                found = self._sides[side].select(column, row[read_as.name])
                masks[side] &= found.mask
                strangers[criterion] += found.strangers
                narrowing.append(not found.is_wildcard)
        if len(narrowing) == len(filled):
            filled = list(compress(filled, narrowing))
            by_name = any(c.side == _VISITS and c.column == self.visits.noun for c in filled)
            yield Choice(row, masks[_VISITS], masks[_DOORS], masks[_NEXT], (by_name, len(filled)))

    def _tell(
        self,
        name: str,
        table: Table,
        choices: Sequence[Choice],
        strangers: Mapping[_Criterion, Sequence[str]],
    ) -> None:
        for (side, column, _), found in strangers.items():
            if found:
                warn(f"{table.place}: {_nobody_has(self._sides[side], column, found)}")
        reach: dict[str, list[Mask]] = {}
        for one in choices:  # All the cells in a row of a grid have one place.
            masks = reach.setdefault(_number(one.row), [~s.everyone() for s in self._sides[:2]])
            if one.visits.any() and one.doors.any() and one.following.any():
                masks[_VISITS] |= one.visits
                masks[_DOORS] |= one.doors
        if idle := [number for number, masks in reach.items() if not masks[_VISITS].any()]:
            warn(f"{table.place}: nothing is selected by {listed(idle, 8)}")
        lines = [
            f"{number} selects {_some(self.visits, visits)} at {_some(self.doors, doors)}"
            for number, (visits, doors) in reach.items()
            if number not in idle
        ]
        for line in capped(lines, _MOST_NOTES, "rows"):
            self.note(name.capitalize(), line)


def _number(row: Row) -> str:
    return row.place.rpartition(", ")[2]


def _some(subjects: Subjects, chosen: Mask) -> str:
    if chosen.all():
        return f"every {subjects.noun}"
    ids = list(compress(subjects.ids, chosen))
    return f"{counted(len(ids), subjects.noun)} ({listed(ids, 3)})"


def _nobody_has(subjects: Subjects, column: str, values: Sequence[str]) -> str:
    verb = "is called" if column == subjects.noun else f"has the {column}"
    said = f"no {subjects.noun} {verb} {listed(map(shown, dict.fromkeys(values)), 6)}"
    near = get_close_matches(values[0], subjects.values_in(column), n=1, cutoff=0.8)
    return f"{said}; did you mean {shown(near[0])}?" if near else said


def _spellings(reader: Reader) -> dict[str, list[str]]:
    """A column also goes by its aliases, and by its header in the user's own table."""
    found: dict[str, list[str]] = defaultdict(list)
    for account in reader.accounts:
        for column in account.columns:
            found[column.name] += [*column.aliases, account.header.title_of(column.name)]
    return found
