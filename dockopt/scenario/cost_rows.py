"""A cost model's option that is a list of rows, from any table."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import attrs

from dockopt.model.errors import listed, shown
from dockopt.model.problem import Problem
from dockopt.output.notices import warn
from dockopt.registry.options import structure
from dockopt.scenario.attributes import StayNames, visits_by_other_names
from dockopt.scenario.names import Names
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.column import Column
from dockopt.scenario.sheets.grid import grids
from dockopt.scenario.sheets.header import find_header
from dockopt.scenario.sheets.reader import Reader
from dockopt.scenario.sheets.table import Row
from dockopt.scenario.times.stamps import looks_like_time

_AMOUNTS = ("passengers", "pax", "bags", "pallets", "cargo", "quantity", "count")


class CostRows:
    """A row about a visit or a door that was left out of its own table goes with it."""

    def __init__(self, reader: Reader, problem: Problem) -> None:
        self._reader, self._problem, self._visits = reader, problem, StayNames(problem)
        self._nouns = {"visit": problem.visit_noun, "door": problem.door_noun}

    def pairs(self, name: str, setting: Any, with_class: bool) -> list[list[Any]]:
        """Rows of from visit, to visit and amount. What a stay gives, its first part does."""
        source = self._reader.source(name, setting)
        columns = [
            Column("from", aliases=(f"from {self._problem.visit_noun}",)),
            Column("to", aliases=(f"to {self._problem.visit_noun}",)),
            Column("amount", "number", least=None, aliases=(source.matrix or name, *_AMOUNTS)),
            *[Column("class", default="general", aliases=("cargo class",))] * with_class,
        ]
        found = []
        for row in self._reader.table(name, setting, columns):
            with row.checking():
                if self._stays(row, {"from": "visit", "to": "visit"}):
                    rest = (row[column.name] for column in columns[2:])
                    found.append([*self._ends(row["from"], row["to"]), *rest])
        return found

    def respelt(self, rows: Sequence[Any]) -> list[Any]:
        """Rows of `pairs` that are written as lists, with visits in place of other names."""
        found = []
        for row in rows:
            if isinstance(row, list) and len(row) > 2 and all(isinstance(e, str) for e in row[:2]):
                row = [*self._ends(*row[:2]), *row[2:]]
            found.append(row)
        return found

    def _ends(self, giving: str, taking: str) -> tuple[str, str]:
        return self._visits.find(giving)[0].id, self._visits.find(taking)[-1].id

    def records(
        self,
        name: str,
        setting: Any,
        cls: type,
        columns: Sequence[Column],
        given: Mapping[str, Any],
    ) -> list[dict[str, Any]]:
        """The fields of `cls` are the `columns`. `given` holds the cost's other options."""
        columns = [self._in_users_words(column, given) for column in columns]
        table = self._reader.table(name, setting, self._with_times(name, setting, columns))
        inline = isinstance(setting, list)
        absent = [column.name for column in columns if column.name not in table.columns]
        if absent and not inline and table.rows and (unread := table.rows[0].attributes):
            warn(
                f"{table.place}: it lacks {listed(absent)}, and {listed(map(shown, unread))}"
                f" is not read; if it should be, set columns.{absent[0]}"
            )
        by_id = [c.name for c in columns if given.get(f"{c.name}_key", "id") == "id"]
        found = []
        for row in table:
            filled = {key: value for key, value in row.values.items() if value is not None}
            with row.checking():
                # In the scenario itself, a key that is not a column can only be a slip.
                structure(cls, {**filled, **row.attributes} if inline else filled)
                if self._stays(row, {key: key for key in self._nouns if key in by_id}):
                    found.append(filled)
        return found

    def _in_users_words(self, column: Column, given: Mapping[str, Any]) -> Column:
        """With `visit_key = "airline"`, the column `visit` may be headed so."""
        if column.name not in self._nouns:
            return column
        words = [given.get(f"{column.name}_key", "id"), self._nouns[column.name]]
        words += ["stand"] * (column.name == "door")
        return attrs.evolve(column, aliases=[str(word) for word in words if word != "id"])

    def _stays(self, row: Row, references: Mapping[str, str]) -> bool:
        if any(self._names[kind].is_left_out(row[column]) for column, kind in references.items()):
            row.leave_out("with the row that they refer to")
            return False
        return True

    @cached_property
    def _names(self) -> dict[str, Names]:
        problem = self._problem
        present = {
            "visit": [*(visit.id for visit in problem.visits), *visits_by_other_names(problem)],
            "door": [door.id for door in problem.doors],
        }
        return {
            kind: Names(present[kind], noun, self._left_out(noun))
            for kind, noun in self._nouns.items()
        }

    def _left_out(self, noun: str) -> list[str]:
        """From the table whose first column is called so."""
        for account in self._reader.accounts:
            if account.columns[0].name == noun and noun in account.header.positions:
                rows, at = account.header.grid.rows, account.header.positions[noun][-1]
                gone = (rows[row] for indices in account.left_out.values() for row in indices)
                return [name for row in gone if (name := cells.text(row[at : at + 1]))]
        return []

    def _with_times(self, name: str, setting: Any, columns: list[Column]) -> list[Column]:
        """A column of numbers that holds clock times is read as times."""
        source = self._reader.source(name, setting)
        if source.matrix is not None or (isinstance(setting, list) and not setting):
            return columns
        header = find_header(grids(name, source, self._reader.folder), columns, source)
        body, leading = header.grid.rows[header.row + 1 :], None
        for index, column in enumerate(columns):
            last = header.positions.get(column.name, ())[-1:]
            timed = any(looks_like_time(row[at]) for row in body for at in last if at < len(row))
            if column.kind == "time" or (timed and column.kind in ("number", "whole")):
                columns[index] = attrs.evolve(column, kind="time", after=leading)
                leading = leading or column.name
        return columns
