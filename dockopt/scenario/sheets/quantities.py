"""A column of numbers or lengths of time, in whichever unit its cells or its header name."""

import re
from collections import Counter
from typing import Any

from dockopt.model.errors import InputError, shown
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.column import Column
from dockopt.scenario.sheets.numbers import Numbers
from dockopt.scenario.sheets.raw import RawTable
from dockopt.scenario.sheets.units import Unit, split_quantity, unit_named

_MINUTE, _METRE = unit_named("min"), unit_named("m")
_AT_MOST = re.compile(r"^\s*(?:\u2264|<=|max\.?|up to)\s*", re.IGNORECASE)


def read_quantities(raw: RawTable, column: Column, numbers: Numbers) -> list[Any]:
    headed = raw.account.header.unit_of(column.name)
    headed = None if headed and headed.measures in ("form", "zone") else headed
    ours = _MINUTE if column.kind == "minutes" else unit_named(column.unit)
    words = f"{column.name} {raw.account.header.title_of(column.name).casefold()}"
    unit_of = cells.remembering(lambda cell: _split(cell, column, words)[1] or headed)
    written = {index: unit_of(cell) for index, cell in raw.filled(column)}
    usual = next(iter(Counter(filter(None, written.values())).most_common(1)), (None,))[0]
    if ours is None and usual is not None and not _is_plain(usual, column):
        if None in written.values():
            usual = None
        else:
            said = f"read as it stands, in {usual.name}; see that all else is in that unit too"
            raw.warn(column, list(written), said)

    if guessed := [index for index in written if numbers.is_guessed(raw.cells[column.name][index])]:
        first = shown(raw.cells[column.name][guessed[0]])
        raw.warn(column, guessed, f'{first} is read as a decimal; set decimal = "," if it is not')

    def convert(cell: Any) -> float:
        number, unit = _split(cell, column, words)
        if column.kind == "minutes" and (unit or headed or _METRE) in (_METRE, _MINUTE):
            return numbers.minutes(number, column.least)
        if column.kind == "minutes" and not numbers.reads(number):
            return numbers.minutes(cell, column.least)
        if (unit := unit or headed) is not None and ours is not None:
            number = _converted(numbers.number(number), unit, ours, cell)
            number = round(number) if column.kind == "minutes" else number
        elif unit is not None and unit != usual:
            raise InputError(
                f"{shown(cells.text(cell))} is in {unit.name}, unlike the column's other cells; "
                "write them all in one unit"
            )
        return numbers.number(number, column.least, whole=column.kind != "number")

    return raw.each(column, convert)


def _split(cell: Any, column: Column, words: str) -> tuple[Any, Unit | None]:
    """A limit may say that it is one, and in a length of time 45' is no number of feet."""
    if isinstance(cell, str) and column.name.startswith("max"):
        cell = _AT_MOST.sub("", cell)
    if isinstance(cell, str) and column.kind == "minutes":
        cell = cell.rstrip("'\u2032")
    return split_quantity(cell, words)


def _is_plain(unit: Unit, column: Column) -> bool:
    """Whether the number means the same without it. A cost of 5m is not in metres."""
    return unit.measures in ("money", "count") or (unit == _METRE and "cost" not in column.name)


def _converted(number: float, unit: Unit, ours: Unit, cell: Any) -> float:
    if unit.measures != ours.measures:
        raise InputError(f"{shown(cells.text(cell))} is in {unit.name}; write it in {ours.name}")
    return round(number * unit.size / ours.size, 6)
