"""Cells in rows, from a file or from Python, before anything is known of their meaning."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from attrs import frozen

from dockopt.model.errors import within
from dockopt.scenario.sheets import cells, delimited, frames, workbooks
from dockopt.scenario.sheets.content import read_bytes
from dockopt.scenario.sheets.source import Source, locate

_MAX_BYTES = 64 * 2**20


@frozen(eq=False)
class Grid:
    """`numbers` gives each row's number as its user sees it. Empty rows are left out."""

    place: str
    rows: Sequence[Sequence[Any]]
    numbers: Sequence[int]
    delimiter: str | None = None

    def at(self, row: int, column: object = None) -> str:
        place = f"{self.place}, row {self.numbers[row]}"
        return place if column is None else f"{place}, column {column}"


def grids(name: str, source: Source, folder: Path) -> Iterator[Grid]:
    """The grids that the table may be in; only a workbook has several."""
    if source.file is None:
        with within(name):
            rows, first = frames.rows_of(source.data)
        yield _grid(name, rows, source, first)
        return
    with within(source.file):
        content = read_bytes(locate(source.file, folder), _MAX_BYTES)
        if workbooks.is_workbook(content):
            for sheet, rows in workbooks.sheets(content, source.sheet, name):
                yield _grid(f"{source.file}, sheet {sheet}", rows, source)
        else:
            rows, delimiter = delimited.split(delimited.decode(content, source))
            yield _grid(source.file, rows, source, delimiter=delimiter)


def read_text(path: Path, source: Source) -> str:
    return delimited.decode(read_bytes(path, _MAX_BYTES), source)


def _grid(
    place: str,
    rows: Sequence[Sequence[Any]],
    source: Source,
    first: int = 1,
    delimiter: str | None = None,
) -> Grid:
    start = first if source.header_row is None else source.header_row
    stop = first + len(rows) if source.last_row is None else source.last_row
    kept = {
        number: row
        for number, row in enumerate(rows, first)
        if start <= number <= stop and not all(map(cells.is_blank, row))
    }
    return Grid(place, list(kept.values()), list(kept), delimiter)
