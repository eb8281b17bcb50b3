"""A day's plan: which truck goes to which door, and when."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from attrs import evolve

from dockopt import Precedence, Problem, Visit
from dockopt.plugin import listed
from dockopt.tables import Names, Row, Scenario, Table
from dockopt_freight import pricing
from dockopt_freight.access import Access, soft_rules
from dockopt_freight.settings import DaySettings
from dockopt_freight.shipments import equipment_needs, read_shipments
from dockopt_freight.terminal import DIRECTIONS, read_terminal
from dockopt_freight.traffic import GENERAL, CargoTraffic, Shipment, pallets_by_visit
from dockopt_freight.trucks import WRITTEN, read_trucks, truck_visit


def load_day(scenario: Scenario, settings: DaySettings) -> Problem:
    terminal = read_terminal(scenario, settings)
    trucks = read_trucks(scenario, terminal.table)
    shipments = read_shipments(scenario, settings, (trucks.ids, "truck"), (trucks.ids, "truck"))
    shipments = _with_truck_names(shipments, trucks)
    closures = scenario.closures(terminal.table, "door")
    traffic = CargoTraffic(list(_between_trucks(shipments, trucks)), terminal.ways)
    needs = equipment_needs(traffic.shipments, settings)
    access = Access(scenario, trucks, terminal.table, "truck", needs)
    visits = list(_visits(scenario, settings, trucks, traffic, access))
    scenario.raise_errors()

    pricing.supply_costs(scenario, settings, traffic, has_positions=terminal.all_placed)
    any_due = any("due" in visit.attributes for visit in visits)
    scenario.default_costs(pricing.carrying(settings), *(["tardiness"] if any_due else []))
    precedences = _precedences(_held(settings, shipments, visits), traffic)
    return Problem(
        [terminal.door(row, closures[row["door"]]) for row in terminal.table],
        visits,
        [
            *pricing.missed_pallets(scenario, traffic, wanted=settings.precedence == "soft"),
            *pricing.stranded_pallets(scenario, traffic, visits),
            *soft_rules(access.penalties),
        ],
        buffer=settings.buffer,
        precedences=precedences,
        travel_times={
            name: traffic.ways[name].minutes
            for name in sorted({rule.travel for rule in precedences if rule.travel})
        },
        visit_noun="truck",
        attributes=traffic.as_attributes(),
    )


def _with_truck_names(shipments: Table, trucks: Table) -> Table:
    """Of a trailer that comes more than once, each end of a shipment means the call that suits."""
    calls = defaultdict(list)
    for row in trucks:
        calls[row[WRITTEN], row["direction"]].append(row["truck"])
    directions = Names(DIRECTIONS, "direction")
    gone = {(row["truck"], directions.get(row["direction"])) for row in trucks.left_out}
    rows = []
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
        rows.append(evolve(row, values={**row.values, **{end: names[end][0] for end in names}}))
    return evolve(shipments, rows=rows)


def _between_trucks(shipments: Table, trucks: Table) -> Iterator[Shipment]:
    """A row with no pallets ties no trucks together."""
    directions = {row[name]: row["direction"] for row in trucks for name in ("truck", WRITTEN)}
    for row in shipments:
        for end, wanted, verb in (("from", "inbound", "start"), ("to", "outbound", "end")):
            if (found := directions.get(row[end], wanted)) != wanted:
                row.report(
                    f"{row[end]!r} is {found}, but a shipment must {verb} at an {wanted} truck; "
                    "correct this row or the truck's direction",
                    end,
                )
        if row["pallets"]:
            yield Shipment(row["from"], row["to"], row["pallets"], row["class"])


def _visits(
    scenario: Scenario, settings: DaySettings, trucks: Table, traffic: CargoTraffic, access: Access
) -> Iterator[Visit]:
    shipped = pallets_by_visit(traffic.shipments)
    for index, row in enumerate(trucks):
        doors = access.doors_for(index)
        with row.checking():
            yield truck_visit(scenario, settings, row, shipped[row["truck"]], doors)


def _held(settings: DaySettings, shipments: Table, visits: Sequence[Visit]) -> Iterator[Row]:
    """The shipments that their outbound truck must wait for."""
    first = {v.id: v.earliest_start if v.pinned_start is None else v.pinned_start for v in visits}
    unloaded = {visit.id: first[visit.id] + visit.duration for visit in visits}
    for row in shipments:
        wait = unloaded[row["from"]] - first[row["to"]]
        near = settings.hold_within is not None and wait <= settings.hold_within
        if row["pallets"] and (settings.precedence == "hard" or row["hold"] or near):
            yield row


def _precedences(held: Iterable[Row], traffic: CargoTraffic) -> list[Precedence]:
    rules = []
    for row in held:
        way = row["class"] if row["class"] in traffic.ways else GENERAL
        rules.append((row["from"], row["to"], way if traffic.ways[way].speed else None))
    return [Precedence(before, after, travel=way) for before, after, way in dict.fromkeys(rules)]
