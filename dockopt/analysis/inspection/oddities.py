"""What is unusual about a sheet: all of it can be read, but its user should know how."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date, time, timedelta
from typing import Any

from dockopt.model.errors import listed, shown
from dockopt.output.numbers import counted
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.grid import cell_at
from dockopt.scenario.sheets.header import Header
from dockopt.scenario.sheets.lookalikes import sample_of
from dockopt.scenario.times.stamps import has_date, is_date_alone, looks_like_time

Columns = Mapping[str, Sequence[Any]]

_SCRIPTS = {"CJK": "Chinese characters"}
_SPELLINGS: dict[str, Callable[[str], object]] = {
    "non-breaking spaces": re.compile("[\xa0\u202f]").search,
    "lists": re.compile(r"[^,;|]*[^\W\d][^,;|]*(?:[,;|][^,;|]+)+").fullmatch,
    "whole numbers with a decimal point": re.compile(r"\d+[.,]0").fullmatch,
    "failed formulas": cells.is_error,
    "marks for an empty cell": lambda cell: cells.is_void(cell) and not cells.is_blank(cell),
    "placeholders": re.compile(r"[*?]+|TB[ACD]|XXX+").fullmatch,
}


def oddities(header: Header) -> Iterator[str]:
    grid, titles = header.grid, header.titles
    body = grid.rows[header.row + 1 :]
    columns = {
        header.quoted(at): [cell for row in body if (cell := cell_at(row, at)) != ""]
        for at, title in enumerate(titles)
        if title or header.top > header.row
    }
    yield from _of_header(header)
    yield from _of_edges(header)
    yield from _of_types(columns)
    yield from _of_times(columns)
    yield from spelling_oddities(columns)


def spelling_oddities(columns: Columns) -> Iterator[str]:
    texts = {
        name: dict.fromkeys(c for c in column if isinstance(c, str))
        for name, column in columns.items()
    }
    for what, test in _SPELLINGS.items():
        found = {name: first for name in texts if (first := next(filter(test, texts[name]), None))}
        if found:
            yield f"{what}, such as {shown(next(iter(found.values())))}, in {listed(found, 5)}"


def _of_header(header: Header) -> Iterator[str]:
    grid, titles = header.grid, header.titles
    if header.top:
        words = listed((shown(text) for text in map(cells.text, grid.rows[0]) if text), 2)
        yield f"a title above the header, in {grid.rows_named(range(header.top))}: {words}"
    letters = (letter for title in titles for letter in title if letter.isalpha())
    scripts = {unicodedata.name(letter, "LATIN").split()[0] for letter in letters} - {"LATIN"}
    if scripts:
        yield f"headers in {listed(_SCRIPTS.get(name, name.title()) for name in sorted(scripts))}"
    written = (cell for row in grid.rows[header.top : header.row + 1] for cell in row)
    if broken := [shown(cells.text(cell)) for cell in written if "\n" in str(cell)]:
        yield f"line breaks in the headers {listed(broken, 5)}"
    if twice := [shown(title) for title, count in Counter(titles).items() if title and count > 1]:
        yield f"repeated header names: {listed(twice)}"


def _of_edges(header: Header) -> Iterator[str]:
    grid, titles = header.grid, header.titles
    body = range(header.row + 1, len(grid.rows))
    titled = [at for at, title in enumerate(titles) if title]
    untitled = [at for at, title in enumerate(titles) if titled and not title]
    notes = {
        (row, at): text
        for row in body
        for at in untitled
        if (text := cells.text(cell_at(grid.rows[row], at)))
    }
    empty = set(untitled) - {at for _, at in notes}
    if blank := [str(at + 1) for at in sorted(empty) if titled[0] < at < titled[-1]]:
        yield f"a blank column in the table: column {listed(blank)}"
    if notes:
        rows, first = grid.rows_named(row for row, _ in notes), next(iter(notes.values()))
        yield f"notes in the margin, under no header, such as {shown(first[:40])}, in {rows}"
    if grid.last > grid.numbers[-1]:
        yield f"{counted(grid.last - grid.numbers[-1], 'trailing row')} with no data"
    if merged := [row for row in body if grid.numbers[row] in grid.merged]:
        yield f"merged cells in {grid.rows_named(merged)}"


def _of_types(columns: Columns) -> Iterator[str]:
    for kinds, what in (
        (date | time | timedelta, "times both as workbook values and as text"),
        (int | float, "both numbers and text"),
    ):
        mixed = {
            name: text
            for name, column in columns.items()
            if any(isinstance(cell, kinds) for cell in column)
            if (text := min((c for c in column if isinstance(c, str)), key=_plainness, default=""))
        }
        if mixed:
            yield f"{what}, such as {shown(next(iter(mixed.values())))}, in {listed(mixed, 5)}"


def _plainness(text: str) -> tuple[bool, int]:
    """The oddest makes the best example."""
    return text == text.strip(), len(text)


def _of_times(columns: Columns) -> Iterator[str]:
    samples = {name: sample for name, column in columns.items() if (sample := sample_of(column))}

    def those(test: Callable[[Any], object]) -> list[str]:
        return [name for name, sample in samples.items() if all(map(test, sample))]

    days, packed = those(is_date_alone), those(_is_hhmm)
    clocks = those(lambda cell: looks_like_time(cell) and not has_date(cell))
    if days and clocks:
        yield f"date and time in separate columns: {listed(days, 4)}; and {listed(clocks, 4)}"
    elif clocks:
        yield f"times with no date in {listed(clocks, 6)}"
    minutes = [list(map(_minutes, samples[name])) for name in packed]
    twins = [name for name, sample in samples.items() if list(map(cells.text, sample)) in minutes]
    if twins or (packed := [n for n in packed if any(str(c)[0] == "0" for c in samples[n])]):
        also = f", and as minutes from midnight in {listed(twins, 4)}" if twins else ""
        yield f"times as HHMM in {listed(packed, 4)}{also}"


def _is_hhmm(cell: Any) -> bool:
    return bool(re.fullmatch(r"[0-2]?\d[0-5]\d", cells.text(cell)))


def _minutes(cell: Any) -> str:
    hours, minutes = divmod(int(cells.text(cell)), 100)
    return str(60 * hours + minutes)
