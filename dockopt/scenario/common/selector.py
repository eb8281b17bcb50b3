"""Tables whose rows select visits and doors by any of their own columns."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from dockopt.model.arrays import Floats
from dockopt.model.door import Door
from dockopt.model.errors import InputError, capped, unknown
from dockopt.model.visit import Visit
from dockopt.output.notices import warn
from dockopt.scenario.attributes import time_columns
from dockopt.scenario.common.choices import Choice, choices_in, reach_of
from dockopt.scenario.common.criteria import Axis, Criterion, Side, axes_of, criteria_for
from dockopt.scenario.common.durations import COLUMNS, Durations
from dockopt.scenario.common.subjects import Mask, Subjects
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.column import Column
from dockopt.scenario.sheets.grid import grids
from dockopt.scenario.sheets.numbers import Numbers
from dockopt.scenario.sheets.table import Row, Table
from dockopt.scenario.state import ScenarioState

_NOTE = Column("note", default=None, aliases=("notes", "comment", "comments", "remark", "remarks"))
_MOST_NOTES = 8


class Selector:
    """Reads the tables in which a column that is not the table's own is a visit's or a door's.

    `Scenario.selector` makes one, and domains may call `values` and `durations`. Masks and arrays
    follow the order of its visits and doors.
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
        self._read_before = list(self.reader.accounts)
        self._sides: dict[Side, Subjects] = {
            "visits": self.visits,
            "doors": self.doors,
            "following": self.visits,
        }

    def values(
        self, name: str, columns: Sequence[Column], *, rates: Collection[str] = ()
    ) -> dict[str, Floats]:
        """For each column of numbers, visits by doors, with NaN where no row gives one.

        The most specific row counts. Among equals the largest value does, or of `rates` the least.
        """
        choices = self.choices(name, columns)
        self.warn_of_door_columns(name, columns)

        def of(column: str) -> Floats:
            sign = -1 if column in rates else 1
            given = [one for one in choices if one.row[column] is not None]
            return sign * self.most_specific(given, lambda one: sign * one.row[column])

        return {column.name: of(column.name) for column in columns}

    def durations(self) -> Durations:
        return Durations(**self.values("durations", COLUMNS, rates=["handling_rate"]))

    def most_specific(self, choices: Iterable[Choice], value: Callable[[Choice], Any]) -> Floats:
        """As `values`. A row's `value` is a number, or a column with one for each visit."""
        shape = len(self.visits), len(self.doors)
        found, ranks = np.full(shape, np.nan), defaultdict(list)
        for choice in choices:
            ranks[choice.rank].append(choice)
        for rank in sorted(ranks):
            equals = np.full(shape, np.nan)
            for choice in ranks[rank]:
                block = np.ix_(choice.visits, choice.doors)
                equals[block] = np.fmax(equals[block], np.broadcast_to(value(choice), shape)[block])
            found = np.where(np.isnan(equals), found, equals)
        return found

    def choices(
        self, name: str, own: Sequence[Column], sides: Sequence[Side] = ("visits", "doors")
    ) -> list[Choice]:
        """One for each row of the table, if there is one."""
        if name not in self.tables:
            return []
        with self.reader.faults.collecting():
            table, criteria = self._read(name, own, self._criteria(own, sides))
            everyone = {side: subjects.everyone() for side, subjects in self._sides.items()}
            choices = choices_in(table, criteria, everyone, self._notation(name))
            lines = reach_of(table, choices, self.visits, self.doors)
            for line in capped(lines, _MOST_NOTES, "rows"):
                self.note(name.capitalize(), line)
            return choices
        return []

    def in_grid(self, name: str, own: Sequence[Column]) -> Mask:
        """The visits that a grid has a row or a column for, whether or not it is filled in."""
        found = ~self.visits.everyone()
        with self.reader.faults.collecting():
            for criterion, labels in self._axes(name, self._criteria(own, ["visits", "doors"])):
                for label in labels if criterion.side == "visits" else ():
                    found |= self.visits.select(criterion.column, label, self._notation(name)).mask
        return found

    def numbers(self, choice: Choice, column: str, among: Mask) -> Floats:
        """By visit, from a cell that holds a number or names a column of the visits."""
        cell = choice.row[column]
        self.reader.mentioned.add(cells.text(cell).partition("/")[0].strip())
        with choice.row.checking(column):
            return self.visits.numbers(cell, among, choice.notation)
        return np.zeros(len(self.visits))

    def note(self, label: str, text: str) -> None:
        self._notes.append((label, text))

    def warn_of_door_columns(self, name: str, own: Sequence[Column]) -> None:
        """A buffer or a handling rate is easily put among the doors, where it does nothing."""
        for column in own:
            if self.doors.column(column.name) and column.name not in self.reader.mentioned:
                noun = self.doors.noun
                warn(f"the {noun}s' column {column.name} is not read; move it to a table {name}")

    def _criteria(self, own: Sequence[Column], sides: Sequence[Side]) -> list[Criterion]:
        chosen = {side: self._sides[side] for side in sides}
        return criteria_for(chosen, [*own, _NOTE], self._read_before)

    def _axes(self, name: str, criteria: Sequence[Criterion]) -> list[Axis]:
        source = self.reader.source(name, self.tables[name])
        sheets = grids(name, source, self.reader.folder) if source.matrix else ()
        return next((axes_of(grid, criteria) for grid in sheets if grid.rows), [])

    def _read(
        self, name: str, own: Sequence[Column], criteria: Sequence[Criterion]
    ) -> tuple[Table, list[Criterion]]:
        """The table, and those of the criteria that it has."""
        if axes := self._axes(name, criteria):
            columns = [*(axis.criterion.read_as for axis in axes), *own]
        else:
            columns = [*own, *(criterion.read_as for criterion in criteria), _NOTE]
        table = self.reader.table(name, self.tables[name], columns)
        known = [column.name for column in columns]
        for title in table.columns:  # A misspelt column would let its rows select everything.
            if title not in known and any(row[title] is not None for row in table):
                mend = "if it selects nothing, set columns.note to it"
                raise InputError(f"{table.place}: {unknown('column', title, known)} ({mend})")
        for account in self.reader.accounts:  # Or `dockopt inspect` lists the rest as not given.
            if account.name == name:
                account.columns = [c for c in columns if c in own or c.name in table.columns]
        used = [criterion for criterion in criteria if criterion.read_as.name in table.columns]
        self.reader.mentioned.update(criterion.column for criterion in used)
        return table, used

    def _notation(self, name: str) -> Numbers:
        read = (account.header.grid for account in self.reader.accounts if account.name == name)
        delimiter = next((grid.delimiter for grid in read), None)
        return Numbers((), self.reader.sources[name].decimal, delimiter)
