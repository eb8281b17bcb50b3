"""Handing the traffic to the cost models."""

from collections.abc import Sequence
from typing import Any

from dockopt.tables import Scenario
from dockopt_freight.settings import CargoClass, Settings
from dockopt_freight.traffic import GENERAL, CargoTraffic, Shipment


def carrying(settings: Settings) -> str:
    """The model that prices the way across the floor, if the scenario lists no costs."""
    return "cargo" if settings.classes else "pallets"


def supply_costs(
    scenario: Scenario, settings: Settings, traffic: CargoTraffic, *, has_positions: bool
) -> None:
    general, rows = traffic.ways[GENERAL], rows_of(traffic.shipments)
    scenario.supply(shipments=rows, distances=general.distances, transfer_speed=general.speed)
    scenario.supply("flow", flows=rows)
    scenario.supply("peak", stock=False)  # It gets the shipments whether or not it asks for them.
    scenario.supply(
        "cargo",
        shipments=[list(shipment[:4]) for shipment in traffic.shipments],
        classes=_cargo_classes(settings, traffic) or None,
    )
    if has_positions:  # Neighbours are then found by where they stand, not by the way between.
        scenario.supply("congestion", distances=None)


def rows_of(shipments: Sequence[Shipment]) -> list[list[Any]]:
    return [list(shipment[:3]) for shipment in shipments]


def _cargo_classes(settings: Settings, traffic: CargoTraffic) -> dict[str, dict[str, Any]]:
    classes: dict[str, dict[str, Any]] = {}
    shared = traffic.ways[GENERAL]
    for name, kind in ({GENERAL: CargoClass()} | settings.classes).items():
        classes[name] = {"handling_cost": kind.handling_cost}
        distances = traffic.ways.get(name, shared).distances
        if distances is not shared.distances or kind.distance_cost != 1:
            classes[name]["distances"] = distances * kind.distance_cost
    return classes if settings.classes else {}
