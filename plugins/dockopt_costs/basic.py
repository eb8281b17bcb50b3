"""Cost models that hand a term its numbers as they are."""

from collections.abc import Iterator

from attrs import frozen

from dockopt import Problem
from dockopt.plugin import Constant, Flow, Matrix, Pairs, Placement, Rows, Term
from dockopt_costs.options import option


@frozen
class FlowCost:
    """Amounts that travel between two visits' doors, times the distance."""

    flows: Rows = option("[from visit, to visit, amount] for each flow")
    distances: Matrix = option("doors by doors")

    def terms(self, problem: Problem) -> Iterator[Term]:
        yield Flow(Pairs.from_ids(problem, self.flows), self.distances)


@frozen
class PlacementCost:
    """A cost for each visit at each door."""

    costs: Matrix = option("visits by doors")

    def terms(self, problem: Problem) -> Iterator[Term]:
        yield Placement(self.costs)


@frozen
class ConstantCost:
    """A cost that no plan changes."""

    cost: float = option("added to every plan")

    def terms(self, problem: Problem) -> Iterator[Term]:
        yield Constant(self.cost)
