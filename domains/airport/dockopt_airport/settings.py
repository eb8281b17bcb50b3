"""What an airport scenario may set. docs/airport.md describes each; times are in minutes."""

from datetime import date
from typing import Any, Literal

from attrs import field, frozen
from attrs.validators import ge, gt, optional

from dockopt import InputError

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
    cost: float | None = field(default=None, validator=optional(ge(0)))
    bus_distance: float | None = field(default=None, validator=optional(ge(0)))


@frozen(kw_only=True)
class Towing:
    longer_than: int = field(default=240, validator=ge(0))
    cost: float = field(validator=ge(0))


@frozen(kw_only=True)
class Layout:
    shape: Literal["linear", "pier", "satellite"]
    spacing: float = field(default=50, validator=gt(0))
    approach: float = field(default=150, validator=ge(0))
    piers: int = field(default=1, validator=ge(1))
    pier_spacing: float = field(default=250, validator=gt(0))
    width: float = field(default=30, validator=ge(0))


@frozen(kw_only=True)
class Settings:
    buffer: int = field(default=0, validator=ge(0))
    only_day: date | None = field(default=None, converter=_day)
    all_day_stays: bool = True
    deboarding: int = field(default=45, validator=ge(1))
    boarding: int = field(default=60, validator=ge(1))
    longest_turn: int | None = field(default=None, validator=optional(ge(1)))
    unknown_flights: Literal["error", "skip"] = "error"
    remote_cost: float = field(default=0, validator=ge(0))
    bus_distance: float | None = field(default=None, validator=optional(ge(0)))
    metric: Literal["straight", "grid"] = "straight"
    entrance: tuple[float, float] | None = None
    exit: tuple[float, float] | None = None
    apron: Apron | None = None
    towing: Towing | None = None
    layout: Layout | None = None
