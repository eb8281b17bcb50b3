"""A cell as text."""

import re
import unicodedata
from collections.abc import Callable
from datetime import date, time
from typing import Any, TypeVar

T = TypeVar("T")

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\xad"))
_WHOLE_WITH_POINT = re.compile(r"\d+[.,]0")

_MAY_BE_EMPTY = (str, list, tuple, type(None))
_VOID = re.compile(r"[-\u2010-\u2015]{0,3}|(?i:n/a|n\.a\.?)|null|NULL|nan|NaN|NaT|<NA>|\\N")
_ERROR = re.compile(r"#[^\W\d_][\w/ ]*[!?]|#(?:N/[ABD]|NV|BRAK|SAKNAS)|#{3,}|Err:\d{3}|=.+")


class Parts(tuple[Any, ...]):
    """A value that is spread over several columns, such as a date and a time."""


def remembering(function: Callable[[Any], T]) -> Callable[[Any], T]:
    """For the cells of one column, most of which repeat. An error is not remembered."""
    known: dict[object, T] = {}

    def result(cell: Any) -> T:
        key = cell if type(cell) is str else (repr(cell),)  # 1 is not True, and a list is no key.
        if key not in known:
            known[key] = function(cell)
        return known[key]

    return result


def text(cell: Any) -> str:
    """With single plain spaces, and a whole number without its ".0"."""
    if isinstance(cell, str):
        if cell.isalnum() and cell.isascii():
            return cell
        if not cell.isascii():
            cell = unicodedata.normalize("NFC", cell).translate(_INVISIBLE)
        found = " ".join(cell.split())
        return found[:-2] if found[-1:] == "0" and _WHOLE_WITH_POINT.fullmatch(found) else found
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, Parts):
        return " ".join(filter(None, map(text, cell)))
    if isinstance(cell, list | tuple):
        return ", ".join(map(text, cell))
    return cell.isoformat() if isinstance(cell, date | time) else "" if cell is None else str(cell)


def plain(cell: Any) -> str:
    """Text in which full-width digits and the like are ordinary ones."""
    found = text(cell)
    return found if found.isascii() else unicodedata.normalize("NFKC", found).replace("\u2212", "-")


def is_blank(cell: Any) -> bool:
    if type(cell) is str and (not cell or cell[0].isalnum()):
        return not cell
    return isinstance(cell, _MAY_BE_EMPTY) and not text(cell)


def is_void(cell: Any) -> bool:
    """Blank, or a mark such as "-" or "n/a" that stands for a blank."""
    if type(cell) is str and (not cell or cell[-1].isdigit()):
        return not cell
    return isinstance(cell, _MAY_BE_EMPTY) and bool(_VOID.fullmatch(text(cell)))


def is_error(cell: Any) -> bool:
    """What a failed or uncomputed formula leaves behind."""
    return isinstance(cell, str) and bool(_ERROR.fullmatch(cell.strip()))


def shape(cell: Any) -> str:
    """Alike for names of one pattern: "a9" for A1 and B12, but "a a" for Pier A."""
    return re.sub(r"[^\W\d]+", "a", re.sub(r"\d+", "9", plain(cell)))
