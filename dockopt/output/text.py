"""Users' text and tables of text, as a terminal should show them."""

import sys
import unicodedata
from collections.abc import Sequence


def columns(rows: Sequence[Sequence[str]], room: int = sys.maxsize) -> list[str]:
    """A table's lines, with the first column flush left and the others flush right.

    Columns that do not fit in `room` continue in a block below, beside the first again.
    """
    first, *others = (list(map(printable, column)) for column in zip(*rows, strict=True))
    blocks = [first := _padded(first, "<")]
    for column in (_padded(column, ">") for column in others):
        if blocks[-1] is not first and len(blocks[-1][0]) + 2 + len(column[0]) > room:
            blocks += [[""], first]
        blocks[-1] = [f"{line}  {cell}" for line, cell in zip(blocks[-1], column, strict=True)]
    return [line for block in blocks for line in block]


def _padded(cells: list[str], alignment: str) -> list[str]:
    width = max(map(len, cells))
    return [f"{cell:{alignment}{width}}" for cell in cells]


def printable(text: str) -> str:
    """Escape what could move the cursor, recolour the screen or reverse the line."""
    if text.isprintable():
        return text
    return "".join(
        repr(letter)[1:-1] if unicodedata.category(letter)[0] == "C" else letter for letter in text
    )
