"""What a user has added to a plan's spreadsheet, which a new plan must not wipe out."""

import io
import zipfile
from collections.abc import Collection, Sequence
from itertools import count
from pathlib import Path
from typing import Any

from attrs import evolve, field, frozen

from dockopt.files.csv_text import unescaped
from dockopt.files.plan_columns import Columns
from dockopt.files.plan_record import Record, mark_of
from dockopt.files.workbook import UNTOUCHED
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

_OURS = ("start", "end", "delay", "shareofdoor")


@frozen(eq=False)
class Notes:
    """The user's own columns and sheets.

    They are not `complete` if the file holds more than that: formats, or notes on no visit.
    """

    columns: Columns = field(factory=Columns)
    sheets: Sequence[Sheet] = ()
    complete: bool = True


def read_notes(
    path: Path, nouns: tuple[str, str], visits: Collection[str], marks: set[str]
) -> Notes:
    """`marks` are those of the input's cells today. No such cell is a note."""
    if not path.is_file():
        return Notes()
    try:
        content = read_bytes(path)
        if not workbooks.is_workbook(content):
            rows, _ = delimited.split(delimited.decode(content, Source(file=str(path))))
            rows = [[unescaped(cell) for cell in row] for row in rows]
            return _in_sheets([Sheet("", rows)], nouns, visits, marks, plain=True)
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            plain = archive.comment == UNTOUCHED
        return _in_sheets(list(workbooks.sheets(content, None, "")), nouns, visits, marks, plain)
    except (InputError, zipfile.BadZipFile):
        return Notes(complete=not path.stat().st_size)


def keep_copy(path: Path, notes: Notes) -> None:
    names = (path.with_name(f"{path.stem}.before-{number}{path.suffix}") for number in count(1))
    copy = next(name for name in names if not name.exists())
    write_bytes(copy, read_bytes(path))
    titles = filter(None, map(cells.text, notes.columns.titles))
    own = [*titles, *(sheet.name for sheet in notes.sheets)]
    carried = f"the values of {listed(own)} are carried over, and " if own else ""
    warn(f"{path} was edited: {carried}the whole of it is kept as {copy}")


def _in_sheets(
    sheets: Sequence[Sheet],
    nouns: tuple[str, str],
    visits: Collection[str],
    marks: set[str],
    plain: bool,
) -> Notes:
    keys = [{heading(nouns[0]), "visit"}, {heading(nouns[1]), "door"}]
    record = Record.among(sheets)
    record = record._replace(marks=marks.union(record.marks))
    for sheet in sorted(sheets, key=lambda sheet: sheet.name != "Plan"):
        for top, row in enumerate(sheet.rows[:MOST_TITLE_ROWS]):
            if all(names.intersection(map(heading, row)) for names in keys):
                others = [s for s in sheets if s is not sheet and s.name not in record.sheets]
                notes = _in_columns(sheet.rows[top:], keys, visits, record)
                return evolve(notes, sheets=others, complete=notes.complete and plain and not top)
    return Notes(complete=not any(sheet.rows for sheet in sheets))


def _in_columns(
    rows: Sequence[Sequence[Any]], keys: Sequence[set[str]], visits: Collection[str], record: Record
) -> Notes:
    header, *body = rows
    headings = [heading(cell) for cell in header]
    key = next(at for at, name in enumerate(headings) if name in keys[0])
    ours = {headings.index(name) for name in (*keys[0], *keys[1], *_OURS) if name in headings}
    names, complete = Names(visits, ""), True
    typed: dict[str, dict[int, Any]] = {}
    for row in body:
        name = cell_at(row, key)
        found = {
            at: cell
            for at, cell in enumerate(row)
            if at not in ours and not cells.is_blank(cell)
            if mark_of(name, cell_at(header, at), cell) not in record.marks
        }
        if (visit := names.get(name)) is None:
            is_remark = any(row) and not any(row[key + 1 :])  # In the column of names.
            complete &= not found and not is_remark
        elif found:
            complete &= typed.setdefault(visit, found) == found
    titled = {at for at, cell in enumerate(header) if cells.text(cell) not in ("", *record.titles)}
    own = sorted((titled - ours).union(*typed.values()))
    by_visit = {visit: list(map(found.get, own)) for visit, found in typed.items()}
    return Notes(Columns([cell_at(header, at) for at in own], by_visit), (), complete)
