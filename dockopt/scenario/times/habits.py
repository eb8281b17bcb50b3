"""What 9, 9.30 and 06:00-07:00 mean in a table, as its other times show."""

import re
from collections.abc import Mapping
from datetime import timedelta
from typing import Literal, NamedTuple

from dockopt.scenario.sheets.faults import UnclearError

_CLOCK = r"(?:\d\d?[:.h]\d\d(?: ?[ap]m)?|\d\d? ?[ap]m|\d{4})"
SLOT = re.compile(rf"(?P<start>{_CLOCK})(?P<dash> ?[-\u2010-\u2015~] ?| to )(?P<end>{_CLOCK})")

_POINTED = re.compile(r"(\d\d?)(?:[.,](\d\d?))?")


class Habits(NamedTuple):
    """`numbers` says what a number below 100 is. With `offsets`, 06:00-07:00 is no slot.

    `only_small` is for whole numbers that could all be hours.
    """

    numbers: Literal["hhmm", "hh.mm", "hours", "days", "unclear"]
    offsets: bool = False
    only_small: bool = False

    def hours(self, written: str) -> timedelta | None:
        """None for a number that is HHMM, a part of a day or a date."""
        number = float(written.replace(",", "."))
        if self.numbers == "hours" and number < 48:
            return timedelta(hours=number)
        if self.numbers == "days" and number == 1:
            return timedelta(days=1)
        if self.numbers == "hhmm" or number >= 48 or not (found := _POINTED.fullmatch(written)):
            return None
        minutes = int((found[2] or "").ljust(2, "0"))
        if self.numbers == "hh.mm" and minutes < 60:
            return timedelta(hours=int(found[1]), minutes=minutes)
        if number >= 2:
            raise UnclearError(
                f"{written} is unclear as a time; write it like 09:30, or set time_format to "
                '"hh.mm" (9.30 is 09:30), "hours" (9.5 is) or "hhmm" (930 is)'
            )
        return None


def habits_of(times: Mapping[str, str], form: str | None) -> Habits:
    """`times` holds each cell as text, with its part that is not a date."""
    offsets = _are_offsets(times)
    if form is not None:
        return Habits(
            "hours" if form == "hours" else "hh.mm" if form == "hh.mm" else "hhmm", offsets
        )
    small = [found for found in map(_POINTED.fullmatch, times) if found]
    pointed = {found[2] for found in small if found[2] and int(found[1]) >= 2}
    if pointed:
        # 9.25 may be a quarter past, and 9.5 half past; 9.15 or 9.30 leave no such doubt.
        sure = all(part < "6" for part in pointed) and pointed != {"5"} and pointed != {"25", "5"}
        return Habits("hh.mm" if sure else "unclear", offsets)
    if any(re.fullmatch(r"0[.,]\d+", time) for time in times):
        return Habits("days", offsets)
    if any(re.fullmatch(r"\d{3,4}", time) for time in times.values()):
        return Habits("hhmm", offsets)
    whole = [int(time) for time in times.values() if time.isdecimal() and len(time) < 3]
    return Habits("hhmm", offsets, only_small=0 < max(whole, default=0) <= 24)


def _are_offsets(times: Mapping[str, str]) -> bool:
    """An offset is the same in every row, or the next in summer, and need not follow the time."""
    slots = {whole: SLOT.fullmatch(time) for whole, time in times.items()}
    found = {whole: slot for whole, slot in slots.items() if slot and slot["dash"] == "-"}
    starts, ends = (
        {s[side].replace(":", "").zfill(4) for s in found.values()} for side in ("start", "end")
    )
    if not ends or not all(re.fullmatch("(?:0[1-9]|1[01])[03]0", end) for end in ends):
        return False
    dated = any(times[whole] != whole for whole in found)
    steady = int(max(ends)) - int(min(ends)) <= 100
    return steady and max(starts) >= max(ends) and (dated or len(starts) > len(ends))
