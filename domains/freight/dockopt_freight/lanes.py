"""Origins and destinations as one table of lanes, which the rules treat as they treat trucks."""

from collections.abc import Iterator
from typing import NamedTuple

from attrs import evolve

from dockopt.plugin import warn
from dockopt.tables import Column, Names, Row, Scenario, Table
from dockopt_freight.settings import Settings
from dockopt_freight.shipments import read_shipments
from dockopt_freight.traffic import Shipment, pallets_by_visit


class _Side(NamedTuple):
    noun: str
    end: str  # The column of the shipments that names one.
    direction: str


_ORIGINS = _Side("origin", "from", "inbound")
_DESTINATIONS = _Side("destination", "to", "outbound")


def read_lanes(
    scenario: Scenario, settings: Settings, doors: Table
) -> tuple[Table, list[Shipment]]:
    """Where a side has no table, its lanes are those that the shipments name."""
    columns = [
        Column("pallets", "number", default=None, aliases=("volume",)),
        Column("equipment", "list", default=(), aliases=("needs",)),
        Column("carrier", default=None),
        Column("pinned_door", default=None, choices=doors.ids, noun="door"),
    ]
    tables = {
        side: scenario.table(f"{side.noun}s", [Column(side.noun, "id"), *columns])
        for side in (_ORIGINS, _DESTINATIONS)
        if scenario.has(f"{side.noun}s")
    }
    ends = [(tables[s].ids if s in tables else None, s.noun) for s in (_ORIGINS, _DESTINATIONS)]
    loads = read_shipments(scenario, settings, *ends)
    for side in {_ORIGINS, _DESTINATIONS} - tables.keys():
        tables[side] = _named_in(loads, side, columns)
    origins, destinations = (_lane_ids(tables, side) for side in (_ORIGINS, _DESTINATIONS))
    shipments = [
        Shipment(
            origins.get(row["from"]), destinations.get(row["to"]), row["pallets"], row["class"]
        )
        for row in loads
        if row["pallets"]
    ]
    rows = [
        *_lanes(tables[_ORIGINS], _ORIGINS, origins, shipments),
        *_lanes(tables[_DESTINATIONS], _DESTINATIONS, destinations, shipments),
    ]
    blank = {name: None for row in rows for name in row.attributes}
    rows = [evolve(row, attributes={**blank, **row.attributes}) for row in rows]
    return Table("origins and destinations", rows, ["lane", *blank]), shipments


def _named_in(loads: Table, side: _Side, columns: list[Column]) -> Table:
    """Each lane stands in the first row that names it, however later rows spell it."""
    groups = Names.groups(row[side.end] for row in loads)
    blank = {column.name: column.default for column in columns}
    rows = [
        evolve(loads.rows[places[0]], values={side.noun: name, **blank}, attributes={})
        for name, places in groups.items()
    ]
    return Table(loads.place, rows, ids=list(groups))


def _lane_ids(tables: dict[_Side, Table], side: _Side) -> Names:
    """A place that both sends and receives is two lanes, "Lyon inbound" and "Lyon outbound"."""
    both = set(tables[_ORIGINS].ids or ()) & set(tables[_DESTINATIONS].ids or ())
    names = tables[side].ids or ()
    return Names({n: f"{n} {side.direction}" if n in both else n for n in names}, side.noun)


def _lanes(table: Table, side: _Side, ids: Names, shipments: list[Shipment]) -> Iterator[Row]:
    shipped = pallets_by_visit(shipments)
    for row in table:
        name, lane = row[side.noun], ids.get(row[side.noun])
        pallets = shipped[lane] if row["pallets"] is None else row["pallets"]
        if pallets:
            place = {"origin": None, "destination": None, side.noun: name}
            ours = {"lane": lane, "direction": side.direction, "pallets": pallets}
            yield evolve(row, values={**row.values, **place, **ours})
        elif shipped[lane]:
            row.report(
                f"it is 0, but {name!r} has shipments; correct it or leave it blank", "pallets"
            )
        else:
            warn(f"{row.place}: {name!r} has no pallets, so it gets no door")
