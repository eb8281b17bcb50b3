"""The flight leg records of a schedule file, as chapter 7 of IATA's SSIM lays them out."""

import re
from collections.abc import Callable, Iterator
from datetime import date

from attrs import frozen

from dockopt import InputError

_LENGTH = 200
_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_OPEN = "00XXX00"
_DATE, _TIME = r"\d\d[A-Z]{3}\d\d", r"([01]\d|2[0-3])[0-5]\d|2400"
_OFFSET, _STATION = r"[+-][01]\d[0-5]\d", "[A-Z0-9]{3}"
_MINUTES_A_DAY = 24 * 60


@frozen
class End:
    """Where a leg departs or arrives: `minutes` after the midnight that begins its day there."""

    station: str
    minutes: int
    utc_offset: int
    terminal: str


@frozen(kw_only=True)
class Leg:
    """Its days are those of the departure, and all its times local. `last` is None if open.

    The legs of one `itinerary` follow each other by `number`. One that is `marketed` is flown
    under another flight number.
    """

    line: int
    in_utc: bool
    airline: str
    flight: str
    itinerary: str
    number: int
    service_type: str
    first: date
    last: date | None
    weekdays: frozenset[int]
    every_weeks: int
    days_after_origin: int
    departure: End
    arrival: End
    aircraft: str
    seats: int | None
    onward: str | None
    layover: int
    marketed: bool


class _Record:
    """Its fields go by their first and last column, counted from 1 as the standard does."""

    def __init__(self, text: str) -> None:
        self._text = text.upper().ljust(_LENGTH)

    def text(self, first: int, last: int, form: str = ".*", what: str = "") -> str:
        found = self._text[first - 1 : last]
        if not re.fullmatch(form, found):
            columns = f"columns {first} to {last} hold" if last > first else f"column {first} holds"
            raise InputError(f"{columns} {found!r}, not {what}; correct the record")
        return found.strip()

    def day(self, first: int, may_be_blank: bool = False) -> date | None:
        if may_be_blank and not self.text(first, first + 6):
            return None
        found = self.text(first, first + 6, _DATE, "a date like 28MAR27")
        try:
            year, month = 2000 + int(found[5:]), _MONTHS.index(found[2:5]) + 1
            return date(year, month, int(found[:2]))
        except ValueError:
            if found == _OPEN:
                return None
            raise InputError(f"there is no date {found}; correct the record") from None

    def minutes(self, first: int) -> int:
        found = self.text(first, first + 3, _TIME, "a time like 0645")
        return 60 * int(found[:2]) + int(found[2:])

    def utc_offset(self, first: int) -> int:
        found = self.text(first, first + 4, _OFFSET, "a UTC variation like +0200")
        return int(f"{found[0]}1") * (60 * int(found[1:3]) + int(found[3:]))

    def date_variation(self, column: int) -> int | None:
        found = self.text(column, column, r"[\dAJ ]", "a date variation from A to 9")
        return -1 if found.isalpha() else int(found) if found else None

    def flight(self, first: int, suffix: int) -> str:
        airline = self.text(first, first + 2, "[A-Z0-9]{2}[A-Z ]", "an airline's code")
        number = self.text(first + 3, first + 6, r" *\d+ *", "a flight number")
        return f"{airline}{int(number)}{self.text(suffix, suffix, '[A-Z ]', 'a suffix')}"


class Schedule:
    """A file's legs. `damaged(line, error)` hears of each record that cannot be read."""

    def __init__(self, text: str, damaged: Callable[[int, InputError], None]) -> None:
        self.legs: list[Leg] = []
        self.marketed_lines: set[int] = set()
        self.is_closed = True
        self._carrier: _Record | None = None
        for line, record in enumerate(_records(text), 1):
            try:
                self._read(line, _Record(record))
            except InputError as error:
                damaged(line, error)

    def _read(self, line: int, record: _Record) -> None:
        kind = record.text(1, 1, "[0-5 ]", "the type of an SSIM record, from 1 to 5")
        if not kind:
            record.text(1, 20, " *", "the start of a record")
        elif kind == "2":
            self._carrier, self.is_closed = record, False
            record.text(2, 2, "[UL]", "the time mode U or L")
        elif kind == "3":
            if self._carrier is None:
                self._carrier = _Record("2L")  # So that the other legs are no further errors.
                raise InputError("no record of type 2 says whether times are UTC or local; add one")
            self.legs.append(_leg(line, record, self._carrier))
        elif kind == "4" and record.text(31, 33) == "050" and self.legs:
            self.marketed_lines.add(self.legs[-1].line)
        elif kind == "5":
            self.is_closed = True


def _records(text: str) -> Iterator[str]:
    """Some files have no line breaks."""
    lines = re.split(r"\r\n?|\n", text.rstrip("\x1a\r\n\0"))
    if len(lines) == 1:
        return (lines[0][at : at + _LENGTH] for at in range(0, len(lines[0]), _LENGTH))
    return iter(lines)


def _leg(line: int, record: _Record, carrier: _Record) -> Leg:
    flight, in_utc = record.flight(3, suffix=2), carrier.text(2, 2) == "U"
    first, last = (record.day(at) or carrier.day(at, may_be_blank=True) for at in (15, 22))
    days = record.text(29, 35, "(?=.*\\d)[1 ][2 ][3 ][4 ][5 ][6 ][7 ]", "days like '1 3 5 7'")
    if first is None or (last is not None and last < first):
        raise InputError("its period has no beginning before its end; correct the record")
    departure, arrival = _ends(record, in_utc)
    seats = re.findall(r"[A-Z](\d+)", re.split("VV|LL|PP", record.text(173, 192))[0])
    return Leg(
        line=line,
        in_utc=in_utc,
        airline=record.text(3, 5),
        flight=flight,
        itinerary=f"{flight} {record.text(128, 128)}{record.text(10, 11)}",
        number=int(record.text(12, 13, r"[ \d]\d", "a leg's number")),
        service_type=record.text(14, 14),
        first=first,
        last=last,
        weekdays=frozenset(map(int, days.replace(" ", ""))),
        every_weeks=int(record.text(36, 36, "[1-9 ]", "a frequency rate") or 1),
        days_after_origin=record.date_variation(193) or 0,
        departure=departure,
        arrival=arrival,
        aircraft=record.text(73, 75, "[A-Z0-9]{3}", "an aircraft type"),
        seats=sum(map(int, seats)) if seats else None,
        onward=record.flight(138, suffix=146) if record.text(138, 144) else None,
        layover=int(record.text(145, 145, r"[\d ]", "a number of days") or 0),
        marketed=record.text(149, 149) in ("L", "Z"),
    )


def _ends(record: _Record, in_utc: bool) -> tuple[End, End]:
    """The aircraft's times, not the passengers'. With no date variation, it flies under a day."""
    origin = record.text(37, 39, _STATION, "a station")
    leaves, there = record.minutes(44), record.utc_offset(48)
    destination = record.text(55, 57, _STATION, "a station")
    lands, here = record.minutes(58), record.utc_offset(66)
    variation = record.date_variation(194)
    lands += ((variation or 0) - (record.date_variation(193) or 0)) * _MINUTES_A_DAY
    if in_utc:
        leaves, lands = leaves + there, lands + here
    flown = (lands - here) - (leaves - there)
    if variation is None or flown < 0:
        lands += flown % _MINUTES_A_DAY - flown
    return (
        End(origin, leaves, there, record.text(53, 54)),
        End(destination, lands, here, record.text(71, 72)),
    )
