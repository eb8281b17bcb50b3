"""The sheets of xlsx, xls and ods files, with each cell as its user sees it."""

import io
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple

from dockopt.model.errors import InputError, unknown
from dockopt.scenario.names import heading
from dockopt.scenario.sheets.markup import Marks, Range, unpacked

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ODS_TIME = re.compile(r"PT(\d+)H(\d+)M(\d+)(?:\.\d+)?S")
_DAY_ZERO = {1899: datetime(1899, 12, 30), 1900: datetime(1899, 12, 31), 1904: datetime(1904, 1, 1)}


class Sheet(NamedTuple):
    name: str
    rows: Sequence[Sequence[Any]]
    merged: Sequence[Range] = ()
    hidden: bool = False
    hidden_rows: Sequence[int] = ()
    struck_rows: Sequence[int] = ()


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _XLS))


def sheets(content: bytes, wanted: str | None, table: str) -> Iterator[Sheet]:
    """The sheet that is wanted, or the one named like the table, or else all, hidden ones last."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    with _unpacking():
        safe, marks = unpacked(content) if content.startswith(_ZIP) else (content, [])
        book = CalamineWorkbook.from_filelike(io.BytesIO(safe))
    hidden = {s.name: s.visible != SheetVisibleEnum.Visible for s in book.sheets_metadata}
    marks_of = dict(zip(hidden, marks, strict=False))
    names = sorted(hidden, key=hidden.__getitem__)
    named = [name for name in names if heading(name) == heading(wanted or table)]
    if wanted is not None and not named:
        raise unknown("sheet", wanted, names)
    for name in named[:1] or names:
        with _unpacking():
            sheet = book.get_sheet_by_name(name)
            rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
            if content.startswith(_XLS):
                _restore_errors(content, name, rows)
        _restore_times(rows)
        own = marks_of.get(name, Marks())
        merged = sheet.merged_cell_ranges or own.merged
        is_hidden = hidden[name] and wanted is None
        yield Sheet(name, rows, merged, is_hidden, own.hidden_rows, own.struck_rows)


@contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # A panic in the Rust reader is not an Exception.
        raise InputError(
            f"it cannot be read as a workbook ({error}); save it again, without a password"
        ) from None


def _restore_errors(content: bytes, name: str, rows: list[list[Any]]) -> None:
    """calamine gives the #N/A of an xls file as a blank."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content,
        logfile=io.StringIO(),
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
    )
    if name not in book.sheet_names():  # A chart.
        return
    for row, found in zip(rows, book.sheet_by_name(name).get_rows(), strict=False):
        for column, cell in enumerate(found[: len(row)]):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                row[column] = xlrd.error_text_from_code.get(cell.value, "#ERROR!")


def _restore_times(rows: list[list[Any]]) -> None:
    """A time from 24:00 on comes as one of the calendar's first days, or from ods as text.

    In a sheet with no plain time, such a day is only a stand-in for no date.
    """
    among_times = any(isinstance(cell, time | timedelta) for row in rows for cell in row)
    for row in rows:
        for column, cell in enumerate(row):
            if isinstance(cell, date) and cell.year in _DAY_ZERO:
                moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
                row[column] = moment - _DAY_ZERO[cell.year] if among_times else moment.time()
            elif isinstance(cell, str) and (found := _ODS_TIME.fullmatch(cell)):
                hours, minutes, seconds = map(int, found.groups())
                row[column] = timedelta(hours=hours, minutes=minutes, seconds=seconds)
