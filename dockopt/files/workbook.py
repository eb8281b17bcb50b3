"""Writing sheets that are ready to filter and to print, and in which text stays text."""

import io
import re
import zipfile
from collections.abc import Collection, Iterable, Sequence
from datetime import date, datetime, time, timedelta
from functools import cache
from typing import Any

from attrs import frozen

from dockopt.scenario.sheets.workbooks import Sheet

# The archive's comment in a workbook as dockopt wrote it. Any program that saves it drops this.
UNTOUCHED = b"dockopt"

_FORMATS = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", time: "hh:mm", timedelta: "[h]:mm"}
_HEADER = {"bold": True, "bg_color": "#DDE3EA", "bottom": 1, "text_wrap": True, "valign": "top"}
_RED, _GREY = "#B3261E", "#D0D0D0"
# Widths are in characters.
_WIDEST_COLUMN, _WIDEST_TITLE, _FILTER_BUTTON = 70, 10, 3
_UPRIGHT_PAGE, _SIDEWAYS_PAGE = 90, 135
_SMALLEST_PRINT = 0.6
_LINE, _TALLEST_ROW = 15, 400  # In points.


@frozen(eq=False)
class Listing:
    """A sheet with a header. `alarming` rows are red, and each of `firsts` opens a group."""

    name: str
    header: Sequence[Any]
    rows: Sequence[Sequence[Any]]
    alarming: Collection[int] = ()
    firsts: Collection[int] = ()


def sheet_name(words: str) -> str:
    return re.sub(r"[\[\]:*?/\\']", " ", words[:1].upper() + words[1:])[:31]


def as_text(cell: Any) -> Any:
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "seconds" if cell.second else "minutes")
    return cell


def workbook(title: str, sheets: Iterable[Listing | Sheet]) -> bytes:
    """`title` heads each printed page."""
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        writer = _Writer(book, title)
        for sheet in sheets:
            if isinstance(sheet, Listing):
                writer.add_listing(sheet)
            else:
                writer.add_plain(sheet)
    with zipfile.ZipFile(file, "a") as archive:
        archive.comment = UNTOUCHED
    return file.getvalue()


class _Writer:
    def __init__(self, book: Any, title: str) -> None:
        self._book, self._title = book, title[:100].replace("&", "&&")
        self._style = cache(self._new_style)

    def add_plain(self, table: Sheet) -> None:
        sheet = self._new_sheet(table.name, _widths(table.rows))
        for number, row in enumerate(table.rows):
            self._write(sheet, number, row)
        if table.hidden:
            sheet.hide()

    def add_listing(self, table: Listing) -> None:
        titles = [str(as_text(title)) for title in table.header]
        least = ["x" * (_title_width(title) + _FILTER_BUTTON) for title in titles]
        widths = _widths([least, *table.rows])
        sheet, style = self._new_sheet(table.name, widths), self._book.add_format(_HEADER)
        for column, title in enumerate(titles):
            sheet.write_string(0, column, title, style)
        for index, row in enumerate(table.rows):
            self._write(sheet, index + 1, row, index in table.alarming, index in table.firsts)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(table.rows), len(titles) - 1)
        sheet.repeat_rows(0)
        sheet.repeat_columns(0)
        if table.alarming:
            sheet.set_tab_color(_RED)

    def _new_sheet(self, name: str, widths: Sequence[int]) -> Any:
        sheet = self._book.add_worksheet(name)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        if sum(widths) > _UPRIGHT_PAGE:
            sheet.set_landscape()
        sheet.fit_to_pages(int(sum(widths) * _SMALLEST_PRINT / _SIDEWAYS_PAGE) + 1, 0)
        sheet.set_margins(left=0.4, right=0.4)
        sheet.set_header(f"&L{self._title}&R&A")
        sheet.set_footer("&LPrinted &D &T&RPage &P of &N")
        return sheet

    def _write(
        self, sheet: Any, number: int, row: Sequence[Any], red: bool = False, ruled: bool = False
    ) -> None:
        longest = max((len(cell) for cell in row if isinstance(cell, str)), default=0)
        if longest > _WIDEST_COLUMN:  # Not every spreadsheet makes room for wrapped text.
            sheet.set_row(number, min(_LINE * (longest // _WIDEST_COLUMN + 1), _TALLEST_ROW))
        for column, cell in enumerate(row):
            if isinstance(cell, datetime) and (cell.tzinfo is not None or cell.year < 1905):
                cell = as_text(cell)
            form = _FORMATS.get(type(cell))
            if isinstance(cell, datetime) and cell.second:
                form = f"{form}:ss"
            if cell and isinstance(cell, str):  # `write` makes formulas and links of some texts.
                style = self._style(None, red, ruled, len(cell) > _WIDEST_COLUMN)
                sheet.write_string(number, column, cell, style)
            else:
                sheet.write(number, column, cell, self._style(form, red, ruled, False))

    def _new_style(self, form: str | None, red: bool, ruled: bool, wrapped: bool) -> Any:
        style = {"num_format": form or "General", "text_wrap": wrapped}
        line = {"top": 2} if ruled else {"top": 1, "top_color": _GREY}
        alarm = {"font_color": _RED, "bold": True} if red else {}
        return self._book.add_format(style | line | alarm | {"align": "left", "valign": "top"})


def _title_width(title: str) -> int:
    """A long title is wrapped between its words."""
    return max([min(len(title), _WIDEST_TITLE), *map(len, title.split())])


def _widths(rows: Iterable[Sequence[Any]]) -> list[int]:
    longest: dict[int, int] = {}
    for row in rows:
        for column, cell in enumerate(row):
            length = 0 if cell is None else len(str(as_text(cell)))
            longest[column] = max(longest.get(column, 0), length)
    return [min(length, _WIDEST_COLUMN) + 2 for length in longest.values()]
