"""What an airport scenario may set. docs/airport.md describes each; times are in minutes."""

from datetime import date
from typing import Any, Literal

from attrs import Attribute, Converter, field, frozen

from dockopt import InputError
from dockopt.plugin import not_negative, positive

TABLES = (
    "flights",
    "legs",
    "ssim",
    "gates",
    "transfers",
    "walkways",
    "distances",
    "ramp",
    "roads",
    "closures",
    "neighbours",
    "lanes",
)


def _day(value: Any, key: "Attribute[Any]") -> date | None:
    try:
        return None if value is None else date.fromisoformat(str(value)[:10])
    except ValueError:
        raise InputError(
            f"{key.name} must be a date such as 2026-03-14, not {value!r:.80}"
        ) from None


_DAY = Converter(_day, takes_field=True)


@frozen(kw_only=True)
class Apron:
    name: str = "Apron"
    cost: float | None = field(default=None, validator=not_negative)
    bus_distance: float | None = field(default=None, validator=not_negative)


@frozen(kw_only=True)
class Towing:
    longer_than: int = field(default=240, validator=not_negative)
    cost: float = field(validator=not_negative)
    ignores: list[str] = field(factory=list)
    tow_off_after: int | None = field(default=None, validator=positive)
    minutes: int = field(default=0, validator=not_negative)
    tugs: int | str | None = None

    def __attrs_post_init__(self) -> None:
        if self.tugs is not None and not self.minutes:
            raise InputError("tugs need the time that a tow takes; set minutes")


@frozen(kw_only=True)
class Layout:
    shape: Literal["linear", "pier", "satellite"]
    spacing: float = field(default=50, validator=positive)
    approach: float = field(default=150, validator=not_negative)
    piers: int = field(default=1, validator=positive)
    pier_spacing: float = field(default=250, validator=positive)
    width: float = field(default=30, validator=not_negative)


@frozen(kw_only=True)
class Settings:
    buffer: int = field(default=0, validator=not_negative)
    airport: str | None = None
    only_day: date | None = field(default=None, converter=_DAY)  # type: ignore[misc]
    first_day: date | None = field(default=None, converter=_DAY)  # type: ignore[misc]
    last_day: date | None = field(default=None, converter=_DAY)  # type: ignore[misc]
    all_day_stays: bool = True
    deboarding: int = field(default=45, validator=positive)
    boarding: int = field(default=60, validator=positive)
    longest_turn: int | None = field(default=None, validator=positive)
    legs_dated_by: Literal["departure", "arrival"] | None = None
    unknown_flights: Literal["error", "skip"] = "error"
    remote_cost: float = field(default=0, validator=not_negative)
    bus_distance: float | None = field(default=None, validator=not_negative)
    metric: Literal["straight", "grid"] = "straight"
    entrance: tuple[float, float] | None = None
    exit: tuple[float, float] | None = None
    apron: Apron | None = None
    towing: Towing | None = None
    layout: Layout | None = None

    def __attrs_post_init__(self) -> None:
        if self.only_day and (self.first_day or self.last_day):
            raise InputError("there are both only_day and first_day or last_day; keep one")
        if self.first_day and self.last_day and self.last_day < self.first_day:
            raise InputError("last_day is before first_day; correct one")

    @property
    def days(self) -> tuple[date | None, date | None]:
        """The first and the last that are planned, as far as they are set."""
        return self.only_day or self.first_day, self.only_day or self.last_day

    def joins(self, arrival: int, departure: int) -> bool:
        return self.longest_turn is None or departure - arrival <= self.longest_turn
