"""What crosses the floor, and by which way. A problem carries this in its attributes."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, Self

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from dockopt import Problem
from dockopt.plugin import rounded_up

Floats = NDArray[np.float64]

GENERAL = "general"  # The class of a shipment that names none.


class Shipment(NamedTuple):
    source: str
    target: str
    pallets: float
    cargo_class: str = GENERAL


def pallets_by_visit(shipments: Iterable[Shipment]) -> Mapping[str, float]:
    """0 for a visit with no shipment."""
    totals: dict[str, float] = defaultdict(int)
    for source, target, pallets, _ in shipments:
        for visit in (source, target):
            totals[visit] = round(totals[visit] + pallets, 9)
    return totals


@frozen(eq=False)
class Way:
    """Door-to-door distances, and the speed of whatever carries a pallet along them."""

    distances: Floats
    speed: float | None

    @property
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

    def by_way(self) -> dict[str, list[Shipment]]:
        groups: dict[str, list[Shipment]] = {name: [] for name in self.ways}
        for shipment in self.shipments:
            groups.get(shipment.cargo_class, groups[GENERAL]).append(shipment)
        return groups

    def as_attributes(self) -> dict[str, Any]:
        ways = {
            name: {"distances": way.distances, "speed": way.speed}
            for name, way in self.ways.items()
        }
        return {"shipments": self.shipments, "ways": ways}

    @classmethod
    def of(cls, problem: Problem) -> Self | None:
        """None if the problem holds none that fits its doors, as after an edit by hand."""
        ways = {
            name: Way(np.array(way["distances"], np.float64), way["speed"])
            for name, way in problem.attributes.get("ways", {}).items()
        }
        doors, visits = len(problem.doors), {visit.id for visit in problem.visits}
        if GENERAL not in ways or any(len(way.distances) != doors for way in ways.values()):
            return None
        shipments = (Shipment(*row) for row in problem.attributes.get("shipments", ()))
        return cls([s for s in shipments if {s.source, s.target} <= visits], ways)
