"""A gate, stand or dock door."""

from collections.abc import Mapping, Sequence
from typing import Any

from attrs import field, frozen

from dockopt.model import values
from dockopt.model.errors import InputError, shown, within


@frozen
class Door:
    """A place that serves one visit at a time, or any number if it is `unlimited`.

    No visit may overlap one of the `closures`, each a pair (closes, reopens). `position` is
    (x, y), for drawing. `attributes` are free values for plugins to read.
    """

    id: str
    closures: Sequence[tuple[int, int]] = field(default=(), kw_only=True)
    unlimited: bool = field(default=False, kw_only=True)
    position: tuple[float, float] | None = field(default=None, kw_only=True)
    attributes: Mapping[str, Any] = field(factory=dict, hash=False, kw_only=True)

    def __attrs_post_init__(self) -> None:
        with within(f"door {shown(self.id)}"):
            values.settle(self, "id", values.label)
            values.settle(self, "closures", _closures)
            values.settle(self, "unlimited", values.flag)
            values.settle_optional(self, "position", _position)
            values.settle(self, "attributes", values.free_values)


def _position(value: Any, name: str) -> tuple[float, ...]:
    return tuple(values.number(part, name) for part in values.two(value, name, "[x, y]"))


def _closures(value: Any, name: str) -> tuple[tuple[int, int], ...]:
    closures = []
    for index, closure in enumerate(values.items(value, name)):
        place = f"{name}[{index}]"
        closes, reopens = values.pair_of_times(closure, place)
        if reopens <= closes:
            raise InputError(f"{place} runs from {closes} to {reopens}; make it end later")
        closures.append((closes, reopens))
    return tuple(closures)
