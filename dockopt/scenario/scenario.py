"""A scenario as its domain sees it: settings, tables, and a place to note errors."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import attrs
import numpy as np

from dockopt.model import values
from dockopt.model.arrays import Floats
from dockopt.model.clock import Clock
from dockopt.model.door import Door
from dockopt.model.errors import unknown, within
from dockopt.model.problem import Problem
from dockopt.model.visit import Visit
from dockopt.registry.options import check_keys, structure
from dockopt.scenario.closures import read_closures
from dockopt.scenario.common import with_common_tables
from dockopt.scenario.common.pairs import pair_tables
from dockopt.scenario.common.selector import Selector
from dockopt.scenario.matrices import read_matrix
from dockopt.scenario.names import Names
from dockopt.scenario.networks import read_network
from dockopt.scenario.rules import Match, read_rule, what_it_forbids
from dockopt.scenario.sheets.column import Column
from dockopt.scenario.sheets.grid import read_text
from dockopt.scenario.sheets.source import SHARED_KEYS, locate
from dockopt.scenario.sheets.table import Row, Table
from dockopt.scenario.state import ScenarioState

T = TypeVar("T")

_OWN_KEYS = ("domain", "name", "tables", "costs", "search", "rules")
_TIME_KEYS = ("timezone", "date", "day_starts")


class Scenario:
    """What `Domain.load` reads from. docs/scenarios.md shows a whole domain.

    Reading a table raises nothing: errors are noted, and faulty rows left out, until
    `raise_errors`. dockopt adds the name, the clock, `[[costs]]` and `[search]` to the problem
    that the domain returns.
    """

    def __init__(
        self, settings: Mapping[str, Any], folder: Path, state: ScenarioState | None = None
    ) -> None:
        self.settings, self.folder = settings, folder
        self._tables = values.mapping(settings.get("tables", {}), "tables")
        self._state = state or ScenarioState(settings, folder)
        self._reader = self._state.reader

    def declare(self, settings: type[T], tables: Iterable[str]) -> T:
        """The domain's own settings, as an instance of its attrs class. Call this first.

        A key that is neither one of its fields nor common to all scenarios is refused, and so is a
        table that is not among `tables`.
        """
        common, names = (*_OWN_KEYS, *_TIME_KEYS, *SHARED_KEYS), list(tables)
        names += pair_tables(self._tables) if "pairs" in names else ()
        own = [field.alias for field in attrs.fields(settings)]  # type: ignore[arg-type]
        for name in self._tables:
            if name in own or name in common:
                if name not in names:
                    self.report(f"{name} is not a table; move it above the line [tables]")
            elif name not in names:
                self.report(str(unknown("table", name, names)))
        self._state.for_problem -= set(own)
        check_keys(self.settings, [*own, *common, *self._state.for_problem], (), "setting")
        return structure(settings, {key: self.settings[key] for key in own if key in self.settings})

    def has(self, table: str) -> bool:
        return table in self._tables

    def table(
        self, name: str, columns: Sequence[Column], *, required: bool = True, source: object = None
    ) -> Table:
        """Read the visits first: the first table with times sets the clock.

        A `source` stands in for the scenario's entry under `tables`.
        """
        if source is not None:
            return self._reader.table(name, source, columns)
        if self._present(name, required):
            return self._reader.table(name, self._tables[name], columns)
        return Table(name, ids=None if required else ())

    def gaps(self, name: str, columns: Sequence[Column]) -> dict[str, bool]:
        """A quick look before reading: the columns that are there, and whether each has blanks."""
        return self._reader.gaps(name, self._tables[name], columns) if self.has(name) else {}

    def names(self, ids: Collection[str], noun: str) -> Names:
        """For a domain's own look-ups among a table's `ids`: it knows the rows left out too."""
        return self._reader.names(ids, noun)

    def note(self, label: str, text: str) -> None:
        """Add a line to what `dockopt inspect` shows, such as the sizes that were found."""
        self._state.notes.append((label, text))

    def matrix(
        self,
        name: str,
        ids: Sequence[str] | None,
        noun: str,
        *,
        optional: Collection[str] = (),
        between: tuple[Sequence[str], Sequence[str]] | None = None,
    ) -> Floats:
        """`ids` by `ids`, from any form of matrix. What an `optional` id lacks is NaN.

        So is a missing pair that is not `between` one of the first ids and one of the second.
        """
        return self._square(partial(read_matrix, between=between), name, ids, noun, optional)

    def network(
        self, name: str, ids: Sequence[str] | None, noun: str, *, optional: Collection[str] = ()
    ) -> Floats:
        """As `matrix`, from the shortest paths along a table of links."""
        return self._square(read_network, name, ids, noun, optional)

    def closures(self, doors: Table, noun: str) -> dict[str, list[tuple[int, int]]]:
        """Each door's `Door.closures`, from the table `closures` if there is one."""
        if not self.has("closures"):
            return {door: [] for door in doors.ids or ()}
        return read_closures(self._reader, "closures", self._tables["closures"], doors, noun)

    def rules(self, visits: Table, doors: Table, nouns: tuple[str, str]) -> list[Match]:
        """The `[[rules]]`, which name their columns by `nouns`, such as ("truck", "door")."""
        found, self._state.rules_unread = [], False
        for index, entry in enumerate(values.items(self.settings.get("rules", ()), "rules")):
            with self.checking(f"rules[{index}]"):
                if visits.columns and doors.columns:
                    found.append(read_rule(entry, visits, doors, nouns))
                    self.note("Rules", what_it_forbids(found[-1], visits, doors, nouns))
        return found

    def selector(
        self, visits: Iterable[Row | Visit], doors: Iterable[Row | Door], nouns: tuple[str, str]
    ) -> Selector:
        """For tables that select among these. A row's name stands in the column of its noun."""
        return Selector(self._state, self._tables, (visits, doors), nouns)

    def with_common_tables(self, problem: Problem, selector: Selector | None = None) -> Problem:
        """The problem with all that the `COMMON_TABLES` say. Declare those, and call this last.

        Their rows select by attributes, or else by the columns that `selector` has for the same
        visits and doors in the same order.
        """
        nouns = problem.visit_noun, problem.door_noun
        selector = selector or self.selector(problem.visits, problem.doors, nouns)
        return with_common_tables(problem, selector)

    def text(self, name: str) -> str:
        """All of the file that `tables` gives under this name. An error is raised at once."""
        if not self._present(name, required=True):
            self.raise_errors()
        source = self._reader.source(name, self._tables[name])
        file = values.text(source.file, f"tables.{name}")
        with within(file):
            return read_text(locate(file, self.folder), source)

    @property
    def clock(self) -> Clock | None:
        """In minutes; None until a table with times has been read."""
        return self._reader.timeline.clock

    @property
    def cost_models(self) -> list[str]:
        """The model of each of `[[costs]]`."""
        return [str(entry.get("model")) for entry in self._state.costs]

    def default_costs(self, *models: str) -> None:
        """The cost models for a scenario that has no `costs`."""
        if "costs" not in self.settings:
            self._state.costs = [values.FrozenDict(model=model) for model in models]

    def supply(self, model: str | None = None, /, **options: Any) -> None:
        """Offer options to one cost model, or to any that declares an option of that name.

        The user's own value comes first, then the one for that model. None offers nothing.
        """
        self._state.supplies.setdefault(model, {}).update(options)

    def report(self, message: str) -> None:
        """Note an error, and carry on. `Row.report` adds a row's place."""
        self._reader.faults.add(message)

    def checking(self, place: str = "") -> AbstractContextManager[None]:
        """A block in which an InputError is noted, and ends only the block."""
        return self._reader.faults.collecting(place)

    def raise_errors(self) -> None:
        """Raise all the errors so far as one InputError, if there are any."""
        self._reader.faults.raise_all(len(self._reader.faults))  # They may be collected again.

    def _present(self, name: str, required: bool) -> bool:
        if required and not self.has(name):
            self.report(f'the table {name} is missing; add {name} = "{name}.csv" under [tables]')
        return self.has(name)

    def _square(
        self, read: Any, name: str, ids: Sequence[str] | None, noun: str, optional: Collection[str]
    ) -> Floats:
        with self.checking():
            if self._present(name, required=True) and ids:
                return np.asarray(read(self._reader, name, self._tables[name], ids, noun, optional))
        return np.zeros((len(ids or ()), len(ids or ())))
