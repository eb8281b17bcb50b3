"""The rows of data that are left out: by `where`, as bad, or with a row that they refer to."""

from collections.abc import Callable, Iterator
from typing import Any

from dockopt.model.errors import InputError, shown, within
from dockopt.output.notices import warn
from dockopt.scenario.names import Names, items
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.body import HEADINGS
from dockopt.scenario.sheets.raw import RawTable
from dockopt.scenario.sheets.selection import Selection
from dockopt.scenario.times.stamps import has_date, names_a_day

BAD = "as bad rows"


def leave_out(
    raw: RawTable, selection: Selection, where: Any, names: Callable[[Any, str], Names]
) -> list[int]:
    """The indices of the rows that stay. The account learns of the others, and of broken rows."""
    account, every = raw.account, set(range(len(raw.rows)))
    bad = {index for index in every if raw.rows[index] in (account.bad or ())}
    with within("where"):
        unfit = every - selection.rows(where, every - bad) - selection.unreadable.keys() - bad
    if every and unfit == every:
        raise InputError("no row fits `where`; correct its values")
    orphans = set(_orphans(raw, names)) - unfit - bad
    for gone, why in ((unfit, "by `where`"), (bad, BAD), (orphans, "with a row that they name")):
        for index in sorted(gone):
            account.leave_out(raw.rows[index], why)
    for _, message in sorted((account.bad or {}).items()):
        warn(f"skipped {message}")
    if orphans:
        rows = account.header.grid.rows_named(raw.rows[index] for index in orphans)
        warn(f"{account.header.grid.place}: left out with a row that they name: {rows}")
    kept = sorted(every - unfit - bad - orphans)
    account.read = {raw.rows[index] for index in kept}
    for index, (column, error) in sorted(selection.unreadable.items()):
        account.report(raw.rows[index], column, error)
    _refuse_long_rows(raw)
    _refuse_days_as_headings(raw)
    return kept


def _orphans(raw: RawTable, names: Callable[[Any, str], Names]) -> Iterator[int]:
    """A row can do without an optional column, so there the name is an error and no reason."""
    for column in raw.account.columns:
        if column.required and column.choices is not None:
            known = names(column.choices, column.name)
            for index, cell in raw.filled(column):
                parts = items(cell) if column.kind == "list" else [cell]
                if parts and all(map(known.is_left_out, parts)):
                    yield index


def _refuse_long_rows(raw: RawTable) -> None:
    grid, width = raw.account.header.grid, len(raw.account.header.titles)
    for row in sorted(raw.account.read):
        if not all(map(cells.is_blank, grid.rows[row][width:])):
            error = InputError(
                f"it has {len(grid.rows[row])} cells but the header has {width}; "
                f"put quotes round a value that holds {grid.delimiter or ','!r}"
            )
            raw.account.report(row, None, error)


def _refuse_days_as_headings(raw: RawTable) -> None:
    """Without them, the times of several days would fall on one."""
    account, grid = raw.account, raw.account.header.grid
    times = (cell for c in account.columns if c.kind == "time" for _, cell in raw.filled(c))
    first = next(times, None)
    if first is None or isinstance(first, cells.Parts) or has_date(first):
        return
    labels = {
        row: cells.text(cells.Parts(grid.rows[row])) for row in account.left_out.get(HEADINGS, ())
    }
    days = {label: row for row, label in labels.items() if names_a_day(label)}
    for label, row in list(days.items())[1:2]:
        account.faults.add(
            f"{grid.at(row)}: the heading {shown(label)} begins another day; "
            "put each row's day in a column called date"
        )
