"""What crosses the floor, and by which way. A problem carries this in its attributes."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from attrs import asdict, field, frozen
from numpy.typing import NDArray

from dockopt import Problem
from dockopt.plugin import rounded_up
from dockopt_freight.handover import Handover

Floats = NDArray[np.float64]

GENERAL = "general"  # The class of a shipment that names none.


class Shipment(NamedTuple):
    """If it is on `hold`, it may not miss its truck."""

    source: str
    target: str
    pallets: float
    cargo_class: str = GENERAL
    lag: int = 0
    miss_cost: float | None = None
    hold: bool = False


def pallets_by_visit(
    shipments: Iterable[Shipment], ends: Sequence[str] = ("source", "target")
) -> Mapping[str, float]:
    """Of the shipments that have it at one of these ends, and 0 for a visit with none."""
    totals: dict[str, float] = defaultdict(int)
    for shipment in shipments:
        for visit in (getattr(shipment, end) for end in ends):
            totals[visit] = round(totals[visit] + shipment.pallets, 9)
    return totals


@frozen(eq=False)
class Way:
    """Door-to-door distances, and the speed of whatever carries a pallet along them."""

    distances: Floats
    speed: float | None

    @cached_property
    def minutes(self) -> Floats:
        """Rounded up. Without a speed, crossing takes no time."""
        if self.speed is None:
            return np.zeros_like(self.distances)
        return rounded_up(self.distances / self.speed)


@frozen(eq=False)
class CargoTraffic:
    """`ways` holds the general way, and one for each class with its own distances or speed."""

    shipments: Sequence[Shipment]
    ways: Mapping[str, Way]
    handover: Handover = field(factory=Handover)

    def way_name(self, shipment: Shipment) -> str:
        return shipment.cargo_class if shipment.cargo_class in self.ways else GENERAL

    def minutes_needed(self, shipment: Shipment, door: int) -> Floats:
        """From this door to each: the least time between its trucks, as `handover` measures it."""
        minutes = self.ways[self.way_name(shipment)].minutes[door]
        out, into = self.handover.shifts(shipment.source, shipment.target, len(minutes))
        return np.asarray(self.handover.needed(minutes + shipment.lag + out[door] + into))

    def by_way(self) -> dict[str, list[Shipment]]:
        groups: dict[str, list[Shipment]] = {name: [] for name in self.ways}
        for shipment in self.shipments:
            groups[self.way_name(shipment)].append(shipment)
        return groups

    def as_attributes(self) -> dict[str, Any]:
        ways = {
            name: {"distances": way.distances, "speed": way.speed}
            for name, way in self.ways.items()
        }
        return {"shipments": self.shipments, "ways": ways, "handover": asdict(self.handover)}

    @classmethod
    def of(cls, problem: Problem) -> Self | None:
        """None if the problem holds none that fits its doors, as after an edit by hand."""
        ways = {
            name: Way(np.array(way["distances"], np.float64), way["speed"])
            for name, way in problem.attributes.get("ways", {}).items()
        }
        doors, visits = len(problem.doors), {visit.id for visit in problem.visits}
        handover = Handover(**problem.attributes.get("handover", {}))
        by_door: list[Any] = [*handover.unloaded.values(), *handover.loading.values()]
        by_door += [way.distances for way in ways.values()]
        if GENERAL not in ways or any(len(values) != doors for values in by_door):
            return None
        shipments = (Shipment(*row) for row in problem.attributes.get("shipments", ()))
        return cls([s for s in shipments if {s.source, s.target} <= visits], ways, handover)
