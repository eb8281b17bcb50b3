"""The keys of a freight scenario. docs/freight.md describes each."""

from typing import Any, Literal

from attrs import field, frozen

from dockopt import InputError
from dockopt.plugin import MAX_DOORS, not_negative
from dockopt_freight.handover import Transfer
from dockopt_freight.traffic import GENERAL

Shape = Literal["I", "L", "T", "U", "H", "X"]

DAY = 24 * 60


def _within(least: float, most: float) -> Any:
    def check(_: object, attribute: Any, value: float | None) -> None:
        if value is not None and not least <= value <= most:
            raise InputError(f"{attribute.name} must be from {least:g} to {most:g}, not {value:g}")

    return check


_rate = _within(0.001, 1e9)


def _precedence(value: Any) -> str:
    if isinstance(value, bool):
        return "hard" if value else "off"
    if value not in ("hard", "soft", "off"):
        raise InputError(f'precedence must be true, false or "soft", not {value!r:.80}')
    return str(value)


def _one_or_more(value: Any) -> tuple[str, ...]:
    names = [value] if isinstance(value, str) else value
    if not isinstance(names, list | tuple) or not all(isinstance(name, str) for name in names):
        raise InputError(f"equipment must be a name or a list of names, not {value!r:.80}")
    return tuple(names)


@frozen(kw_only=True)
class Floor:
    shape: Shape = "I"
    doors: int | None = field(default=None, validator=_within(1, MAX_DOORS))
    door_spacing: float = field(default=4, validator=_within(0.1, 1000))
    width: float = field(default=30, validator=_within(0.1, 10_000))
    aisle_offset: float | None = field(default=None, validator=not_negative)
    corner_clearance: float = field(default=15, validator=_within(0, 10_000))

    def __attrs_post_init__(self) -> None:
        if self.offset > self.width / 2:
            raise InputError(f"aisle_offset must be at most half the width, {self.width / 2:g}")

    @property
    def offset(self) -> float:
        """From a wall to the aisle that runs along it."""
        return self.width / 4 if self.aisle_offset is None else self.aisle_offset


@frozen(kw_only=True)
class CargoClass:
    equipment: tuple[str, ...] = field(default=(), converter=_one_or_more)
    transfer_speed: float | None = field(default=None, validator=_rate)
    distance_cost: float = field(default=1, validator=not_negative)
    handling_cost: float = field(default=0, validator=not_negative)


@frozen(kw_only=True)
class Appointments:
    slot: int = field(default=1, validator=_within(1, DAY))
    early_rate: float = field(default=0, validator=not_negative)
    late_rate: float = field(default=0, validator=not_negative)
    grace: int = field(default=0, validator=not_negative)
    detention_rate: float = field(default=0, validator=not_negative)
    free_time: int = field(default=120, validator=not_negative)

    def __attrs_post_init__(self) -> None:
        if DAY % self.slot:
            raise InputError(f"slots of {self.slot} minutes do not fill a day; try 15, 30 or 60")


@frozen(kw_only=True)
class CdapSettings:
    transfer_speed: float | None = field(default=None, validator=_rate)
    standing: Literal[True] = True


@frozen(kw_only=True)
class Settings:
    """What a standing plan takes, and a day too."""

    standing: bool = False
    transfer_speed: float | None = field(default=None, validator=_rate)
    floor: Floor | None = None
    metric: Literal["grid", "straight"] = "grid"
    classes: dict[str, CargoClass] = field(factory=dict)

    def __attrs_post_init__(self) -> None:
        if self.classes.get(GENERAL, CargoClass()).transfer_speed is not None:
            raise InputError(f"classes.{GENERAL} moves at the scenario's transfer_speed; set that")


@frozen(kw_only=True)
class DaySettings(Settings):
    buffer: int = field(default=0, validator=not_negative)
    precedence: str = field(default="hard", converter=_precedence)
    hold_within: int | None = field(default=None, validator=not_negative)
    handling_rate: float | None = field(default=None, validator=_rate)
    setup_time: int = field(default=0, validator=not_negative)
    transfer: Transfer = "staged"
    floor_capacity: float | None = field(default=None, validator=_rate)
    appointments: Appointments | None = None

    @property
    def slot(self) -> int:
        return 1 if self.appointments is None else self.appointments.slot
