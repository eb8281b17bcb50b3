"""The table of shipments, for a day and for a standing plan."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from dockopt.tables import Column, Scenario, Table
from dockopt_freight.settings import Settings
from dockopt_freight.traffic import GENERAL, Shipment

Ends = tuple[Sequence[str] | None, str]
"""The ids that one end of a shipment may have, if they are known, and the word for them."""


def read_shipments(scenario: Scenario, settings: Settings, sources: Ends, targets: Ends) -> Table:
    classes = [*settings.classes, GENERAL] if settings.classes else None
    columns = [
        Column("from", choices=sources[0], noun=sources[1], aliases=("inbound", "origin")),
        Column("to", choices=targets[0], noun=targets[1], aliases=("outbound", "destination")),
        Column("pallets", "number"),
        Column("class", choices=classes, default=GENERAL, aliases=("cargo class",)),
        Column("hold", "flag", default=False),
    ]
    return scenario.table("shipments", columns)


def equipment_needs(shipments: Iterable[Shipment], settings: Settings) -> dict[str, set[str]]:
    """By visit, what the classes of its cargo ask of its door."""
    needs: dict[str, set[str]] = defaultdict(set)
    for source, target, _, name in shipments:
        if name in settings.classes:
            needs[source].update(settings.classes[name].equipment)
            needs[target].update(settings.classes[name].equipment)
    return needs
