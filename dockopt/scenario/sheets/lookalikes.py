"""Columns that are not read, though they look as if they were meant to be."""

import re
from collections.abc import Collection, Mapping, Sequence
from difflib import SequenceMatcher
from typing import Any

from dockopt.model.errors import InputError, shown
from dockopt.output.notices import warn
from dockopt.scenario.names import attribute_name, flag, heading
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.account import Account
from dockopt.scenario.sheets.column import Column
from dockopt.scenario.sheets.grid import column_at
from dockopt.scenario.sheets.titles import spellings_of
from dockopt.scenario.sheets.units import split_quantity
from dockopt.scenario.times.stamps import has_date, is_date_alone, looks_like_time

SAME, MISSPELT, CLOSE, NEAR = 1.0, 0.9, 0.7, 0.5

_REWORDED = 0.95  # As "PassengersArr" is for arriving_passengers.
_SAMPLE, _LONG = 30, 1000
_SYNONYMS = {"maximum": "max", "limit": "max", "largest": "max", "biggest": "max"}
_LEADING = ("from", "to")  # "From stand" may be that column, but "Walk to exit" is not.
_FILLERS = {"of", "the", "no", "nr", "number", "time"}


def likeness(title: str, column: Column) -> float:
    """From 0 to `SAME`. `NEAR` or more if the words of one name are all among the other's."""
    bare = re.sub(r"[ _]*[(\[#].*", "", title) or title
    theirs, best = _words(bare), 0.0
    for name in spellings_of(column):
        if heading(name) == heading(title):
            return SAME
        ours = _words(name)
        shared = sum(any(_is_short_for(one, other) for one in theirs) for other in ours)
        within = shared == len(ours) or (shared == len(theirs) and name == column.name)
        if shared == len(ours) == len(theirs) > 1:
            best = max(best, _REWORDED)
        elif SequenceMatcher(None, heading(name), heading(bare)).ratio() >= 0.86:
            best = max(best, MISSPELT)
        elif "max" in ours & theirs:
            best = max(best, CLOSE + 0.1 * (shared > 1))
        elif shared and within and (name not in _LEADING or heading(bare).startswith(name)):
            best = max(best, NEAR + 0.3 * shared / max(len(ours), len(theirs)))
    return best


def could_be(sample: Sequence[Any], column: Column) -> bool:
    """Whether most of these cells are of the column's kind."""
    return 2 * sum(_is_of_kind(cell, column.kind) for cell in sample) > len(sample)


def sample_of(column: Sequence[Any]) -> list[Any]:
    filled = [cell for cell in column if cell != ""]
    filled = [cell for cell in filled[:: len(filled) // _LONG + 1] if not cells.is_void(cell)]
    return filled[:: len(filled) // _SAMPLE + 1]


def warn_of_unread_columns(
    account: Account, raw: Mapping[str, Sequence[Any]], used: Collection[str]
) -> None:
    """`used` holds the user's own columns that a setting names."""
    header, ours = account.header, {column.name for column in account.columns}
    dating = {at for positions in account.dates.values() for at in positions}
    taken = {at for name in ours for at in header.positions.get(name, ())} | dating
    names = {at: name for name, (at, *_) in header.positions.items()}
    rows = [header.grid.rows[row] for row in sorted(account.read)]
    for at, title in enumerate(header.titles):
        name = names.get(at) or attribute_name(title)
        mapped = name != attribute_name(title) and "#" not in name
        if at in taken or (name in used and not mapped):
            continue
        sample = sample_of(column_at(rows, at))
        if sample and (doubt := _doubt(account, raw, name if mapped else title, sample, mapped)):
            warn(f"{header.grid.place}: the column {shown(title) if title else at + 1} {doubt}")


def _doubt(
    account: Account, raw: Mapping[str, Sequence[Any]], title: str, sample: list[Any], mapped: bool
) -> str | None:
    header = account.header
    if not title:
        full = len(sample) > min(len(account.read), _SAMPLE) / 2 and len(account.read) > 1
        lost = (
            full and header.top <= header.row and not all(_is_of_kind(c, "whole") for c in sample)
        )
        return "has no header, and is not read; give it one if it should be" if lost else None
    absent = [column for column in account.columns if column.name not in raw]
    for column in () if mapped else account.columns:
        read = header.title_of(column.name)
        if (
            column.name in header.positions
            and likeness(title, column) == likeness(read, column) == SAME
        ):
            return f"is not read, since {column.name} is read from {shown(read)}; keep one of them"
    scores = {column: likeness(title, column) for column in absent}
    near = [
        column
        for column in sorted(absent, key=lambda column: -scores[column])
        if scores[column] >= MISSPELT
        or (scores[column] >= NEAR and not mapped and could_be(sample, column))
    ]
    times = [column for column in account.columns if column.kind == "time" and column.name in raw]
    if times and _tells_the_day(title, sample, raw[times[0].name]):
        mend = f"set columns.date or columns.{times[-1].name}_date to a column of dates"
        return f"is not read as the day of any time; if it should be, {mend}"
    if not near and len(times) == 1 and not mapped and all(map(looks_like_time, sample)):
        near = [column for column in absent if column.kind == "time"]
    if not near:
        return None
    return (
        f"is not read as {' or '.join(column.name for column in near[:2])}; "
        f"if it should be, rename it or set columns.{near[0].name}"
    )


def _tells_the_day(title: str, sample: Sequence[Any], times: Sequence[Any]) -> bool:
    """Beside times that have their own dates in them, another date is for something else."""
    if re.search("dayoffset|nextday|overnight|dayslater", heading(title)):
        return True
    if any(not isinstance(cell, cells.Parts) and has_date(cell) for cell in sample_of(times)):
        return False
    undated = not any(isinstance(cell, cells.Parts) for cell in times)
    weekdays = heading(title) in ("day", "weekday") and len(set(map(cells.text, sample))) > 1
    return (undated and weekdays) or all(map(is_date_alone, sample))


def _words(title: str) -> set[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title).casefold()
    words = {_SYNONYMS.get(word, word).removesuffix("s") for word in re.findall(r"[^\W_]+", spaced)}
    return {word for word in words - _FILLERS if len(word) > 1} or words


def _is_short_for(one: str, other: str) -> bool:
    """Such as "dep" or "dept" for "departing"."""
    return one == other or (3 <= len(one) <= 4 and other[:3] == one[:3] and one[3:] in other[3:])


def _is_of_kind(cell: Any, kind: str) -> bool:
    shape = cells.shape(split_quantity(cell)[0])
    if kind == "time":
        return looks_like_time(cell) or (shape == "9" and len(cells.text(cell)) in (3, 4))
    if kind == "date":
        return has_date(cell)
    if kind in ("number", "whole", "minutes"):
        is_number = bool(re.fullmatch(r"-?9(?:[., ]9)*", shape))
        return is_number or (kind == "minutes" and shape.startswith(("9:", "9a")))
    if kind == "flag":
        try:
            flag(cell)
        except InputError:
            return False
    return not looks_like_time(cell) and not has_date(cell)
