"""The tables and columns that a domain reads, found by watching it load."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from attrs import define, field

from dockopt.model.arrays import Floats
from dockopt.registry.plugins import Offer
from dockopt.scenario.closures import closure_columns
from dockopt.scenario.loading import read_settings
from dockopt.scenario.networks import LINKS
from dockopt.scenario.scenario import Scenario
from dockopt.scenario.sheets.column import Column
from dockopt.scenario.sheets.table import Table

T = TypeVar("T")


@define
class Catalogue:
    """`needed` are the tables that the domain asks for in a scenario that has none."""

    domain: str
    names: list[str] = field(factory=list)
    needed: list[str] = field(factory=list)
    tables: dict[str, Sequence[Column]] = field(factory=dict)
    matrices: list[str] = field(factory=list)

    def lacking(self, given: Iterable[str]) -> list[str]:
        """The needed tables, but for those that are given, or that another stands in for."""
        firsts = {self.tables[name][0].name for name in given if name in self.tables}
        return [name for name in self.needed if self.tables[name][0].name not in firsts]


def catalogue_of(offer: Offer) -> Catalogue:
    """A domain may ask for a table only if it is given, or only once the others have rows."""
    found = Catalogue(offer.name)
    _watch(offer, {}, Path(), found)
    needed, example = list(found.needed), getattr(offer.value, "example", None)
    folder, tables = Path(), {}
    if isinstance(example, Path) and (example / "scenario.toml").exists():
        folder, tables = example, read_settings(example / "scenario.toml").get("tables", {})
    for others in ({}, {name: tables[name] for name in needed if name in tables}):
        for name in list(found.names):
            if name not in found.tables and name not in found.matrices:
                _watch(offer, {"tables": {**others, name: []}}, folder, found)
    found.needed = needed
    return found


def _watch(offer: Offer, settings: Mapping[str, Any], folder: Path, found: Catalogue) -> None:
    with suppress(Exception):  # No such scenario is whole, so most loads fail.
        offer.value.load(_Watched(settings, folder, found))


class _Watched(Scenario):
    def __init__(self, settings: Mapping[str, Any], folder: Path, found: Catalogue) -> None:
        super().__init__(settings, folder)
        self._found = found

    def declare(self, settings: type[T], tables: Iterable[str]) -> T:
        names = list(tables)
        self._found.names += [name for name in names if name not in self._found.names]
        return super().declare(settings, names)

    def table(
        self, name: str, columns: Sequence[Column], *, required: bool = True, source: object = None
    ) -> Table:
        if source is None:
            self._found.tables.setdefault(name, columns)
            self._found.needed += [name] * required
        return super().table(name, columns, required=required, source=source)

    def closures(self, doors: Table, noun: str) -> dict[str, list[tuple[int, int]]]:
        self._found.tables.setdefault("closures", closure_columns(None, noun))
        return super().closures(doors, noun)

    def matrix(self, name: str, ids: Sequence[str] | None, noun: str, **options: Any) -> Floats:
        self._found.matrices += [name] * (name not in self._found.matrices)
        return np.zeros((len(ids or ()),) * 2)

    def network(self, name: str, ids: Sequence[str] | None, noun: str, **options: Any) -> Floats:
        self._found.tables.setdefault(name, LINKS)
        return np.zeros((len(ids or ()),) * 2)
