"""A standing plan: a door for each origin and destination, with no clock."""

from collections.abc import Iterator, Sequence

from dockopt import InputError, Problem, Visit
from dockopt.tables import Column, Row, Scenario, Table
from dockopt_freight import pricing
from dockopt_freight.access import Access, soft_rules
from dockopt_freight.capacity import Scale
from dockopt_freight.lanes import read_lanes
from dockopt_freight.settings import Settings
from dockopt_freight.shipments import equipment_needs
from dockopt_freight.terminal import attributes, read_terminal
from dockopt_freight.traffic import CargoTraffic


def load_standing(scenario: Scenario, settings: Settings) -> Problem:
    terminal = read_terminal(scenario, settings, Column("capacity", "number"))
    doors = terminal.table
    lanes, shipments = read_lanes(scenario, settings, doors)
    needs = equipment_needs(shipments, settings)
    access = Access(scenario, lanes, doors, "lane", needs)
    scale = Scale.fitting([row["pallets"] for row in lanes], [row["capacity"] for row in doors])
    visits = list(_visits(lanes, doors, access, scale))
    scenario.raise_errors()

    traffic = CargoTraffic(shipments, terminal.ways)
    pricing.supply_costs(scenario, settings, traffic, has_positions=terminal.all_placed)
    scenario.default_costs(pricing.carrying(settings))
    return Problem(
        [terminal.door(row, scale.closures(row["capacity"])) for row in doors],
        visits,
        soft_rules(access.penalties),
        timed=False,
        visit_noun="lane",
        attributes=traffic.as_attributes(),
    )


def _visits(lanes: Table, doors: Table, access: Access, scale: Scale) -> Iterator[Visit]:
    for index, row in enumerate(lanes):
        allowed = access.doors_for(index)
        if not access.all_doors_known:
            continue
        with row.checking():
            _check_size(
                row, doors, [row["pinned_door"]] if row["pinned_door"] else allowed.get("doors")
            )
            yield Visit(
                row["lane"],
                0,
                scale.end,
                scale.duration(row["pallets"]),
                **allowed,
                pinned_door=row["pinned_door"],
                attributes=attributes(row, ("direction", "pallets", "equipment", "carrier")),
            )


def _check_size(lane: Row, doors: Table, allowed: Sequence[str] | None) -> None:
    largest = max(row["capacity"] for row in doors if allowed is None or row["door"] in allowed)
    if lane["pallets"] > largest:
        raise InputError(
            f"{lane['lane']!r} has {lane['pallets']:g} pallets, but no door that accepts it holds "
            f"more than {largest:g}; split it, or raise a capacity"
        )
