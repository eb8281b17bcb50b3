"""What an airport scenario may set. docs/airport.md describes each; times are in minutes."""

from datetime import date
from typing import Any, Literal

from attrs import field, frozen

from dockopt import InputError
from dockopt.plugin import not_negative, positive

TABLES = (
    "flights",
    "legs",
    "gates",
    "transfers",
    "walkways",
    "distances",
    "ramp",
    "roads",
    "closures",
    "neighbours",
)


def _day(value: Any) -> date | None:
    try:
        return None if value is None else date.fromisoformat(str(value)[:10])
    except ValueError:
        raise InputError(f"only_day must be a date such as 2026-03-14, not {value!r:.80}") from None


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
    only_day: date | None = field(default=None, converter=_day)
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
