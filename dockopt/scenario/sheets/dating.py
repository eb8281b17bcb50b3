"""Joining each column of times to the column, or the three, that hold its date."""

import re
from collections.abc import Sequence
from typing import Any

from dockopt.scenario.names import heading
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.account import Account
from dockopt.scenario.sheets.cells import Parts
from dockopt.scenario.sheets.column import Column, DayOrTime
from dockopt.scenario.sheets.repeats import days_carried_down, days_of_headings
from dockopt.scenario.times.stamps import has_date, is_date_alone

Cells = dict[str, list[Any]]

_PARTS = (("year", "yyyy", "yr"), ("month", "mm"), ("day", "dd", "dayofmonth"))


def join_dates(
    account: Account, raw: Cells, columns: Sequence[Column], rows: Sequence[int]
) -> None:
    """Makes a time's cells `Parts` of a date and a time, and notes in the account whence."""
    header, ours = account.header, {column.name for column in account.columns}
    free = {heading(name): name for name in raw if name not in ours}
    for name, positions in header.positions.items():
        if len(positions) > 2:
            titles = [heading(header.titles[at]) for at in positions]
            raw[name] = [_with_one_date(cell, titles) for cell in raw[name]]
    _join_halves_of_the_day(account, raw, columns)
    sections = days_of_headings(account, rows)
    for column in columns:
        if column.kind != "time" or column.name not in raw:
            continue
        if len(positions := header.positions.get(column.name, ())) > 1:
            account.dates[column.name] = positions[:-1]
            continue
        names = [column.name, *column.aliases, header.title_of(column.name)]
        names = [heading(name).removesuffix("time") for name in names]
        clock = next((free[f"{n}time"] for n in (*names, "") if f"{n}time" in free), None)
        if clock is not None and all(map(is_date_alone, _filled(raw[column.name]))):
            days, times, used = raw[column.name], raw[clock], [column.name, clock]
        elif used := _date_beside(account, positions) or _date_columns(
            raw, free, names, account.columns[0].name
        ):
            days, times = _dates([raw[name] for name in used]), raw[column.name]
        elif sections is not None:
            days, times = sections, raw[column.name]
        else:
            continue
        raw[column.name] = [Parts(pair) for pair in zip(days, times, strict=True)]
        account.dates[column.name] = tuple(at for n in used for at in header.positions.get(n, ()))
    for column in columns:
        if column.name in account.dates and not (column.after or isinstance(column, DayOrTime)):
            raw[column.name] = days_carried_down(raw[column.name], header.grid.place)


def _join_halves_of_the_day(account: Account, raw: Cells, columns: Sequence[Column]) -> None:
    """A column of AM and PM belongs to the times on its left."""
    names = {positions: name for name, positions in account.header.positions.items()}
    for column in columns:
        *others, at = account.header.positions.get(column.name, (-2,))
        halves = raw.get(names.get((at + 1,), ""), ())
        if column.kind == "time" and not others and _are_halves(halves):
            pairs = zip(raw[column.name], halves, strict=True)
            raw[column.name] = [cells.text(Parts(pair)) for pair in pairs]


def _are_halves(column: Sequence[Any]) -> bool:
    filled = (cell for cell in column if not cells.is_blank(cell))
    return any(column) and all(heading(cell) in ("am", "pm") for cell in filled)


def _date_beside(account: Account, time: Sequence[int]) -> list[str]:
    """Where several columns are called date, each belongs to the time that follows it."""
    header = account.header
    dates = [at for at, title in enumerate(header.titles) if heading(title) == "date"]
    before = [(at,) for at in dates if len(dates) > 1 and time and at < time[0]][-1:]
    return [name for name, positions in header.positions.items() if positions in before]


def _date_columns(raw: Cells, free: dict[str, str], names: Sequence[str], noun: str) -> list[str]:
    """A column called date is one even if it cannot be read, unless it has just one word."""
    for title in (
        *(t for name in names for t in (f"{name}date", f"dateof{name}", f"{name[:3]}date")),
        "date",
    ):
        found = _filled(raw.get(free.get(title, ""), ()))
        if any(map(_may_be_date, found)) or len(set(map(cells.text, found))) > 1:
            return [free[title]]
    for name in (*names, ""):
        parts = [next((free[name + t] for t in ts if name + t in free), "") for ts in _PARTS]
        if all(parts):
            return parts
    for title in (*(f"{name}day" for name in names), f"{heading(noun)}date", "day", "datum"):
        if any(map(has_date, raw.get(free.get(title, ""), ()))):
            return [free[title]]
    return []


def _may_be_date(cell: Any) -> bool:
    return has_date(cell) or len(re.findall(r"\d", cells.text(cell))) > 3


def _filled(column: Sequence[Any]) -> list[Any]:
    return [cell for cell in column if not cells.is_void(cell)]


def _dates(columns: Sequence[list[Any]]) -> list[Any]:
    return columns[0] if len(columns) == 1 else list(map(_date, *columns))


def _date(year: Any, month: Any, day: Any) -> str:
    parts = [cells.text(part) for part in (year, month, day)]
    return re.sub(r"^(?=\d\d-)", "20", "-".join(parts)) if any(parts) else ""


def _with_one_date(cell: Any, titles: Sequence[str]) -> Any:
    """Of three parts of a date, their titles give the order, or else `date_order` does."""
    if not isinstance(cell, Parts) or not all(len(cells.text(part)) < 10 for part in cell[:3]):
        return cell
    order = [next((i for i, t in enumerate(titles[:3]) if t.endswith(ts)), None) for ts in _PARTS]
    if None not in order:
        day = _date(*(cell[index or 0] for index in order))
    elif not has_date(day := "/".join(map(cells.text, cell[:3]))):
        return cell
    return Parts((day, *cell[3:])) if cell[3:] else day
