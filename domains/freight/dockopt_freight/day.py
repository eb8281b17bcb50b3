"""A day's plan: which truck goes to which door, and when."""

from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np
from attrs import evolve

from dockopt import Cost, Problem, Visit
from dockopt.plugin import warn
from dockopt.tables import Scenario, Table
from dockopt_freight import pricing, waiting
from dockopt_freight.access import Access, soft_rules
from dockopt_freight.appointments import appointment_costs
from dockopt_freight.settings import DaySettings
from dockopt_freight.shipments import between_trucks, equipment_needs
from dockopt_freight.terminal import Terminal, read_terminal
from dockopt_freight.traffic import CargoTraffic, Floats, Shipment, pallets_by_visit
from dockopt_freight.trucks import longest_waits, read_trucks, returns, truck_visit
from dockopt_freight.work import (
    Pallets,
    Work,
    handover_of,
    only_while_worked,
    work_of,
    working_minutes,
)


def load_day(scenario: Scenario, settings: DaySettings) -> Problem:
    terminal = read_terminal(scenario, settings, needs_distances=scenario.has("shipments"))
    trucks = read_trucks(scenario, settings, terminal.table)
    shipments = between_trucks(scenario, settings, trucks)
    trucks = _with_pallets(trucks, shipments)
    closures = scenario.closures(terminal.table, "door")
    access = Access(scenario, trucks, terminal.table, "truck", equipment_needs(shipments, settings))
    selector = scenario.selector(trucks, terminal.table, ("truck", "door"))
    minutes = working_minutes(settings, trucks, selector.durations())
    unknown = np.isnan(minutes)  # A truck with no duration at all gets its own error.
    access.require("gives it a duration", ~unknown | unknown.all(axis=1, keepdims=True))
    stays = list(_stays(scenario, settings, trucks, shipments, access, minutes))
    trip_costs = terminal.matrix(scenario, "trip_costs") if scenario.has("trip_costs") else None
    scenario.raise_errors()

    visits, works = [visit for visit, _ in stays], {visit.id: work for visit, work in stays}
    traffic = CargoTraffic(shipments, terminal.ways, handover_of(settings, works, shipments))
    traffic = waiting.with_holds(traffic, settings, visits)
    precedences = waiting.precedences(traffic)
    _supply(scenario, settings, traffic, visits, terminal)
    problem = Problem(
        [terminal.door(row, closures[row["door"]]) for row in terminal.table],
        visits,
        [
            *waiting.costs(scenario, settings, traffic, visits, trip_costs),
            *soft_rules(access.penalties),
            *appointment_costs(settings.appointments, visits),
            *_floor_limit(settings, traffic, visits),
            *longest_waits(trucks, visits),
        ],
        buffer=settings.buffer,
        precedences=[*precedences, *returns(trucks)],
        travel_times={
            name: traffic.ways[name].minutes
            for name in sorted({rule.travel for rule in precedences if rule.travel})
        },
        start_step=settings.slot,
        visit_noun="truck",
        attributes=traffic.as_attributes(),
    )
    return only_while_worked(scenario.with_common_tables(problem, selector), works)


def _with_pallets(trucks: Table, shipments: Sequence[Shipment]) -> Table:
    shipped = pallets_by_visit(shipments)
    rows = [
        evolve(row, values={**row.values, "pallets": shipped[row["truck"]]})
        if row["pallets"] is None
        else row
        for row in trucks
    ]
    return evolve(trucks, rows=rows)


def _stays(
    scenario: Scenario,
    settings: DaySettings,
    trucks: Table,
    shipments: Sequence[Shipment],
    access: Access,
    minutes: Floats,
) -> Iterator[tuple[Visit, Work]]:
    off, on = (pallets_by_visit(shipments, [end]) for end in ("source", "target"))
    for index, row in enumerate(trucks):
        doors, name = access.doors_for(index), row["truck"]
        allowed = set(doors.get("doors", access.ids))
        usable = np.array([door in allowed for door in access.ids], np.bool_)
        with row.checking():
            work = work_of(
                row, np.where(usable, minutes[index], np.nan), Pallets(off[name], on[name])
            )
            stays = dict(compress(zip(access.ids, work.stay.tolist(), strict=True), usable))
            yield truck_visit(scenario, settings, row, stays, doors), work


def _supply(
    scenario: Scenario,
    settings: DaySettings,
    traffic: CargoTraffic,
    visits: Sequence[Visit],
    terminal: Terminal,
) -> None:
    if terminal.has_distances:
        pricing.supply_costs(scenario, settings, traffic, has_positions=terminal.all_placed)
    carrying = [pricing.carrying(settings)] * scenario.has("shipments")
    any_due = any("due" in visit.attributes for visit in visits)
    scenario.default_costs(*carrying, *["tardiness"] * any_due)


def _floor_limit(
    settings: DaySettings, traffic: CargoTraffic, visits: Sequence[Visit]
) -> Iterator[Cost]:
    if (limit := settings.floor_capacity) is None:
        return
    if not traffic.shipments:
        warn("floor_capacity has no effect, since only shipments take up the floor")
        return
    if not all(one.hold for one in traffic.shipments) or not all(v.required for v in visits):
        warn("floor_capacity does not count missed or stranded pallets; the summary's peak does")
    rows = pricing.rows_of(traffic.shipments)
    yield Cost("peak", name="floor", shipments=rows, stock_from="start", limit=limit, hard=True)
