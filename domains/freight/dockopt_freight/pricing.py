"""Handing the traffic to the cost models, and the costs that follow from the rules."""

from collections.abc import Iterator, Sequence
from typing import Any

from dockopt import Cost, Visit
from dockopt.tables import Scenario
from dockopt_freight.settings import CargoClass, Settings
from dockopt_freight.traffic import GENERAL, CargoTraffic, Shipment


def carrying(settings: Settings) -> str:
    """The model that prices the way across the floor, if the scenario lists no costs."""
    return "cargo" if settings.classes else "pallets"


def supply_costs(
    scenario: Scenario, settings: Settings, traffic: CargoTraffic, *, has_positions: bool
) -> None:
    general, rows = traffic.ways[GENERAL], _rows(traffic.shipments)
    scenario.supply(shipments=rows, distances=general.distances, transfer_speed=general.speed)
    scenario.supply("flow", flows=rows)
    scenario.supply("peak", stock=False)  # It gets the shipments whether or not it asks for them.
    scenario.supply(
        "cargo",
        shipments=[list(shipment) for shipment in traffic.shipments],
        classes=_cargo_classes(settings, traffic) or None,
    )
    if has_positions:  # Neighbours are then found by where they stand, not by the way between.
        scenario.supply("congestion", distances=None)


def missed_pallets(scenario: Scenario, traffic: CargoTraffic, *, wanted: bool) -> Iterator[Cost]:
    """The model knows one way, so each entry gets a twin for each class with a way of its own."""
    model, groups = "missed_pallets", traffic.by_way()
    entries = [entry for entry in scenario.settings.get("costs", ()) if entry.get("model") == model]
    if entries:
        scenario.supply(model, shipments=_rows(groups.pop(GENERAL)))
    for entry in entries or ([{}] if wanted else []):
        own = {key: entry[key] for key in ("name", "weight", "cost") if key in entry}
        for name, shipments in groups.items() if "shipments" not in entry else ():
            way = traffic.ways[name]
            speed: dict[str, Any] = {} if way.speed is None else {"transfer_speed": way.speed}
            yield Cost(model, shipments=_rows(shipments), distances=way.distances, **speed, **own)


def stranded_pallets(
    scenario: Scenario, traffic: CargoTraffic, visits: Sequence[Visit]
) -> list[Cost]:
    """Without this cost, turning a truck away would earn whatever its pallets cost to carry."""
    optional = {visit.id for visit in visits if not visit.required}
    at_risk = [s for s in traffic.shipments if s.source in optional or s.target in optional]
    if not at_risk or "stranded_pallets" in scenario.cost_models:
        return []
    return [Cost("stranded_pallets", shipments=_rows(at_risk))]


def _rows(shipments: Sequence[Shipment]) -> list[list[Any]]:
    return [[source, target, pallets] for source, target, pallets, _ in shipments]


def _cargo_classes(settings: Settings, traffic: CargoTraffic) -> dict[str, dict[str, Any]]:
    classes: dict[str, dict[str, Any]] = {}
    shared = traffic.ways[GENERAL]
    for name, kind in ({GENERAL: CargoClass()} | settings.classes).items():
        classes[name] = {"handling_cost": kind.handling_cost}
        distances = traffic.ways.get(name, shared).distances
        if distances is not shared.distances or kind.distance_cost != 1:
            classes[name]["distances"] = distances * kind.distance_cost
    return classes if settings.classes else {}
