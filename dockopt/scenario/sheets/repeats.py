"""Values that people write once, and mean for the rows below as well."""

from bisect import bisect
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from dockopt.model.errors import shown
from dockopt.output.notices import warn
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.account import Account
from dockopt.scenario.sheets.body import HEADINGS
from dockopt.scenario.sheets.cells import Parts
from dockopt.scenario.times.stamps import has_date, is_date_alone, names_a_day

_DITTO = {'"', "''", "\u3003", "\u201d", "\u201e", '-"-', "ditto", "Ditto", "idem", "同上"}


def without_ditto_marks(column: list[Any]) -> list[Any]:
    for index, cell in enumerate(column):
        if type(cell) is str and cell in _DITTO and index:
            column[index] = column[index - 1]
    return column


def days_carried_down(times: list[Any], place: str) -> list[Any]:
    """A date that stands only in the first row of its day holds for the others."""
    days = [cell[0] if isinstance(cell, Parts) else "" for cell in times]
    undated = [
        index
        for index, cell in enumerate(times)
        if isinstance(cell, Parts) and cells.is_blank(cell[0])
        if not (cells.is_void(cell[-1]) or has_date(cell[-1]))
    ]
    if not undated or not _opens_groups(days):
        return times
    warn(f"{place}: a row with no date is taken to be on the day of the row above")
    dated = [index for index, day in enumerate(days) if not cells.is_blank(day)]
    for index in undated:
        times[index] = Parts((days[dated[bisect(dated, index) - 1]], times[index][-1]))
    return times


def days_of_headings(account: Account, rows: Sequence[int]) -> list[Any] | None:
    """Each row's date, if the table has a section for each of several days."""
    grid = account.header.grid
    labels = {
        row: next(cell for cell in grid.rows[row] if not cells.is_blank(cell))
        for row in account.left_out.get(HEADINGS, ())
    }
    tops = [row for row, label in labels.items() if is_date_alone(label)]
    if len(tops) < 2 or not rows or rows[0] < tops[0]:
        return None
    if any(names_a_day(cells.text(labels[row])) for row in labels.keys() - tops):
        return None
    return [labels[tops[bisect(tops, row) - 1]] for row in rows]


def warn_of_outlines(account: Account, raw: Mapping[str, Sequence[Any]]) -> None:
    """Left of the names, a pier or an airline often stands only in the first row of its group."""
    header = account.header
    names = header.positions.get(account.columns[0].name, (0,))[0]
    for name, (at, *_) in header.positions.items():
        if at < names and name in raw and not account.is_date(name) and _opens_groups(raw[name]):
            warn(
                f"{header.grid.place}: the blanks in the column {shown(header.titles[at])} are "
                "read as blank; if they mean the value above, fill them in or merge the cells"
            )


def _opens_groups(column: Sequence[Any]) -> bool:
    """Whether it begins with a value, has blanks, and gives no value twice running."""
    filled = [cell for cell in column if not cells.is_blank(cell)]
    if len(filled) == len(column) or cells.is_blank(column[0]):
        return False
    return all(one != other for one, other in pairwise(filled))
