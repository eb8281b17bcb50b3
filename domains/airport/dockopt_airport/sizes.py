"""Aircraft sizes. Every way to give one becomes a wingspan in metres."""

import re

from dockopt import InputError
from dockopt.tables import Names, Row

# An ICAO code letter covers wingspans up to, but not including, 15, 24, 36, 52, 65 and 80 m.
LETTERS = {"A": 14.99, "B": 23.99, "C": 35.99, "D": 51.99, "E": 64.99, "F": 79.99}

# By ICAO and IATA code. A code that covers several variants has the span of the widest.
_SPANS = {
    "C208": 15.9,
    "BE20 B350": 17.7,
    "DHC6 DHT": 19.8,
    "E135 E145 ER3 ER4": 20.0,
    "CRJ1 CRJ2 CR1 CR2": 21.2,
    "SF34 SF3": 21.4,
    "CRJ7 CR7": 23.2,
    "AT43 AT45 AT46 AT4 AT5": 24.6,
    "CRJ9 CR9": 24.9,
    "E170 E75S E70": 26.0,
    "CRJX CRK": 26.2,
    "RJ85 RJ1H AR8 AR1": 26.3,
    "AT72 AT75 AT76 AT7": 27.1,
    "DH8C DH3": 27.4,
    "SU95 SU9": 27.8,
    "F70 F100": 28.1,
    "DH8D DH4 B712 717": 28.4,
    "E75L E175 E75 E7W E190 E195 E90 E95": 28.7,
    "MD82 MD83 MD88 MD90 M80 M82 M83 M88 M90": 32.9,
    "B733 B734 B735 733 734 735": 31.2,
    "E290 290": 33.7,
    "A318 318": 34.1,
    "BCS1 BCS3 A220 221 223 E295 295": 35.1,
    "A319 A320 A321 A19N A20N A21N 319 320 321 31N 32A 32B 32N 32Q 32S C919 919": 35.8,
    "B736 B737 B738 B739 736 737 738 739 73G 73H 73J 73W": 35.8,
    "B37M B38M B39M B3XM 7M7 7M8 7M9 7MJ": 35.9,
    "B752 B753 752 753 757 75W": 41.1,
    "A310 310": 43.9,
    "A306 AB6": 44.8,
    "B762 762": 47.6,
    "B763 763 76W": 50.9,
    "MD11 M11 B764 764 767": 51.9,
    "B788 B789 B78X 787 788 789 781": 60.1,
    "A330 A332 A333 A342 A343 330 332 333 342 343": 60.3,
    "B772 B773 772 773": 60.9,
    "A345 A346 345 346": 63.5,
    "A338 A339 338 339": 64.0,
    "B744 744": 64.4,
    "A350 A359 A35K 350 359 351 B777 B77L B77W 777 77L 77W": 64.8,
    "B748 748 74H": 68.4,
    "B778 B779 778 779": 71.8,
    "A124": 73.3,
    "A380 A388 380 388": 79.8,
}
_SIZES = Names(LETTERS | {c: span for codes, span in _SPANS.items() for c in codes.split()}, "size")
_METRES = re.compile(r"(\d\d?(?:[.,]\d+)?) ?m?")


def wingspan(size: str) -> float:
    """From a code letter, a number of metres, or a type such as "B738" or "B738 (OO-JAX)"."""
    if metres := _METRES.fullmatch(size):
        return float(metres[1].replace(",", "."))
    for spelling in (size, size.lower().removeprefix("code"), size.split()[0]):
        if (span := _SIZES.get(spelling)) is not None:
            return float(span)
    raise InputError(
        f"{size!r:.80} is not a code letter from A to F, a wingspan in metres or a known aircraft "
        "type; correct it, or give its size under the table's lookups"
    )


def wingspan_in(row: Row, *columns: str) -> float | None:
    """From the first of these columns that is filled in."""
    for column in columns:
        if row[column] is not None:
            with row.checking(column):
                return wingspan(row[column]) if isinstance(row[column], str) else float(row[column])
            break
    return None
