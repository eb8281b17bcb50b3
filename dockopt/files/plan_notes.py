"""What a user has added to a plan's spreadsheet, which a new plan must not wipe out."""

import io
import zipfile
from collections.abc import Collection, Mapping, Sequence
from itertools import count
from pathlib import Path
from typing import Any

from attrs import evolve, field, frozen

from dockopt.files.csv_text import unescaped
from dockopt.files.writing import write_bytes
from dockopt.model.errors import InputError, listed
from dockopt.output.notices import warn
from dockopt.scenario.names import Names, heading
from dockopt.scenario.sheets import cells, delimited, workbooks
from dockopt.scenario.sheets.content import read_bytes
from dockopt.scenario.sheets.grid import cell_at
from dockopt.scenario.sheets.header import MOST_TITLE_ROWS
from dockopt.scenario.sheets.source import Source
from dockopt.scenario.sheets.workbooks import Sheet

# The archive's comment in a workbook as dockopt wrote it. Any program that saves it drops this.
UNTOUCHED = b"dockopt"

_OURS = ("start", "end", "delay", "shareofdoor")


@frozen(eq=False)
class Notes:
    """The user's own columns, with their cells by visit, and the user's own sheets.

    They are not `complete` if the file holds more than that: formats, or notes on no visit.
    """

    titles: Sequence[Any] = ()
    by_visit: Mapping[str, Sequence[Any]] = field(factory=dict)
    sheets: Sequence[Sheet] = ()
    complete: bool = True


def read_notes(path: Path, nouns: tuple[str, str], visits: Collection[str]) -> Notes:
    if not path.is_file():
        return Notes()
    try:
        content = read_bytes(path)
        if not workbooks.is_workbook(content):
            rows, _ = delimited.split(delimited.decode(content, Source(file=str(path))))
            rows = [[unescaped(cell) for cell in row] for row in rows]
            return _in_sheets([Sheet("", rows)], nouns, visits, plain=True)
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            plain = archive.comment == UNTOUCHED
        return _in_sheets(list(workbooks.sheets(content, None, "")), nouns, visits, plain)
    except (InputError, zipfile.BadZipFile):
        return Notes(complete=not path.stat().st_size)


def keep_copy(path: Path, notes: Notes) -> None:
    names = (path.with_name(f"{path.stem}.before-{number}{path.suffix}") for number in count(1))
    copy = next(name for name in names if not name.exists())
    write_bytes(copy, read_bytes(path))
    own = [*filter(None, map(cells.text, notes.titles)), *(sheet.name for sheet in notes.sheets)]
    carried = f"the values of {listed(own)} are carried over, and " if own else ""
    warn(f"{path} was edited: {carried}the whole of it is kept as {copy}")


def _in_sheets(
    sheets: Sequence[Sheet], nouns: tuple[str, str], visits: Collection[str], plain: bool
) -> Notes:
    keys = [{heading(nouns[0]), "visit"}, {heading(nouns[1]), "door"}]
    for sheet in sorted(sheets, key=lambda sheet: sheet.name != "Plan"):
        for top, row in enumerate(sheet.rows[:MOST_TITLE_ROWS]):
            if all(names.intersection(map(heading, row)) for names in keys):
                others = [s for s in sheets if s is not sheet and s.name not in ("Plan", "Cost")]
                notes = _in_columns(sheet.rows[top:], keys, visits)
                return evolve(notes, sheets=others, complete=notes.complete and plain and not top)
    return Notes(complete=not any(sheet.rows for sheet in sheets))


def _in_columns(
    rows: Sequence[Sequence[Any]], keys: Sequence[set[str]], visits: Collection[str]
) -> Notes:
    header, *body = rows
    headings = [heading(cell) for cell in header]
    key = next(at for at, name in enumerate(headings) if name in keys[0])
    ours = {headings.index(name) for name in (*keys[0], *keys[1], *_OURS) if name in headings}
    filled = {at for row in rows for at, cell in enumerate(row) if not cells.is_blank(cell)}
    own, names = sorted(filled - ours), Names(visits, "")
    by_visit: dict[str, list[Any]] = {}
    complete = True
    for row in body:
        visit, found = names.get(cell_at(row, key)), [cell_at(row, at) for at in own]
        if not all(map(cells.is_blank, found)):
            complete &= visit is not None and by_visit.setdefault(visit, found) == found
        elif visit is None and any(row) and not any(row[key + 1 :]):
            complete = False  # A remark in the column of names.
    return Notes([cell_at(header, at) for at in own], by_visit, (), complete)
