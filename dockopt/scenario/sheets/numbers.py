"""Numbers with either decimal mark, and lengths of time."""

import re
from collections.abc import Iterable
from datetime import time, timedelta
from typing import Any

from dockopt.model import values
from dockopt.model.errors import InputError, shown
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.faults import UnclearError
from dockopt.scenario.sheets.units import split_quantity

_OTHER = {".": ",", ",": "."}
_FORMS = {
    mark: re.compile(
        rf"[+-]?(?:(?:[1-9]\d{{0,2}}(?:[{other} '\u2019]\d{{3}})+|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][+-]?\d+)?",
        re.ASCII,
    )
    for mark, other in _OTHER.items()
}
_HOURS = re.compile(
    r"(\d{1,4}) ?(?::|h(?:ou)?r?s?) ?(?:([0-5]?\d)(?::([0-5]\d)| ?m(?:in)?)?)?(?: ?h(?:rs)?)?"
)
_NEGATIVE = re.compile(r"^\(([\d.,]+)\)$|^([\d.,]*\d)-$")  # As accounts have it.
_MINUTES = re.compile(r" ?min(?:ute)?s?$")


class Numbers:
    """Reads one table's numbers. "1,234" is read by the mark that its other numbers prove."""

    def __init__(self, samples: Iterable[Any], stated: str | None, delimiter: str | None) -> None:
        self._stated = stated
        self._mark = stated or _proven_mark(samples)
        self._point_is_usual = delimiter != ";"
        self._commas_separate = delimiter == ","

    def reads(self, cell: Any) -> bool:
        return values.is_number(cell) or (isinstance(cell, str) and bool(_readings(cell)))

    def is_sure(self, cell: Any) -> bool:
        """Whether it is a number beyond doubt. Among commas as separators, "1,2" may be a list."""
        if isinstance(cell, str) and "," in cell and self._commas_separate and self._mark != ",":
            return "." in _readings(cell)
        return self.reads(cell)

    def is_guessed(self, cell: Any) -> bool:
        """Whether it is text such as "1.400", in a table that shows no sign of its decimal mark."""
        unproven = self._mark is None and self._point_is_usual and not self._commas_separate
        is_pointed = isinstance(cell, str) and "." in cell
        return unproven and is_pointed and len(set(_readings(cell).values())) > 1

    def number(self, cell: Any, least: float | None = None, whole: bool = False) -> float:
        found = cell if values.is_number(cell) else self._parse(cell, whole)
        limits = () if least is None else (least,)
        found = values.number(found, "it", *limits)
        if whole and abs(found - round(found)) > 1e-9:
            raise InputError(f"it must be a whole number, not {shown(found)}")
        return round(found) if whole or found % 1 == 0 else found

    def minutes(self, cell: Any, least: float | None = None) -> int:
        if isinstance(cell, timedelta):
            cell = round(cell.total_seconds() / 60)
        elif isinstance(cell, str | time):
            cell = _MINUTES.sub("", cells.plain(cell).lower())
            if found := _HOURS.fullmatch(cell.partition(".")[0] if ":" in cell else cell):
                hours, minutes, seconds = (int(part or 0) for part in found.groups())
                cell = 60 * hours + minutes + (seconds >= 30)
        return int(self.number(cell, least, whole=True))

    def _parse(self, cell: Any, whole: bool) -> float:
        number, unit = split_quantity(cell)
        written = cells.plain(number if unit is None or unit.name == "m" else cell)
        readings = _readings(_NEGATIVE.sub(r"-\1\2", written))
        if not readings:
            raise InputError(f"{shown(cells.text(cell))} is not a number; correct it")
        if self._stated is not None and self._stated not in readings:
            raise InputError(f'{shown(cell)} does not fit decimal = "{self._stated}"; correct one')
        if len(distinct := set(readings.values())) == 1:
            return distinct.pop()
        if self._mark is not None:
            return readings[self._mark]
        if "." in cell and self._point_is_usual:
            return readings["."]
        if whole and min(distinct, key=abs) % 1:
            return max(distinct, key=abs)
        raise UnclearError(
            f"{shown(cell)} could be {readings['.']:g} or {readings[',']:g}; "
            'set decimal = "." or decimal = ","'
        )


def _readings(cell: Any) -> dict[str, float]:
    """By decimal mark, what the text means."""
    found = cells.plain(cell)
    return {
        mark: float(re.sub(f"[{_OTHER[mark]} '\u2019]", "", found).replace(",", "."))
        for mark, form in _FORMS.items()
        if form.fullmatch(found)
    }


def _proven_mark(samples: Iterable[Any]) -> str | None:
    marked = {cell for cell in samples if isinstance(cell, str) and ("." in cell or "," in cell)}
    readings = (_readings(split_quantity(cell)[0]) for cell in marked)
    proven = {next(iter(found)) for found in readings if len(found) == 1}
    return proven.pop() if len(proven) == 1 else None
