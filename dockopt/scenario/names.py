"""Matching names and splitting lists, however people spell them."""

import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from dockopt.model.errors import InputError, shown, unknown
from dockopt.model.problem import Problem
from dockopt.model.visit import Visit
from dockopt.scenario.sheets.cells import plain, text

_LIST_SEPARATOR = re.compile("[,;|\n\uff0c\uff1b\u3001]")
_YES = ["yes", "y", "true", "t", "1", "x", "\u2713", "ja", "oui", "si", "wahr", "vrai"]
_NO = ["no", "n", "false", "f", "0", "nein", "nee", "non", "falsch", "faux"]
_MOST_SUGGESTIONS = 200


def folded(cell: Any) -> str:
    """Equal for two values that differ only in case, spaces or a number's leading zeros."""
    found = plain(cell).casefold().replace(" ", "")
    return (found.lstrip("0") or "0") if found.isdigit() else found


def heading(cell: Any) -> str:
    """Equal for "Max delay", "max_delay" and "MaxDelay"."""
    return re.sub(r"[\s_\-]", "", plain(cell).casefold())


def attribute_name(cell: Any) -> str:
    return re.sub(r"[\s\-]+", "_", plain(cell).lower())


def column_named(name: str, known: Collection[str], noun: str = "column") -> str:
    """The column or attribute that a user means: `Actual In` is actual_in."""
    if name in known:
        return name
    for column in known:
        if heading(column) == heading(name):
            return column
    raise unknown(noun, name, known)


def items(cell: Any) -> tuple[str, ...]:
    if isinstance(cell, str):
        cell = _LIST_SEPARATOR.split(cell)
    return tuple(filter(None, map(text, cell if isinstance(cell, list | tuple) else [cell])))


def flag(cell: Any) -> bool:
    if (word := folded(cell)) not in _YES and word not in _NO:
        raise InputError(f"{shown(text(cell))} is neither yes nor no; write one of those")
    return word in _YES


class Names:
    """Finds a name by any spelling that fits no other: `Names(gates, "gate").find(" a1")`."""

    def __init__(self, names: Collection[str] | Mapping[str, Any], noun: str) -> None:
        self._noun, self._misses = noun, 0
        self._exact = dict(names) if isinstance(names, Mapping) else {name: name for name in names}
        self._loose: dict[str, Any] = {}
        for name, value in self._exact.items():
            if self._loose.setdefault(folded(name), value) != value:
                self._loose[folded(name)] = None

    @staticmethod
    def groups(cells: Iterable[Any]) -> dict[str, list[int]]:
        """Where each name stands among the cells, under its first spelling. A blank is no name."""
        spellings: dict[str, str] = {}
        places: dict[str, list[int]] = {}
        for index, name in enumerate(map(text, cells)):
            if name:
                places.setdefault(spellings.setdefault(folded(name), name), []).append(index)
        return places

    def get(self, cell: Any) -> Any:
        """None if there is no such name."""
        name = text(cell)
        return self._exact[name] if name in self._exact else self._loose.get(folded(name))

    def find(self, cell: Any) -> Any:
        if (found := self.get(cell)) is not None:
            return found
        self._misses += 1
        if self._misses > _MOST_SUGGESTIONS:  # Each suggestion compares with every name.
            raise InputError(f"unknown {self._noun} {shown(text(cell))}; correct it")
        raise unknown(self._noun, text(cell), self._exact)

    def find_all(self, cell: Any) -> tuple[Any, ...]:
        """The names in a list, which may also have spaces or slashes between them."""
        if text(cell) in self._exact:
            return (self.get(cell),)
        found = []
        for item in items(cell):
            parts = [self.get(part) for part in re.split("[ /]+", item)]
            found += [self.find(item)] if item in self._exact or None in parts else parts
        return tuple(found)


def visit_names(problem: Problem) -> Names:
    """Finds a list of visits: one by its id, or all the parts of a stay by the name of that."""
    stays: dict[str, list[Visit]] = {}
    for visit in problem.visits:
        if visit.part_of is not None:
            stays.setdefault(visit.part_of, []).append(visit)
    return Names(stays | {visit.id: [visit] for visit in problem.visits}, problem.visit_noun)
