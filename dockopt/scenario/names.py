"""Matching names and splitting lists, however people spell them."""

import re
from collections.abc import Collection, Iterable, Mapping
from functools import cached_property
from typing import Any

from dockopt.model.errors import InputError, shown, unknown
from dockopt.model.problem import Problem
from dockopt.model.visit import Visit
from dockopt.scenario.sheets.cells import plain, text

_LIST_SEPARATOR = re.compile("[,;|\n\uff0c\uff1b\u3001]")
_YES = ["yes", "y", "true", "t", "1", "x", "\u2713", "ja", "oui", "si", "wahr", "vrai"]
_YES += "\u2714\u2611\u2612\u2705\u221a\u662f"
_NO = ["no", "n", "false", "f", "0", "nein", "nee", "non", "falsch", "faux"]
_NO += "\u2610\u2717\u2718\u274c\u5426"
_PADDING = re.compile(r"(?<![\d.,])0+(?=\d)")
_JOINER = re.compile(r"(?<=[^\W\d])[-_\u2010-\u2015]|[-_\u2010-\u2015](?=[^\W\d])")
_DASH = re.compile(r" ?[-\u2010-\u2015] ?| to |\.\.")
_NUMBERED = re.compile(r"(\D*)(\d{1,9})(\D*)")
_MOST_SUGGESTIONS = 200


class LeftOutError(InputError):
    """A name whose own row was left out of its table."""


def folded(cell: Any) -> str:
    """Equal for two values that differ only in case, spaces or a number's leading zeros."""
    found = plain(cell).casefold().replace(" ", "")
    return (found.lstrip("0") or "0") if found.isdigit() else found


def loose(cell: Any) -> str:
    """As `folded`, and also equal for XA0123 and XA123, or Non-Schengen and non schengen."""
    found = _JOINER.sub("", _PADDING.sub("", plain(cell).casefold()))
    return found.replace(" ", "").removesuffix(".")


def heading(cell: Any) -> str:
    """Equal for "Max delay", "max_delay", "MaxDelay" and "Max. delay *"."""
    return re.sub(r"[\s_\-.]", "", plain(cell).casefold()).rstrip("*:?")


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
    """Finds a name by any spelling that fits no other: `Names(gates, "gate").find(" a1")`.

    The names in `left_out` are known but not there: `find` says so, and `find_all` drops them.
    """

    def __init__(
        self, names: Collection[str] | Mapping[str, Any], noun: str, left_out: Collection[str] = ()
    ) -> None:
        self._noun, self._misses = noun, 0
        self._exact = dict(names) if isinstance(names, Mapping) else {name: name for name in names}
        self._left_out = Names(left_out, noun) if left_out else None

    @cached_property
    def _spellings(self) -> dict[tuple[int, str], Any]:
        found: dict[tuple[int, str], Any] = {}
        for name, value in self._exact.items():
            for key in enumerate((folded(name), loose(name))):
                if found.setdefault(key, value) != value:
                    found[key] = None
        return found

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
        if not self._exact:
            return None
        if (name := text(cell)) in self._exact:
            return self._exact[name]
        if self._left_out is not None and name in self._left_out._exact:
            return None
        if (key := (0, folded(name))) not in self._spellings:
            key = 1, loose(name)
        return self._spellings.get(key)

    def is_left_out(self, cell: Any) -> bool:
        others = self._left_out
        return others is not None and self.get(cell) is None and others.get(cell) is not None

    def find(self, cell: Any) -> Any:
        if (found := self.get(cell)) is not None:
            return found
        if self.is_left_out(cell):
            raise LeftOutError(
                f"the {self._noun} {shown(text(cell))} is left out of its own table, by `where` or "
                "as a bad row; bring it back, or change this row"
            )
        self._misses += 1
        if self._misses > _MOST_SUGGESTIONS:  # Each suggestion compares with every name.
            raise InputError(f"unknown {self._noun} {shown(text(cell))}; correct it")
        raise unknown(self._noun, text(cell), self._exact)

    def find_all(self, cell: Any) -> tuple[Any, ...]:
        """The names in a list, which may have spaces or slashes between them, or hold A1-A4."""
        if text(cell) in self._exact:
            return (self.get(cell),)
        found = []
        for item in items(cell):
            parts = re.split(" (?:and|or) |[ /&+]+", item)
            known = all(self.get(part) is not None or self.is_left_out(part) for part in parts)
            names = parts if known and item not in self._exact else self._range(item) or [item]
            found += [self.find(name) for name in names if not self.is_left_out(name)]
        return tuple(found)

    def _range(self, item: str) -> list[str]:
        """Both ends must be names, and the whole must be none."""
        ends = _DASH.split(item)
        if len(ends) != 2 or self.get(item) is not None or self.is_left_out(item):
            return []
        first, last = (_NUMBERED.fullmatch(loose(end)) for end in ends)
        if not first or not last or first[1] != last[1] or None in map(self.get, ends):
            return []
        low, high = ((int(end[2]), end[3]) for end in (first, last))
        numbered = ((name, _NUMBERED.fullmatch(loose(name))) for name in self._exact)
        return [
            n for n, m in numbered if m and m[1] == first[1] and low <= (int(m[2]), m[3]) <= high
        ]


def visit_names(problem: Problem) -> Names:
    """Finds a list of visits: one by its id, or all the parts of a stay by the name of that."""
    stays: dict[str, list[Visit]] = {}
    for visit in problem.visits:
        if visit.part_of is not None:
            stays.setdefault(visit.part_of, []).append(visit)
    return Names(stays | {visit.id: [visit] for visit in problem.visits}, problem.visit_noun)
