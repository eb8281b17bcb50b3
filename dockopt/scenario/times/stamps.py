"""Dates and times of day as people write them, before they are put on a problem's clock."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple

from dockopt.model.errors import InputError, shown
from dockopt.output.notices import warn
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.cells import Parts
from dockopt.scenario.sheets.faults import UnclearError
from dockopt.scenario.times.habits import SLOT, habits_of
from dockopt.scenario.times.words import MONTHS, standardised

_MONTH = rf"(?:{'|'.join(MONTHS)})[a-z]*\.?"
_SURE_MONTH = rf"(?:{'|'.join(MONTHS)})(?:r?uary|ch|il|e|y|ust|t|t?ember|ober)?\.?"
_DATES = [
    re.compile(form + r"(?:,? (?:at )?|t|$)(?P<rest>.*)")
    for form in (
        r"(?P<year>\d{4}) ?[-/.年] ?(?P<month>\d\d?) ?[-/.月] ?(?P<day>\d\d?)日?",
        rf"(?P<year>\d{{4}})[- /](?P<month>{_MONTH})[- /](?P<day>\d\d?)",
        r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)",
        rf"(?P<day>\d\d?)(?:\.|st|nd|rd|th)?[- /]?(?P<month>{_MONTH})[- /,]*(?P<year>\d{{4}}|\d\d)",
        rf"(?P<month>{_MONTH})[- /](?P<day>\d\d?)(?:st|nd|rd|th)?,?[- /](?P<year>\d{{4}})",
        rf"(?P<day>\d\d?)(?:\.|st|nd|rd|th)?[- /]?(?P<month>{_SURE_MONTH})",
        rf"(?P<month>{_SURE_MONTH})[- /](?P<day>\d\d?)(?:st|nd|rd|th)?",
        r"(?P<one>\d\d?)(?P<mark>[-/.]) ?(?P<two>\d\d?)(?P=mark) ?(?P<year>\d{4}|\d\d)",
    )
]
_TIME = re.compile(
    r"(?:(?P<hour>\d\d?)(?:[:hu.](?P<minute>\d\d?)(?:[:.](?P<second>\d\d?)(?:[.,]\d+)?)?"
    r"|(?= ?(?:[aph]|uhr)))"
    r"|(?P<packed>\d{1,4}|\d{6}))"
    r" ?(?:(?P<half>[ap])(?:\.? ?m\.?)?|h|hrs|uhr|l|lt|local)?"
    r" ?(?:(?P<utc>z|utc|gmt)?(?P<offset>[+-]\d\d(?::?\d\d)?)?) ?\(?(?P<days>[+-]\d)?\)?"
)
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_DAY_NAME = re.compile(
    rf"(?:mon|tues|wednes|thurs|fri|satur|sun)day|\d+[-/.]\d+[-/.]\d|\d ?{_MONTH}|\bday \d"
)
_DAY_AND_TIME = re.compile(r"(\d+[-/.]\d+[-/.]\d\d+)[ T](\d\d?:\d\d(?::\d\d)?)")
_ISO = re.compile(r"\dt\d")
_NEAR = timedelta(days=3)
_EXCEL_EPOCH = datetime(1899, 12, 30)
_EXCEL_DAYS = range(20_000, 80_000)  # From 1954 to 2119.


class Stamp(NamedTuple):
    """`clock` is the time since midnight on the wall; None for a date that is written alone.

    A slot such as 08:00-09:00 lasts `until` then.
    """

    day: date | None
    clock: timedelta | None
    zone: tzinfo | None = None
    until: timedelta | None = None


class Stamps:
    """Reads one table's dates and times. 03/04/2026 follows the order that its others prove."""

    def __init__(
        self, times: Iterable[Any], order: str | None, form: str | None, dates: Iterable[Any] = ()
    ) -> None:
        parts, plain = list(map(_parts, times)), cells.remembering(cells.plain)
        clocks = set(map(str.lower, {plain(part[-1]) for part in parts})) - {""}
        days = set(map(plain, chain(dates, (part[0] for part in parts))))
        self._numeric = [cell for cell in days | clocks if _numeric_date(cell)]
        self.order = order or _proven_order(self._numeric)
        self.format = form
        self.near: date | None = None  # For a date with no year.
        self._habits = habits_of({clock: _rest(clock) for clock in clocks}, form)
        self._stamp = cells.remembering(self._of_cell)

    def order_within(self, days: tuple[date, date] | None) -> str | None:
        """The order in which all the dates come near these days, if in the other none does."""
        if days is None or not self._numeric:
            return None
        near = {}
        for order in ("dmy", "mdy"):
            with suppress(InputError):
                found = map(Stamps((), order, None).day, self._numeric)
                near[order] = {days[0] - _NEAR <= day <= days[1] + _NEAR for day in found}
        fitting = [order for order, found in near.items() if found == {True}]
        return fitting[0] if fitting and {False} in near.values() else None

    def warn_of_doubts(self, place: str) -> None:
        if self._habits.only_small:
            warn(
                f"{place}: times such as 9 are read as 00:09; "
                'set time_format = "hours" if they are hours, or "hhmm" if that is right'
            )

    def read(self, cell: Any) -> Stamp:
        """`order` and `near` must be settled before the first call."""
        return self._from_parts(cell) if isinstance(cell, Parts) else self._stamp(cell)

    def _of_cell(self, cell: Any) -> Stamp:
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

    def day(self, cell: Any) -> date:
        whole = cells.text(cell) if isinstance(cell, Parts) else cell
        if (day := self.read(whole).day) is None:
            raise InputError(f"{shown(cells.text(cell))} is not a date; write it like 2026-03-14")
        return day

    def _from_parts(self, parts: Parts) -> Stamp:
        day, *_, clock = parts
        stamp = Stamp(None, None) if cells.is_void(clock) else self.read(clock)
        return stamp if stamp.day or cells.is_void(day) else stamp._replace(day=self.day(day))

    def _from_text(self, written: str) -> Stamp:
        if self.format == "minutes" and re.fullmatch(r"-?\d+", written):
            return Stamp(None, timedelta(minutes=int(written)))
        if self.format is not None and "%" in self.format:
            try:
                return _native(datetime.strptime(written, self.format))
            except ValueError:
                pass  # A column of dates alone may stand beside those that the pattern is for.
        if both := _DAY_AND_TIME.fullmatch(written):  # Apart, most have been read before.
            with suppress(InputError):
                return Stamp(self.day(both[1]), self.read(both[2]).clock)
        written = standardised(written)
        if found := _date_in(written):
            day = self._day(found)
            return (
                self._clock(found["rest"], written)._replace(day=day)
                if found["rest"]
                else Stamp(day, None)
            )
        if _NUMBER.fullmatch(written):
            hours = self._habits.hours(written)
            return _from_number(written) if hours is None else Stamp(None, hours)
        return self._clock(written, written)

    def _clock(self, written: str, whole: str) -> Stamp:
        if (
            written.isdecimal()
            and self.format == "hours"
            and (hours := self._habits.hours(written))
        ):
            return Stamp(None, hours)
        slot = SLOT.fullmatch(written)
        if slot is None or (slot["dash"] == "-" and (self._habits.offsets or _ISO.search(whole))):
            return _time(written)
        begins, ends = (_time(slot[side]).clock or timedelta() for side in ("start", "end"))
        if slot["end"].endswith("pm") and not slot["start"].endswith("m"):
            afternoon = begins + timedelta(hours=12)
            begins = afternoon if afternoon < ends else begins
        return Stamp(None, begins, until=ends + timedelta(days=ends <= begins))

    def _day(self, found: re.Match[str]) -> date:
        parts = found.groupdict()
        if "year" not in parts:
            return self._in_nearest_year(found)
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
            raise UnclearError(
                f"{shown(found[0])} could have the day or the month first; "
                'set date_order = "dmy" or date_order = "mdy"'
            )
        number = int(month) if month.isdigit() else MONTHS.index(month[:3]) + 1
        return date(int(year) + (2000 if len(year) <= 2 else 0), number, int(day))

    def _in_nearest_year(self, found: re.Match[str]) -> date:
        if (near := self.near) is None:
            raise UnclearError(
                f"{shown(found[0])} has no year; add it, or set date = the first day, as 2026-03-14"
            )
        month = MONTHS.index(found["month"][:3]) + 1
        return date(near.year + round((near.month - month) / 12), month, int(found["day"]))


def has_date(cell: Any) -> bool:
    written = standardised(cells.plain(cell))
    return bool(_date_in(written))


def is_date_alone(cell: Any) -> bool:
    return has_date(cell) and _rest(cells.plain(cell).lower()).strip("0:") == ""


def names_a_day(label: str) -> bool:
    return bool(_DAY_NAME.search(label.lower()))


def _rest(written: str) -> str:
    """What follows a date, or all if there is none."""
    found = _date_in(standardised(written))
    return written if found is None else found["rest"]


def has_date_and_time(cell: Any) -> bool:
    found = _date_in(cells.plain(cell).lower()) if isinstance(cell, str | datetime) else None
    return bool(found and _TIME.fullmatch(found["rest"]))


def looks_like_time(cell: Any) -> bool:
    return has_date_and_time(cell) or bool(re.match(r"\d\d?:\d", cells.plain(cell)))


def _parts(cell: Any) -> Sequence[Any]:
    """Its date first and its time last. A workbook's own says nothing of how others are read."""
    *days, time = cell if isinstance(cell, Parts) else (cell,)
    if isinstance(time, str) and (both := _DAY_AND_TIME.fullmatch(time)):
        return both.groups()
    return *days, "" if isinstance(time, datetime) else time


def _is_written(cell: Any) -> bool:
    return not isinstance(cell, date | time | timedelta)


@lru_cache(4096)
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


def _numeric_date(written: str) -> re.Match[str] | None:
    return _DATES[-1].fullmatch(standardised(written))


def _proven_order(written: Iterable[str]) -> str | None:
    dates = list(filter(None, map(_numeric_date, written)))
    firsts, lasts = ({found[part] for found in dates} for part in ("one", "year"))
    if len(firsts) == 1 < len(lasts) and all(len(part) == 2 for part in firsts | lasts):
        return "ymd"  # Of 26-03-14 and 26-03-15, it is not the year that moves on.
    proven = set()
    for found in dates:
        one, two = int(found["one"]), int(found["two"])
        proven |= {"dmy"} if one > 12 >= two else {"mdy"} if two > 12 >= one else set()
    return proven.pop() if len(proven) == 1 else None
