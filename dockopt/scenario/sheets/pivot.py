"""A labelled matrix as rows of from, to and value."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

from attrs import evolve

from dockopt.model.errors import InputError, listed, shown
from dockopt.output.notices import warn
from dockopt.scenario.names import folded
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.body import is_total
from dockopt.scenario.sheets.column import Column
from dockopt.scenario.sheets.grid import Grid, cell_at, column_at
from dockopt.scenario.sheets.header import MOST_TITLE_ROWS

_AMOUNT = re.compile(r"-?[\d.,]+")
_NOTHING = ("0", "", 0)


def unpivoted(grid: Grid, columns: Sequence[Column], value: str) -> Grid:
    """One row for each cell that is neither blank nor 0. Totals along either edge are left out."""
    if not grid.rows:
        return grid
    grid = labels_first(grid)
    top, side = corner(grid)
    body = range(top + 1, len(grid.rows))
    labels = {at: cell for at, cell in enumerate(grid.rows[top]) if at > side}
    worded = [
        at for at in labels if not cells.is_blank(labels[at]) and _holds_words(grid, body, at)
    ]
    if 0 < 2 * len(worded) < len(labels):
        notes = listed(shown(labels.pop(at)) for at in worded)
        warn(f"{grid.place}: passed over as notes: the column {notes}")
    names = {index: grid.rows[index][side] for index in body if side < len(grid.rows[index])}
    if totals := [*_take_totals(labels), *_take_totals(names)]:
        found = dict.fromkeys(shown(cells.text(label)) for label in totals)
        warn(f"{grid.place}: passed over as totals: {listed(found)}")
    _refuse_repeats(grid, labels.values(), "columns")
    _refuse_repeats(grid, names.values(), "rows")
    rows: list[Sequence[Any]] = [[*(column.name for column in columns[:2]), value]]
    numbers = [grid.numbers[top]]
    for index, name in names.items():
        for at, cell in enumerate(grid.spread(index)):
            if cell not in _NOTHING and at in labels and not _is_nothing(cell):
                rows.append([name, labels[at], cell])
                numbers.append(grid.numbers[index])
    return Grid(grid.place, rows, numbers, grid.delimiter, hidden=grid.hidden, last=numbers[-1])


def _holds_words(grid: Grid, body: range, column: int) -> bool:
    """Whether it has no number, and no short mark such as an x either."""
    found = (cell_at(grid.rows[row], column) for row in body)
    filled = (cells.text(cell) for cell in found if not cells.is_void(cell))
    if (first := next(filled, None)) is None:
        return False
    return all(text[0].isalpha() and len(text) > 4 for text in chain([first], filled))


def _is_nothing(cell: Any) -> bool:
    return cells.text(cell) == "0" or cells.is_void(cell)


def labels_first(grid: Grid) -> Grid:
    """If the rows' labels stand in the last column and amounts in the first, they move there."""
    top, side = corner(grid)
    header, *body = rows = [grid.spread(row) for row in range(top, len(grid.rows))]
    last = max(map(_last_filled, rows))
    firsts, lasts = (list(map(cells.text, column_at(body, at))) for at in (side, last))
    are_amounts = all(is_amount(cell) or cells.is_void(cell) for cell in firsts)
    if cells.is_blank(cell_at(header, side)) or not are_amounts or not _are_labels(lasts):
        return grid
    named = not all(map(is_amount, lasts)) or set(lasts) <= set(map(cells.text, header))
    cornered = cells.is_blank(cell_at(header, last))
    if _are_labels(firsts):  # They may be ids, beside a column of totals or notes.
        alike = cells.shape(header[side]) == cells.shape(cell_at(header, side + 1))
        if not (named and cornered and alike):
            return grid
    elif not (named or cornered):
        return grid
    moved = [[cell_at(row, last), *row[side:last]] for row in rows]
    return evolve(grid, rows=moved, numbers=grid.numbers[top:], merged={}, copied={})


def _last_filled(row: Sequence[Any]) -> int:
    return next(at for at in reversed(range(len(row))) if not cells.is_blank(row[at]))


def is_amount(text: str) -> bool:
    return bool(_AMOUNT.fullmatch(text))


def _are_labels(texts: Sequence[str]) -> bool:
    return len(set(texts) - {""}) == len(texts) > 0


def corner(grid: Grid) -> tuple[int, int]:
    """The row and the column of the labels. A pivot table has a caption or two above its own."""
    starts = [
        [at for at, cell in enumerate(row) if not cells.is_blank(cell)]
        for row in grid.rows[:MOST_TITLE_ROWS]
    ]
    side = min(filled[0] for filled in starts)
    counts = [len(filled) - (side in filled) for filled in starts]
    top = next((index for index, count in enumerate(counts) if count), 0)
    while counts[top] == 1 and top + 2 < len(counts) and max(counts[top + 1 :]) > 1:
        top += 1
    return top, side


def _take_totals(labels: dict[int, Any]) -> list[Any]:
    """A bare "Total" is a firm's name unless it is last."""
    last = max((at for at, label in labels.items() if not cells.is_blank(label)), default=None)
    found = [
        at
        for at, label in labels.items()
        if is_total(label) and (at == last or not folded(label).startswith("total"))
    ]
    return [labels.pop(at) for at in found]


def _refuse_repeats(grid: Grid, labels: Iterable[Any], what: str) -> None:
    spellings = {cells.text(label): count for label, count in Counter(labels).items()}
    if twice := [shown(label) for label, count in spellings.items() if label and count > 1]:
        raise InputError(
            f"{grid.place}: several {what} are labelled {listed(twice)}; "
            "give each its own label, or add them up"
        )
