"""CSV in which text stays text."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from dockopt.files.writing import write_bytes

# A spreadsheet runs a cell that begins with one of these; an apostrophe in front stops it.
_FORMULA_MARKS = ("=", "+", "-", "@", "\t", "\r", "\n", "'")


def write_csv(path: Path, rows: Iterable[Iterable[Any]], delimiter: str = ",") -> None:
    file = io.StringIO()
    csv.writer(file, delimiter=delimiter).writerows(map(_escaped, row) for row in rows)
    text = file.getvalue()
    write_bytes(path, text.encode("utf-8" if text.isascii() else "utf-8-sig"))  # Excel needs it.


def unescaped(text: str) -> str:
    """As it was before `write_csv`."""
    return text[1:] if text.startswith("'") and _could_run(text[1:]) else text


def _escaped(cell: Any) -> Any:
    return f"'{cell}" if isinstance(cell, str) and _could_run(cell) else cell


def _could_run(text: str) -> bool:
    return text.lstrip(" ").startswith(_FORMULA_MARKS) or text.lstrip().startswith(_FORMULA_MARKS)
