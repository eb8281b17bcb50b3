"""Which shipments a truck must wait for, and what the others cost if they miss it."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from attrs import asdict, evolve

from dockopt import Cost, Precedence, Visit
from dockopt.tables import Scenario
from dockopt_freight.pricing import rows_of
from dockopt_freight.settings import DaySettings
from dockopt_freight.stranded import MISSED_COST
from dockopt_freight.traffic import GENERAL, CargoTraffic, Floats, Shipment

_MISSED = "missed_pallets"

Entry = Mapping[str, Any]


def with_holds(
    traffic: CargoTraffic, settings: DaySettings, visits: Sequence[Visit]
) -> CargoTraffic:
    """A shipment with a miss cost of its own is held only where it says so itself."""
    first = {v.id: v.earliest_start if v.pinned_start is None else v.pinned_start for v in visits}
    unloaded = {visit.id: first[visit.id] + visit.duration for visit in visits}

    def is_held(one: Shipment) -> bool:
        wait = unloaded[one.source] + one.lag - first[one.target]
        near = settings.hold_within is not None and wait <= settings.hold_within
        return one.hold or (one.miss_cost is None and (settings.precedence == "hard" or near))

    return evolve(traffic, shipments=[s._replace(hold=is_held(s)) for s in traffic.shipments])


def precedences(traffic: CargoTraffic) -> list[Precedence]:
    rules = []
    for one in traffic.shipments:
        if one.hold and traffic.handover.is_plain(one.source, one.target):
            way = traffic.way_name(one)
            rules.append(
                (one.source, one.target, one.lag, way if traffic.ways[way].speed else None)
            )
    return [Precedence(*ends, lag=lag, travel=way) for *ends, lag, way in dict.fromkeys(rules)]


def costs(
    scenario: Scenario,
    settings: DaySettings,
    traffic: CargoTraffic,
    visits: Sequence[Visit],
    trip_costs: Floats | None,
) -> Iterator[Cost]:
    """The model missed_pallets prices the usual shipments, and `handovers` all the others."""
    entries = [e for e in scenario.settings.get("costs", ()) if e.get("model") == _MISSED]
    usual = evolve(traffic, shipments=[s for s in traffic.shipments if _is_usual(traffic, s)])
    if entries:
        scenario.supply(_MISSED, shipments=rows_of(usual.by_way()[GENERAL]))
    pricers = [entry for entry in entries if "shipments" not in entry]
    pricers += [{}] * (settings.precedence == "soft" and not entries)
    for entry in pricers:
        yield from _missed(usual, entry, besides=[GENERAL] * bool(entries))
    others = [one for one in traffic.shipments if not _is_usual(traffic, one)]
    pricers = pricers or [{"cost": 0}]
    for entry in pricers:
        loads = [(one, one.pallets * _miss_cost(one, entry)) for one in others if not one.hold]
        name, weight = entry.get("name", _MISSED), entry.get("weight", 1)
        yield from _handovers(traffic, loads, name=name, weight=weight)
    held = [(s, 1.0) for s in others if s.hold and not traffic.handover.is_plain(*s[:2])]
    yield from _handovers(traffic, held, charge="hard")
    if trip_costs is not None:
        trips = [(one, 1.0) for one in traffic.shipments]
        yield from _handovers(traffic, trips, name="trips", charge="made", scales=trip_costs)
    yield from _stranded(scenario, traffic, visits, pricers if others else None)


def _is_usual(traffic: CargoTraffic, one: Shipment) -> bool:
    return traffic.handover.is_plain(*one[:2]) and not one.lag and one.miss_cost is None


def _miss_cost(one: Shipment, entry: Entry) -> float:
    return _number(entry, "cost", MISSED_COST) if one.miss_cost is None else one.miss_cost


def _number(entry: Entry, key: str, default: float) -> float:
    """One that is no number is refused later, when the entry is read as a cost."""
    value = entry.get(key)
    return value if isinstance(value, int | float) else default


def _missed(traffic: CargoTraffic, entry: Entry, besides: Sequence[str]) -> Iterator[Cost]:
    """The model knows one way, so an entry gets a twin for each class with a way of its own."""
    own = {key: entry[key] for key in ("name", "weight", "cost") if key in entry}
    for name, shipments in traffic.by_way().items():
        way = traffic.ways[name]
        speed: dict[str, Any] = {} if way.speed is None else {"transfer_speed": way.speed}
        if name not in besides:
            yield Cost(
                _MISSED, shipments=rows_of(shipments), distances=way.distances, **speed, **own
            )


def _handovers(
    traffic: CargoTraffic, loads: Sequence[tuple[Shipment, float]], **options: Any
) -> Iterator[Cost]:
    """Each load is a shipment and its amount. What a truck takes back itself is always in time."""
    for name, way in traffic.ways.items():
        rows = [
            [one.source, one.target, amount, one.lag]
            for one, amount in loads
            if traffic.way_name(one) == name and amount and one.source != one.target
        ]
        if rows:
            timing = asdict(traffic.handover)
            yield Cost("handovers", loads=rows, minutes=way.minutes, **timing, **options)


def _stranded(
    scenario: Scenario,
    traffic: CargoTraffic,
    visits: Sequence[Visit],
    pricers: Sequence[Entry] | None,
) -> Iterator[Cost]:
    """Without this cost, turning a truck away would earn whatever its pallets cost to carry.

    `pricers` are given where the shipments' miss costs are not all in the model missed_pallets.
    """

    def options(shipments: Sequence[Shipment]) -> dict[str, Any]:
        if pricers is None:
            return {}
        return {
            "miss_costs": [
                sum(_number(entry, "weight", 1) * _miss_cost(one, entry) for entry in pricers)
                for one in shipments
            ]
        }

    model, optional = "stranded_pallets", {visit.id for visit in visits if not visit.required}
    entries = [entry for entry in scenario.settings.get("costs", ()) if entry.get("model") == model]
    at_risk = [s for s in traffic.shipments if s.source in optional or s.target in optional]
    if entries and not any("shipments" in entry for entry in entries):
        scenario.supply(model, **options(traffic.shipments))
    elif at_risk and not entries:
        yield Cost(model, shipments=rows_of(at_risk), **options(at_risk))
