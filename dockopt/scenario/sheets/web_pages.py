"""The tables of a web page, which many systems export under the name of a workbook."""

import re
from html.parser import HTMLParser

from dockopt.scenario.sheets.markup import Range, check_extent
from dockopt.scenario.sheets.workbooks import Sheet

_START = re.compile(r"\s*<(?:!doctype html|html|head|meta|body|style|div|table)\b", re.IGNORECASE)


def is_web_page(text: str) -> bool:
    return bool(_START.match(text))


def sheet_of(text: str, name: str) -> Sheet:
    """All its tables, one below the other."""
    parser = _Tables()
    parser.feed(text)
    parser.close()
    across = range(len(parser.heights))
    check_extent(parser.rows, len(across))
    rows = [[parser.cells.get((row, at), "") for at in across] for row in range(parser.rows)]
    return Sheet(name, rows, parser.merged)


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.cells: dict[tuple[int, int], str] = {}
        self.merged: list[Range] = []
        self.heights: dict[int, int] = {}  # How far down each column is taken.
        self.rows = self._column = 0
        self._open: tuple[int, int] | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self.rows, self._column, self._open = self.rows + 1, 0, None
        elif tag in ("td", "th"):
            spans = (dict(attrs).get(name) or "" for name in ("rowspan", "colspan"))
            self._open_cell(*(max(int(s), 1) if re.fullmatch(r"\d{1,3}", s) else 1 for s in spans))
        elif tag == "br":
            self.handle_data("\n")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self._open = None

    def handle_data(self, data: str) -> None:
        if self._open is not None:
            self.cells[self._open] += data

    def _open_cell(self, height: int, width: int) -> None:
        top = max(self.rows - 1, 0)
        while self.heights.get(self._column, 0) > top:
            self._column += 1
        self._open = _, left = top, self._column
        check_extent(top + height, left + width)
        self.cells[self._open] = ""
        self.heights |= dict.fromkeys(range(left, left + width), top + height)
        if height * width > 1:
            self.merged.append((self._open, (top + height - 1, left + width - 1)))
