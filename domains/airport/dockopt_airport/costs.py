"""The data that cost models get from an airport's tables, and the airport's own costs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from dockopt import Cost
from dockopt.plugin import warn
from dockopt.tables import Scenario
from dockopt_airport.distances import Distances
from dockopt_airport.gates import Gates
from dockopt_airport.settings import Settings
from dockopt_airport.stays import FlightVisit
from dockopt_airport.transfers import Transfers

_NO_WALKS = "add the table walkways or distances, x and y for the gates, or a [layout]"


def supply(
    scenario: Scenario, stays: Sequence[FlightVisit], transfers: Transfers, distances: Distances
) -> None:
    people, bags = _flows(stays, transfers, "passengers"), _flows(stays, transfers, "bags")
    cargo = _flows(stays, transfers, "cargo", "cargo_class")
    arriving, departing = _counts(stays, "arriving"), _counts(stays, "departing")
    walks, exits, entrances = distances.walks, distances.to_exit, distances.from_entrance
    ramp = walks if distances.ramp is None else distances.ramp
    scenario.supply(
        transfers=people,
        distances=walks,
        ramp_distances=ramp,
        arriving=None if exits is None else arriving,
        departing=None if entrances is None else departing,
        exit_distances=None if exits is None else exits.tolist(),
        entrance_distances=None if entrances is None else entrances.tolist(),
    )
    scenario.supply("baggage", transfers=bags, distances=ramp)
    scenario.supply("cargo", shipments=cargo, distances=ramp)
    scenario.supply("congestion", distances=ramp)
    if any(stay.visit.part_of for stay in stays):
        scenario.supply("preferences", once_per_stay=True)
    possible = {
        "passengers": (people and walks is not None)
        or ((arriving or departing) and exits is not None),
        "baggage": bags and ramp is not None,
        "cargo": cargo and ramp is not None,
        "preferences": any("preferred_doors" in stay.visit.attributes for stay in stays),
    }
    scenario.default_costs(*(model for model, is_possible in possible.items() if is_possible))
    _check_needs(scenario, transfers, {"passengers": walks, "bags": ramp, "cargo": ramp})
    _warn_of_unused_data(scenario, possible, bool(people or bags or cargo), ramp)
    if "passengers" in scenario.cost_models and (arriving or departing) and exits is None:
        warn("no way to an entrance or exit is known, so only transfer passengers count")


def own_costs(settings: Settings, gates: Gates, stays: Sequence[FlightVisit]) -> Iterator[Cost]:
    """A towed flight pays half of a stand's cost for arriving there, and half for departing."""
    stands = np.outer([len(stay.sides) / 2 for stay in stays], [gate.cost for gate in gates])
    penalties = np.array([stay.penalties for stay in stays])
    for name, costs in (("stands", stands), ("rules", penalties)):
        if costs.any():
            costs.flags.writeable = False  # Then nobody needs a copy.
            yield Cost("placement", name=name, costs=costs)
    tows = [[stay.visit.continues, stay.visit.id, 1] for stay in stays if stay.visit.continues]
    if settings.towing is not None and tows:
        elsewhere = settings.towing.cost * (1 - np.eye(len(gates)))
        yield Cost("flow", name="tows", flows=tows, distances=elsewhere)


def _warn_of_unused_data(
    scenario: Scenario, possible: dict[str, Any], has_transfers: bool, ways: Any
) -> None:
    if "costs" not in scenario.settings:
        if has_transfers and ways is None:
            warn(f"the transfers cost nothing, since no distances are known; {_NO_WALKS}")
    elif possible["preferences"] and not any(
        entry.get("model") == "preferences" and "rules" not in entry
        for entry in scenario.settings["costs"]
    ):
        warn('preferred_gates has no effect; add [[costs]] with model = "preferences" and no rules')


def _counts(stays: Sequence[FlightVisit], who: str) -> dict[str, float]:
    counts = {stay.visit.id: stay.visit.attributes[f"{who}_passengers"] for stay in stays}
    return {visit: count for visit, count in counts.items() if count}


def _flows(
    stays: Sequence[FlightVisit], transfers: Transfers, amount: str, *more: str
) -> list[list[Any]]:
    """Rows of from visit, to visit, amount and the columns `more`, with repeats added up."""
    visits = {(stay.turn, side): stay.visit.id for stay in stays for side in stay.sides}
    totals: dict[tuple[Any, ...], float] = defaultdict(int)
    for transfer in transfers.members:
        ends = visits.get((transfer.source, "arrival")), visits.get((transfer.target, "departure"))
        if transfer.row[amount] and None not in ends:
            totals[*ends, *(transfer.row[column] for column in more)] += transfer.row[amount]
    return [[source, target, total, *rest] for (source, target, *rest), total in totals.items()]


def _check_needs(scenario: Scenario, transfers: Transfers, ways: dict[str, Any]) -> None:
    """A cost with nothing to price would pass for a saving."""
    needs = {"passengers": "passengers", "connections": "passengers"}
    needs |= {"baggage": "bags", "cargo": "cargo"}
    for entry in scenario.settings.get("costs", ()):
        model = str(entry.get("model"))
        if (amount := needs.get(model)) is None or {"transfers", "shipments"} & set(entry):
            continue
        if amount in transfers.amounts:
            if ways[amount] is None and "distances" not in entry:
                scenario.report(f"the cost {model} needs distances; {_NO_WALKS}")
        elif model != "passengers" or transfers.amounts:
            warn(f"the cost {model} finds no column {amount} among the transfers")
