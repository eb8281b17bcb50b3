"""A hidden sheet that tells what dockopt wrote in a plan's workbook from what a user added."""

import zlib
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from datetime import date, datetime, time
from pathlib import Path
from typing import Any, NamedTuple

from dockopt.files.plan_columns import Columns
from dockopt.files.workbook import as_text
from dockopt.model.errors import InputError
from dockopt.scenario.sheets import cells, workbooks
from dockopt.scenario.sheets.content import read_bytes
from dockopt.scenario.sheets.workbooks import Sheet

RECORD = "dockopt"

_MARKS_IN_A_CELL = 2000


class Record(NamedTuple):
    """Our sheets, and the titles and cells of the input's columns.

    Of the cells it holds only checksums, so that what a user deletes is gone.
    """

    sheets: Sequence[str] = ("Plan", "Cost")
    titles: Sequence[str] = ()
    marks: Collection[str] = ()

    @classmethod
    def among(cls, sheets: Iterable[Sheet]) -> "Record":
        rows = next((sheet.rows for sheet in sheets if sheet.name == RECORD), ())
        found = [list(filter(None, map(cells.text, row))) for row in rows]
        if len(found) < 2:
            return cls()
        marks = {mark for row in found[2:] for cell in row for mark in cell.split()}
        return cls([*found[0][1:], RECORD], found[1][1:], marks)

    @classmethod
    def read(cls, path: Path) -> "Record":
        with suppress(InputError):
            if workbooks.is_workbook(content := read_bytes(path)):
                return cls.among(workbooks.sheets(content, RECORD, ""))
        return cls()

    def sheet(self) -> Sheet:
        marks, step = sorted(self.marks), _MARKS_IN_A_CELL
        packed = ([" ".join(marks[at : at + step])] for at in range(0, len(marks), step))
        rows = [["sheets", *self.sheets], ["columns", *self.titles], *packed]
        return Sheet(RECORD, rows, hidden=True)


def mark_of(visit: Any, title: Any, cell: Any) -> str:
    """The same after a spreadsheet has saved the cell."""
    if type(cell) is date:
        cell = datetime.combine(cell, time())
    elif isinstance(cell, int | float):
        cell = f"{cell:.12g}"
    words = "\n".join(map(cells.text, (visit, title, as_text(cell))))
    return f"{zlib.crc32(words.encode(errors='replace')):x}"


def marks_of(columns: Columns) -> set[str]:
    return {
        mark_of(visit, title, cell)
        for visit, row in columns.by_visit.items()
        for title, cell in zip(columns.titles, row, strict=True)
        if cell is not None
    }
