"""Keeping down how much of something is in use at once."""

from collections.abc import Iterator
from typing import Any, Literal

import numpy as np
from attrs import evolve, frozen

from dockopt import InputError, Problem, Resource
from dockopt.plugin import Curve, Hard, Largest, Pairs, Rows, Term, Usage, not_negative
from dockopt.tables import Names
from dockopt_costs.curves import above
from dockopt_costs.groups import Listed, amounts, chosen_doors, in_words
from dockopt_costs.options import option

_MEASURES: dict[str, Any] = {"stay": "start_to_end", "start": "start_to_start", "end": "end_to_end"}
_STOCK: dict[str, Any] = {"start": "start_to_end", "end": "end_to_end"}
_FREE = Curve([(0, 0)])


@frozen
class Peak:
    """The most that is in use at once: doors, a resource, a column's amounts or floor stock."""

    amount_attribute: Listed | None = option(
        "the attributes with what a visit uses during its stay", default=None
    )
    resource: str | None = option("the resource whose uses count", default=None)
    stock: bool | None = option("count the shipments; the default if given any", default=None)
    shipments: Rows | None = option("[from visit, to visit, amount], for stock", default=None)
    stock_from: Literal["start", "end"] = option(
        "the edge of its first visit from which a shipment is stock", default="end"
    )
    doors: Listed | None = option("count only at these doors", default=None)
    door_key: str = option("the attribute that `doors` names them by", default="id")
    limit: float = option("this much costs nothing", default=0, validator=not_negative)
    charge: Literal["highest", "throughout"] = option(
        "the highest excess once, or the excess in each unit of time", default="highest"
    )
    cost: float = option("per unit above the limit", default=1, validator=not_negative)
    hard: bool = option("a plan above the limit is invalid", default=False)

    def terms(self, problem: Problem) -> Iterator[Term]:
        if self.hard and not self.limit:
            raise InputError("a hard peak needs a limit above 0; add one")
        if self.hard and (self.cost, self.charge) != (1, "highest"):
            raise InputError("a hard peak has no price; remove cost and charge, or hard")
        what, usage = self._usage(problem)
        counted = chosen_doors(problem, self.doors, self.door_key)
        usage = evolve(
            usage,
            curve=above(self.limit, usage.pairs.amount.sum(), self.cost),
            scales=counted if usage.scales is None else counted * usage.scales,
        )
        if self.hard:
            excess = f"{{amount}} above the limit of {self.limit:g}"
            yield Hard(usage, f"{what}: {excess} {{where}} ({{visits}})")
        else:
            yield Largest(usage) if self.charge == "highest" else usage

    def _usage(self, problem: Problem) -> tuple[str, Usage]:
        """What is counted, in words and as a term that has no price yet."""
        stock = self.shipments is not None if self.stock is None else self.stock
        if sum(map(bool, (self.amount_attribute, self.resource, stock))) > 1:
            raise InputError("give only one of amount_attribute, resource and stock")
        if stock:
            if self.shipments is None:
                raise InputError("stock needs shipments; add them")
            loads = Pairs.from_ids(problem, self.shipments, "shipments", signed=False)
            return "stock", Usage(loads, _FREE, measure=_STOCK[self.stock_from])
        if self.resource:
            resource = Names({r.id: r for r in problem.resources}, "resource").find(self.resource)
            return resource.id, _of_resource(problem, resource)
        everyone = np.arange(len(problem.visits))
        stays = Pairs(everyone, everyone, amounts(problem, self.amount_attribute))
        if self.amount_attribute:
            return in_words(self.amount_attribute), Usage(stays, _FREE)
        counted = np.array([bool(self.doors) or not door.unlimited for door in problem.doors])
        return f"{problem.door_noun}s in use", Usage(stays, _FREE, scales=counted)


def _of_resource(problem: Problem, resource: Resource) -> Usage:
    uses = resource.uses
    visits = np.array([problem.visit_index(use.visit) for use in uses], np.int64)
    pairs = Pairs(visits, visits, [use.amount for use in uses])
    if not uses:
        return Usage(pairs, _FREE)
    if len({(use.during, use.offsets, use.doors) for use in uses}) > 1:
        raise InputError(
            f"the uses of {resource.id!r} differ in during, offsets or doors, so their peak "
            "cannot be priced; make them alike, or lower the capacity instead"
        )
    counted = np.array([resource.counts(uses[0], door.id) for door in problem.doors])
    measure = _MEASURES[uses[0].during]
    return Usage(pairs, _FREE, measure=measure, offsets=uses[0].offsets, scales=counted)
