"""Days of the week, as timetables write them."""

import re
import unicodedata

from dockopt import InputError

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_WORDS = {"daily": "1234567", "all": "1234567", "weekdays": "12345", "weekends": "67"}
# Each day has its own place in these, and a mark there if the flight does not operate.
_BY_PLACE = re.compile(
    "[1.0_-][2.0_-][3.0_-][4.0_-][5.0_-][6.0_-][7.0_-]|[m._-][t._-][w._-][t._-][f._-][s._-][s._-]"
    "|[01]{7}|[yn]{7}"
)


def weekdays(written: str) -> set[int]:
    """Monday is 1. A blank is every day."""
    text = unicodedata.normalize("NFKC", written).strip().casefold() or "daily"
    if _BY_PLACE.fullmatch(text):
        text = "".join(str(day) for day, mark in enumerate(text, 1) if mark not in ".0_-n")
    text, all_but = re.subn(r"^(x|except|not) ?(?=\w)", "", text)
    text = re.sub(r"[a-z]{2,}", lambda word: _WORDS.get(word[0]) or _weekday(word[0]), text)
    text = re.sub(r"([1-7]) ?(?:-|\u2013|to) ?([1-7])", _run_of_days, text)
    days = [int(digit) for digit in re.findall("[1-7]", text)]
    if not days or len(set(days)) < len(days) or re.search(r"[^1-7 .,;/_+&]", text):
        raise InputError(
            f"{written!r:.40} are no days of the week; write them like 1.3.5.., 135 or Mon-Fri"
        )
    return set(range(1, 8)).difference(days) if all_but else set(days)


def _weekday(word: str) -> str:
    days = (str(day) for day, name in enumerate(_WEEKDAYS, 1) if name.startswith(word))
    return next(days, word)


def _run_of_days(ends: re.Match[str]) -> str:
    first, last = int(ends[1]), int(ends[2])
    return "".join(str((first + step - 1) % 7 + 1) for step in range((last - first) % 7 + 1))
