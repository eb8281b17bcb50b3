"""Dates and times of day as people write them, before they are put on a problem's clock."""

import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from typing import Any, NamedTuple

from dockopt.model.errors import InputError, shown
from dockopt.scenario.sheets import cells

_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]*\.?"
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]? ")
_DATES = [
    re.compile(form + r"(?:,? (?:at )?|t|$)(?P<rest>.*)")
    for form in (
        r"(?P<year>\d{4}) ?[-/.年] ?(?P<month>\d\d?) ?[-/.月] ?(?P<day>\d\d?)日?",
        r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)",
        rf"(?P<day>\d\d?)\.?[- /]?(?P<month>{_MONTH})[- /,]*(?P<year>\d{{4}}|\d\d)",
        rf"(?P<month>{_MONTH}) (?P<day>\d\d?),? (?P<year>\d{{4}})",
        r"(?P<one>\d\d?)(?P<mark>[-/.]) ?(?P<two>\d\d?)(?P=mark) ?(?P<year>\d{4}|\d\d)",
    )
]
_TIME = re.compile(
    r"(?:(?P<hour>\d\d?)(?:[:h.](?P<minute>\d\d?)(?:[:.](?P<second>\d\d?)(?:[.,]\d+)?)?|(?= ?[ap]))"
    r"|(?P<packed>\d{1,4}|\d{6}))"
    r" ?(?:(?P<half>[ap])\.? ?m\.?)?"
    r" ?(?:(?P<utc>z|utc|gmt)?(?P<offset>[+-]\d\d(?::?\d\d)?)?) ?\(?(?P<days>[+-]\d)?\)?"
)
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_DOTTED = re.compile(r"\d\d?\.[0-5]\d")
_EXCEL_EPOCH = datetime(1899, 12, 30)
_EXCEL_DAYS = range(20_000, 80_000)  # From 1954 to 2119.


class Stamp(NamedTuple):
    """`clock` is the time since midnight on the wall; None for a date that is written alone."""

    day: date | None
    clock: timedelta | None
    zone: tzinfo | None = None


class Stamps:
    """Reads one table's dates and times. 03/04/2026 follows the order that its others prove."""

    def __init__(self, samples: Iterable[Any], order: str | None, time_format: str | None) -> None:
        written = {cells.plain(cell) for cell in samples if isinstance(cell, str | float)}
        self.order = order or _proven_order(written)
        # 0.30 is a part of a day, unless it stands among times such as 21.30.
        self._dotted = any(_DOTTED.fullmatch(cell) and float(cell) >= 2 for cell in written)
        self._format = time_format

    def read(self, cell: Any) -> Stamp:
        try:
            stamp = self._from_text(cells.plain(cell)) if _is_written(cell) else _native(cell)
            if stamp.day is not None and not 1900 < stamp.day.year < 9000:
                raise InputError(f"the year {stamp.day.year} cannot be right; correct it")
            return stamp
        except InputError:
            raise
        except (ValueError, OverflowError, OSError, re.error):
            raise InputError(
                f"{shown(cells.text(cell))} is not a date or time; write it like "
                "2026-03-14 06:30, or set time_format"
            ) from None

    def _from_text(self, written: str) -> Stamp:
        if self._format == "minutes" and re.fullmatch(r"-?\d+", written):
            return Stamp(None, timedelta(minutes=int(written)))
        if self._format is not None and "%" in self._format:
            try:
                return _native(datetime.strptime(written, self._format))
            except ValueError:
                pass  # A column of dates alone may stand beside those that the pattern is for.
        written = _WEEKDAY.sub("", written.lower())
        if found := _date_in(written):
            day = self._day(found)
            return _time(found["rest"])._replace(day=day) if found["rest"] else Stamp(day, None)
        if self._dotted and _DOTTED.fullmatch(written):
            return _time(written)
        return _from_number(written) if _NUMBER.fullmatch(written) else _time(written)

    def _day(self, found: re.Match[str]) -> date:
        parts = found.groupdict()
        year = parts["year"]
        if "one" not in parts:
            day, month = parts["day"], parts["month"]
        elif self.order == "ymd" and len(year) == 2:
            year, month, day = parts["one"], parts["two"], year
        elif self.order == "mdy":
            month, day = parts["one"], parts["two"]
        elif self.order == "dmy" or parts["mark"] == "." or parts["one"] == parts["two"]:
            day, month = parts["one"], parts["two"]
        else:
            raise InputError(
                f"{shown(found[0])} could have the day or the month first; "
                'set date_order = "dmy" or date_order = "mdy"'
            )
        number = int(month) if month.isdigit() else _MONTHS.index(month[:3]) + 1
        return date(int(year) + (2000 if len(year) <= 2 else 0), number, int(day))


def has_date(cell: Any) -> bool:
    return isinstance(cell, date) or bool(_date_in(_WEEKDAY.sub("", cells.plain(cell).lower())))


def has_date_and_time(cell: Any) -> bool:
    found = _date_in(cells.plain(cell).lower()) if isinstance(cell, str | datetime) else None
    return bool(found and _TIME.fullmatch(found["rest"]))


def looks_like_time(cell: Any) -> bool:
    return has_date_and_time(cell) or bool(re.match(r"\d\d?:\d\d", cells.plain(cell)))


def _is_written(cell: Any) -> bool:
    return not isinstance(cell, date | time | timedelta)


def _date_in(written: str) -> re.Match[str] | None:
    return next(filter(None, (form.fullmatch(written) for form in _DATES)), None)


def _native(cell: date | time | timedelta) -> Stamp:
    if isinstance(cell, timedelta):
        return Stamp(None, cell)
    if isinstance(cell, time):
        return _native(datetime.combine(date(1900, 1, 1), cell))
    if not isinstance(cell, datetime):
        return Stamp(cell, timedelta())  # A workbook gives midnight as a date.
    clock = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second)
    offset = cell.utcoffset()
    zone = None if offset is None else timezone(offset)
    return Stamp(cell.date() if cell.year > 1904 else None, clock, zone)


def _from_number(written: str) -> Stamp:
    number = float(written.replace(",", "."))
    if int(number) in _EXCEL_DAYS:
        return _native(_EXCEL_EPOCH + timedelta(seconds=round(number * 86_400)))
    if number < 2 and not written.isdigit():  # A workbook's time is a part of a day.
        return Stamp(None, timedelta(seconds=round(number * 86_400)))
    if written.isdigit() and len(written) in (12, 14):
        return _native(datetime.strptime(written.ljust(14, "0"), "%Y%m%d%H%M%S"))
    if written.isdigit() and len(written) in (10, 13):
        return _native(datetime.fromtimestamp(int(written[:10]), UTC))
    if written.isdigit() and len(written) <= 4 and (number % 100 >= 60 or number >= 4800):
        raise InputError(
            f'{written} is not a time as HHMM; correct it, or set time_format = "minutes"'
        )
    if not written.isdigit() or len(written) > 4:
        raise ValueError(written)
    return _time(written)


def _time(written: str) -> Stamp:
    if not (found := _TIME.fullmatch(written)):
        raise ValueError(written)
    parts = found["hour"], found["minute"], found["second"]
    if found["packed"]:
        digits = found["packed"].zfill(4)
        parts = digits[:2], digits[2:4], digits[4:]
    hour, minute, second = (int(part or 0) for part in parts)
    if hour > (12 if found["half"] else 47) or minute > 59 or second > 59:
        raise ValueError(written)
    if found["half"]:
        hour = hour % 12 + (12 if found["half"] == "p" else 0)
    zone: tzinfo | None = UTC if found["utc"] else None
    if offset := found["offset"]:
        zone = datetime.strptime(offset.replace(":", "").ljust(5, "0"), "%z").tzinfo
    days = int(found["days"] or 0)
    return Stamp(None, timedelta(days, hours=hour, minutes=minute, seconds=second), zone)


def _proven_order(written: Iterable[str]) -> str | None:
    proven = set()
    for cell in written:
        if found := _DATES[-1].fullmatch(_WEEKDAY.sub("", cell.lower())):
            one, two = int(found["one"]), int(found["two"])
            proven |= {"dmy"} if one > 12 >= two else {"mdy"} if two > 12 >= one else set()
    return proven.pop() if len(proven) == 1 else None
