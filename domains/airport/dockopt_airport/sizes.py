"""Aircraft sizes. Every way to give one becomes a wingspan in metres."""

import re
import unicodedata
from functools import lru_cache

from dockopt import InputError
from dockopt.tables import Row
from dockopt_airport.aircraft import WINGSPANS

# An ICAO code letter covers wingspans up to, but not including, 15, 24, 36, 52, 65 and 80 m.
LETTERS = {"A": 14.99, "B": 23.99, "C": 35.99, "D": 51.99, "E": 64.99, "F": 79.99}

# The FAA's design groups have the same limits.
_CLASSES = LETTERS | dict(zip(["I", "II", "III", "IV", "V", "VI"], LETTERS.values(), strict=True))
_FOOT = 0.3048
_WIDEST = 90

_LENGTH = re.compile(r"(\d\d?(?:[.,]\d+)?) ?(?:M|MET[ER]{2}S?)?|(\d+(?:[.,]\d+)?) ?(?:FT|FEET|')")
_PREAMBLE = re.compile(
    r"^(?:(?:UP TO|MAX|ICAO|CODE|LETTER|CATEGORY|CAT|CLASS|SIZE|ADG|GROUP|<=?|\u2264)[ .:]*)+"
)
_MAKERS = {
    r"AIRBUS(?: INDUSTRIE)?[ -]*A?": "A",
    r"BOEING[ -]*B?": "B",
    r"(?:EMBRAER[ -]*)?(?:ERJ|EMB|E)[ -]*(?=\d{3})|EMBRAER[ -]*(?=\d)": "E",
    r"FOKKER[ -]*F?": "F",
    r"BOMBARDIER|CANADAIR|COMAC|(?:MCDONNELL )?DOUGLAS|DE HAVILLAND(?: CANADA)?|BAE|AVRO": "",
}
_MODEL = re.compile(r"[AB]?[ -]?(3[0-8]\d|220|7[0-8]7)(?!\d)[ -]*(\d*)(.*)")
_SEVERAL_SERIES = re.compile(r"[A-Z\d][ -]\d+/\d+\b")  # The 72 of ATR 42/72 is no size of its own.
_SEPARATOR = re.compile(r"[,;/|+]| OR | TO |(?<=^[A-F]) ?[- ] ?(?=[A-F]\b)")


@lru_cache(1024)
def wingspan(size: str) -> float:
    """From a code letter, a length, a type's code or its name; of several, the widest."""
    written = unicodedata.normalize("NFKC", size).upper().replace("\u2013", "-")
    written = _PREAMBLE.sub("", re.sub(r"(?<=.)\(.*\)", "", written).strip())
    parts = [written] if _LENGTH.fullmatch(written) else _SEPARATOR.split(written)
    spans = [_one(part.strip()) for part in parts if part.strip()]
    if not spans or not all(spans) or _SEVERAL_SERIES.search(written):
        raise InputError(
            f"{size!r:.80} is not a code letter from A to F, a wingspan in metres or a known "
            "aircraft type; correct it, or give its size under the table's lookups"
        )
    return max(spans)


def wingspan_in(row: Row, *columns: str) -> float | None:
    """From the first of these columns that is filled in."""
    for column in columns:
        if row[column] is not None:
            with row.checking(column):
                return wingspan(row[column]) if isinstance(row[column], str) else float(row[column])
            break
    return None


def seems_in_feet(spans: list[float | None]) -> bool:
    """One large limit may stand for none, but no aircraft or stand is as wide as most of these."""
    known = [span for span in spans if span]
    return sum(_WIDEST < span < _WIDEST / _FOOT for span in known) > len(known) / 2


def letter(span: float) -> str:
    return next((name for name, limit in LETTERS.items() if span <= limit), "above F")


def _one(size: str) -> float:
    """0 if it is unknown, as from here on."""
    if length := _LENGTH.fullmatch(size):
        return float((length[1] or length[2]).replace(",", ".")) * (1 if length[1] else _FOOT)
    return _type(size) or _class(_PREAMBLE.sub("", size))


def _class(size: str) -> float:
    """A letter before a number begins a type's name, unless the number is the class's limit."""
    first, _, rest = size.partition(" ")
    span, rest = _CLASSES.get(first, 0), _PREAMBLE.sub("", rest.strip(" -:"))
    if rest[:1].isdigit() and not (_LENGTH.fullmatch(rest) and abs(_one(rest) - span) < 1):
        return 0
    return span


def _type(size: str) -> float:
    """By the most words from its start that are a code: "ATR 72-600" is an ATR72."""
    for maker, initial in _MAKERS.items():
        size = re.sub(f"^(?:{maker})", initial, size).strip()
    if size not in WINGSPANS and (model := _MODEL.fullmatch(size)):  # A B350 is a King Air.
        return _variant(*model.groups())
    words = re.split("[ -]+", size)
    for count in range(len(words), 0, -1):
        code = "".join(words[:count])
        # Letters after a number mark a variant with the same wing, as in MD11F or E190LR.
        for known in (code, re.sub(r"(?<=\d\d)[A-Z]+$", "", code)):
            if known in WINGSPANS:
                return WINGSPANS[known]
    return 0


def _variant(family: str, series: str, rest: str) -> float:
    """An Airbus or a Boeing. Its code is mostly its series' first digit after two of the family."""
    codes = [family[:2] + series[:1]] if family.endswith(("0", "7")) else []
    if family == "737" and ("MAX" in rest or len(series) == 1 or series == "10"):
        codes = ["7M8"]
    elif family == "777" and series[:1] in ("2", "3") and re.search("LR|F", rest):
        codes = ["77L"]
    elif family == "777" and series[:1] == "3" and "ER" in rest:
        codes = ["77W"]
    elif family == "777" and rest.startswith("X"):
        codes = ["779"]
    elif family in ("320", "220"):
        codes = []
    return next((WINGSPANS[c] for c in (*codes, family, f"A{family}") if c in WINGSPANS), 0)
