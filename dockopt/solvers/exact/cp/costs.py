"""The objective and the hard terms, from the terms' items."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from dockopt.model.objective import Charge
from dockopt.model.terms import Hard
from dockopt.model.terms.whole import NEGLIGIBLE
from dockopt.solvers.exact.cp.linear import Linear, linear, total
from dockopt.solvers.exact.cp.parts import Parts
from dockopt.solvers.exact.cp.terms import items, sizes


class Costs:
    """A plan truly costs a constant + `unit` x the least `objective` it allows, within `error`."""

    def __init__(self, parts: Parts, charges: Sequence[Charge]) -> None:
        priced = [*_own_costs(parts)]
        for charge in charges:
            if isinstance(charge.term, Hard):
                for size in sizes(parts, charge.term.term):
                    parts.algebra.keep_within(size, NEGLIGIBLE)
            else:
                priced.append(total(items(parts, charge.term)) * charge.weight)
        cost = total(priced)
        self._constant = cost.constant
        self.objective, self.unit, self.error = parts.algebra.objective(cost)

    def true_cost(self, objective: float) -> float:
        return float(self._constant + self.unit * Fraction(objective))


def _own_costs(parts: Parts) -> Iterator[Linear]:
    for visit, stay in zip(parts.problem.visits, parts.stays, strict=True):
        yield stay.delay * visit.delay_cost
        yield (linear(1) - stay.present) * (visit.unassigned_cost or 0)
