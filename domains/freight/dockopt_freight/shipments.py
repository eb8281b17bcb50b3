"""The table of shipments, for a day and for a standing plan."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from attrs import evolve

from dockopt.plugin import listed
from dockopt.tables import Column, Names, Row, Scenario, Table
from dockopt_freight.settings import Settings
from dockopt_freight.traffic import GENERAL, Shipment
from dockopt_freight.trucks import TRUCK_DIRECTIONS, WRITTEN

Ends = tuple[Sequence[str] | None, str]
"""The ids that one end of a shipment may have, if they are known, and the word for them."""


_OF_A_DAY = (Column("lag", "minutes", default=0), Column("miss_cost", "number", default=None))


def read_shipments(scenario: Scenario, settings: Settings, sources: Ends, targets: Ends) -> Table:
    classes = [*settings.classes, GENERAL] if settings.classes else None
    columns = [
        Column("from", choices=sources[0], noun=sources[1], aliases=("inbound", "origin")),
        Column("to", choices=targets[0], noun=targets[1], aliases=("outbound", "destination")),
        Column("pallets", "number"),
        Column("class", choices=classes, default=GENERAL, aliases=("cargo class",)),
        Column("hold", "flag", default=False),
    ]
    if settings.standing:
        return scenario.table("shipments", columns)
    return scenario.table("shipments", [*columns, *_OF_A_DAY], required=False)


def between_trucks(scenario: Scenario, settings: Settings, trucks: Table) -> list[Shipment]:
    """A row with no pallets ties no trucks together."""
    table = read_shipments(scenario, settings, (trucks.ids, "truck"), (trucks.ids, "truck"))
    directions = {row[name]: row["direction"] for row in trucks for name in ("truck", WRITTEN)}
    shipments = []
    for row in _with_truck_names(table, trucks):
        for end, wanted, verb in (("from", "inbound", "start"), ("to", "outbound", "end")):
            if (found := directions.get(row[end], wanted)) not in (wanted, "both"):
                row.report(
                    f"{row[end]!r} is {found}, but a shipment must {verb} at an {wanted} truck; "
                    "correct this row or the truck's direction",
                    end,
                )
        if row["pallets"]:
            columns = ("from", "to", "pallets", "class", "lag", "miss_cost", "hold")
            shipments.append(Shipment(*(row[column] for column in columns)))
    return shipments


def _with_truck_names(shipments: Table, trucks: Table) -> Iterator[Row]:
    """Of a trailer that comes more than once, each end of a shipment means the call that suits."""
    calls = defaultdict(list)
    for row in trucks:
        for way in _ways(row["direction"]):
            calls[row[WRITTEN], way].append(row["truck"])
    directions = Names(TRUCK_DIRECTIONS, "direction")
    gone = {(r["truck"], w) for r in trucks.left_out for w in _ways(directions.get(r["direction"]))}
    for row in shipments:
        ends = {end: (row[end], way) for end, way in (("from", "inbound"), ("to", "outbound"))}
        if any(call in gone and call not in calls for call in ends.values()):
            row.leave_out("with the row that they refer to")
            continue
        names = {end: calls.get(call, [row[end]]) for end, call in ends.items()}
        for end, (_, *others) in names.items():
            if others:
                row.report(
                    f"{row[end]!r} could be {listed(names[end], 4)}; write one of those", end
                )
        renamed = {end: name for end, (name, *_) in names.items() if name != row[end]}
        yield evolve(row, values={**row.values, **renamed}) if renamed else row


def _ways(direction: str) -> Sequence[str]:
    return ("inbound", "outbound") if direction == "both" else (direction,)


def equipment_needs(shipments: Iterable[Shipment], settings: Settings) -> dict[str, set[str]]:
    """By visit, what the classes of its cargo ask of its door."""
    needs: dict[str, set[str]] = defaultdict(set)
    for source, target, _, name, *_ in shipments:
        if name in settings.classes:
            needs[source].update(settings.classes[name].equipment)
            needs[target].update(settings.classes[name].equipment)
    return needs
