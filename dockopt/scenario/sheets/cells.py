"""Text, names, lists and flags, however a cell spells them."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from datetime import date, time
from typing import Any

from dockopt.model.errors import InputError, shown, unknown

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\xad"))
_WHOLE_WITH_POINT = re.compile(r"\d+[.,]0")
_LIST_SEPARATOR = re.compile("[,;|\n\uff0c\uff1b\u3001]")
_YES = ["yes", "y", "true", "t", "1", "x", "\u2713", "ja", "oui", "si", "wahr", "vrai"]
_NO = ["no", "n", "false", "f", "0", "nein", "nee", "non", "falsch", "faux"]
_MOST_SUGGESTIONS = 200


def text(cell: Any) -> str:
    """With single plain spaces, and a whole number without its ".0"."""
    if isinstance(cell, str):
        if not cell.isascii():
            cell = unicodedata.normalize("NFC", cell).translate(_INVISIBLE)
        found = " ".join(cell.split())
        return found[:-2] if _WHOLE_WITH_POINT.fullmatch(found) else found
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, list | tuple):
        return ", ".join(map(text, cell))
    return cell.isoformat() if isinstance(cell, date | time) else "" if cell is None else str(cell)


def plain(cell: Any) -> str:
    """Text in which full-width digits and the like are ordinary ones."""
    found = text(cell)
    return found if found.isascii() else unicodedata.normalize("NFKC", found).replace("\u2212", "-")


def is_blank(cell: Any) -> bool:
    return isinstance(cell, str | list | tuple | None) and not text(cell)


def folded(cell: Any) -> str:
    """Equal for two values that differ only in case, spaces or a number's leading zeros."""
    found = plain(cell).casefold().replace(" ", "")
    return (found.lstrip("0") or "0") if found.isdigit() else found


def heading(cell: Any) -> str:
    """Equal for "Max delay", "max_delay" and "MaxDelay"."""
    return re.sub(r"[\s_\-]", "", plain(cell).casefold())


def attribute_name(cell: Any) -> str:
    return re.sub(r"[\s\-]+", "_", plain(cell).lower())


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
        found = []
        for item in items(cell):
            parts = [self.get(part) for part in re.split("[ /]+", item)]
            found += parts if self.get(item) is None and None not in parts else [self.find(item)]
        return tuple(found)
