"""The cost of pallets that do not travel, because a truck of theirs is turned away."""

from collections.abc import Iterator
from math import fsum

import numpy as np
from attrs import field, frozen

from dockopt import Cost, Problem
from dockopt.plugin import Constant, Flow, Pairs, Rows, Term, not_negative

_MISSED_COST = 100  # What the model missed_pallets charges by default.


@frozen
class StrandedPallets:
    """Pallets whose inbound or outbound truck is turned away."""

    shipments: Rows = field(metadata={"help": "[from visit, to visit, pallets] for each shipment"})
    cost: float | None = field(
        default=None,
        validator=not_negative,
        metadata={"help": "per pallet; without it, the most that a pallet can cost if it travels"},
    )

    def terms(self, problem: Problem) -> Iterator[Term]:
        """Each pallet at risk is charged, and refunded if both of its trucks have a door."""
        loads = Pairs.from_ids(problem, self.shipments, "shipments")
        required = np.array([visit.required for visit in problem.visits], np.bool_)
        at_risk = loads.only(~(required[loads.source] & required[loads.target]))
        charges = at_risk.amount * (_dearest(problem) if self.cost is None else self.cost)
        total = fsum(charges)
        yield Constant(total)
        yield Constant(fsum([*charges, -total]))  # What rounding lost, so a full refund leaves 0.
        refunds = Pairs(at_risk.source, at_risk.target, -charges)
        yield Flow(refunds, np.ones((len(problem.doors), len(problem.doors))))


def _dearest(problem: Problem) -> float:
    """Entries of one model and name price different pallets, so only the dearest counts."""
    most: dict[tuple[str, str], float] = {}
    for cost in problem.costs:
        key = cost.model, cost.name
        most[key] = max(most.get(key, 0), cost.weight * _most_per_pallet(cost))
    return sum(most.values())


def _most_per_pallet(cost: Cost) -> float:
    options = cost.options
    if cost.model == "missed_pallets":
        return float(options.get("cost", _MISSED_COST))
    if cost.model not in ("pallets", "cargo", "flow"):
        return 0
    shared = options.get("distances", 0)
    return max(
        float(kind.get("handling_cost", 0) + np.max(kind.get("distances", shared), initial=0))
        for kind in (options.get("classes") or {"": {}}).values()
    )
