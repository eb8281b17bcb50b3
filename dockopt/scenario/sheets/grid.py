"""Cells in rows, from a file or from Python, before anything is known of their meaning."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any

from attrs import field, frozen

from dockopt.model.errors import listed, within
from dockopt.scenario.sheets import cells, delimited, frames, web_pages, workbooks
from dockopt.scenario.sheets.content import read_bytes
from dockopt.scenario.sheets.source import Source, locate
from dockopt.scenario.sheets.workbooks import Sheet

_MAX_BYTES = 64 * 2**20


@frozen(eq=False)
class Grid:
    """`numbers` gives each row's number as its user sees it, and `last` that of the file's last.

    Empty rows are left out. A merged cell stands in its first column in each of its rows. By row
    number, `merged` holds the columns that each covers, and `copied` those filled from above.
    """

    place: str
    rows: Sequence[Sequence[Any]]
    numbers: Sequence[int]
    delimiter: str | None = None
    merged: Mapping[int, Sequence[range]] = field(factory=dict)
    copied: Mapping[int, Collection[int]] = field(factory=dict)
    hidden: bool = False
    hidden_rows: Collection[int] = ()
    struck_rows: Collection[int] = ()
    last: int = 0

    def at(self, row: int, column: object = None) -> str:
        place = f"{self.place}, row {self.numbers[row]}"
        return place if column is None else f"{place}, column {column}"

    def rows_named(self, rows: Iterable[int], most: int = 8) -> str:
        numbers = sorted({self.numbers[row] for row in rows})
        return f"row{'s' * (len(numbers) > 1)} {listed(map(str, numbers), most)}"

    def spread(self, row: int) -> Sequence[Any]:
        """A row in which each merged cell stands in all of its columns."""
        if self.numbers[row] not in self.merged:
            return self.rows[row]
        found = list(self.rows[row])
        for span in self.merged[self.numbers[row]]:
            found[span.start : span.stop] = [found[span.start]] * len(span)
        return found

    def turned(self) -> "Grid":
        """With its columns as rows, which are numbered like them."""
        columns = zip_longest(*map(self.spread, range(len(self.rows))), fillvalue="")
        sheet = Sheet("", list(columns), hidden=self.hidden)
        return _grid(f"{self.place} (turned)", sheet, Source(file=""), delimiter=self.delimiter)


def cell_at(row: Sequence[Any], column: int) -> Any:
    return row[column] if column < len(row) else ""


def column_at(rows: Iterable[Sequence[Any]], column: int) -> list[Any]:
    return [row[column] if column < len(row) else "" for row in rows]


def grids(name: str, source: Source, folder: Path) -> Iterator[Grid]:
    """The grids that the table may be in; only a workbook has several."""
    if source.file is None:
        with within(name):
            rows, first = frames.rows_of(source.data)
        yield _grid(name, Sheet(name, rows), source, first)
        return
    with within(source.file):
        content = read_bytes(locate(source.file, folder), _MAX_BYTES)
        if workbooks.is_workbook(content):
            for sheet in workbooks.sheets(content, source.sheet, name):
                yield _grid(f"{source.file}, sheet {sheet.name}", sheet, source)
        elif web_pages.is_web_page(text := delimited.decode(content, source)):
            yield _grid(source.file, web_pages.sheet_of(text, name), source)
        else:
            rows, delimiter = delimited.split(text)
            yield _grid(source.file, Sheet(name, rows), source, delimiter=delimiter)


def read_text(path: Path, source: Source) -> str:
    return delimited.decode(read_bytes(path, _MAX_BYTES), source)


def _grid(
    place: str, sheet: Sheet, source: Source, first: int = 1, delimiter: str | None = None
) -> Grid:
    start = first if source.header_row is None else source.header_row
    last = first + len(sheet.rows) - 1
    last = last if source.last_row is None else min(last, source.last_row)
    kept = {
        number: row
        for number, row in enumerate(sheet.rows, first)
        if start <= number <= last and not all(map(cells.is_blank, row))
    }
    merged: dict[int, list[range]] = {}
    copied: dict[int, set[int]] = {}
    for (top, left), (bottom, right) in sheet.merged:
        value = cell_at(sheet.rows[top], left) if top < len(sheet.rows) else ""
        for number in () if cells.is_blank(value) else range(top + 1, min(bottom + 1, last) + 1):
            if number in kept:
                row = kept[number]
                merged.setdefault(number, []).append(range(left, min(right + 1, len(row))))
                if number > top + 1:
                    kept[number] = [*row[:left], value, *row[left + 1 :]]
                    copied.setdefault(number, set()).add(left)
    marked = set(sheet.hidden_rows), set(sheet.struck_rows)
    rows = list(kept.values())
    return Grid(place, rows, list(kept), delimiter, merged, copied, sheet.hidden, *marked, last)
