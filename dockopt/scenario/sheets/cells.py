"""A cell as text."""

import re
import unicodedata
from datetime import date, time
from typing import Any

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\xad"))
_WHOLE_WITH_POINT = re.compile(r"\d+[.,]0")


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
