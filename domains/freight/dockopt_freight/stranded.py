"""The cost of pallets that do not travel, because a truck of theirs is turned away."""

from collections.abc import Iterable, Iterator
from math import fsum
from typing import Any

import numpy as np
from attrs import field, frozen

from dockopt import Cost, InputError, Problem
from dockopt.plugin import Constant, Flow, Pairs, Rows, Term, not_negative

MISSED_COST = 100  # What the model missed_pallets charges by default.


@frozen
class StrandedPallets:
    """Pallets whose inbound or outbound truck is turned away."""

    shipments: Rows = field(metadata={"help": "[from visit, to visit, pallets] for each shipment"})
    cost: float | None = field(
        default=None,
        validator=not_negative,
        metadata={"help": "per pallet; without it, the most that a pallet can cost if it travels"},
    )
    miss_costs: list[float] | None = field(
        default=None, metadata={"help": "for each shipment, what a pallet costs if it misses"}
    )

    def terms(self, problem: Problem) -> Iterator[Term]:
        """Each pallet at risk is charged, and refunded if both of its trucks have a door."""
        loads = Pairs.from_ids(problem, self.shipments, "shipments")
        required = np.array([visit.required for visit in problem.visits], np.bool_)
        risky = ~(required[loads.source] & required[loads.target])
        at_risk, charges = loads.only(risky), (loads.amount * self._prices(problem))[risky]
        total = fsum(charges)
        yield Constant(total)
        yield Constant(fsum([*charges, -total]))  # What rounding lost, so a full refund leaves 0.
        refunds = Pairs(at_risk.source, at_risk.target, -charges)
        yield Flow(refunds, np.ones((len(problem.doors), len(problem.doors))))

    def _prices(self, problem: Problem) -> Any:
        if self.cost is not None:
            return self.cost
        if self.miss_costs is None:
            return _dearest(problem.costs)
        if len(self.miss_costs) != len(self.shipments):
            raise InputError(f"give one of miss_costs for each shipment ({len(self.shipments):,})")
        carrying = (cost for cost in problem.costs if cost.model != "missed_pallets")
        return np.add(self.miss_costs, _dearest(carrying))


def _dearest(costs: Iterable[Cost]) -> float:
    """Entries of one model and name price different pallets, so only the dearest counts."""
    most: dict[tuple[str, str], float] = {}
    for cost in costs:
        key = cost.model, cost.name
        most[key] = max(most.get(key, 0), cost.weight * _most_per_pallet(cost))
    return sum(most.values())


def _most_per_pallet(cost: Cost) -> float:
    options = cost.options
    if cost.model == "missed_pallets":
        return float(options.get("cost", MISSED_COST))
    if cost.model not in ("pallets", "cargo", "flow"):
        return 0
    shared = options.get("distances", 0)
    return max(
        float(kind.get("handling_cost", 0) + np.max(kind.get("distances", shared), initial=0))
        for kind in (options.get("classes") or {"": {}}).values()
    )
