"""Cost models that hand a term its numbers as they are."""

from collections.abc import Iterator

from attrs import field, frozen

from dockopt import Problem
from dockopt.plugin import Constant, Flow, Matrix, Pairs, Placement, Rows, Term


@frozen
class FlowCost:
    """Amounts that travel between two visits' doors, times the distance."""

    flows: Rows = field(metadata={"help": "[from visit, to visit, amount] for each flow"})
    distances: Matrix = field(metadata={"help": "doors by doors"})

    def terms(self, problem: Problem) -> Iterator[Term]:
        yield Flow(Pairs.from_ids(problem, self.flows), self.distances)


@frozen
class PlacementCost:
    """A cost for each visit at each door."""

    costs: Matrix = field(metadata={"help": "visits by doors"})

    def terms(self, problem: Problem) -> Iterator[Term]:
        yield Placement(self.costs)


@frozen
class ConstantCost:
    """A cost that no plan changes."""

    cost: float = field(metadata={"help": "added to every plan"})

    def terms(self, problem: Problem) -> Iterator[Term]:
        yield Constant(self.cost)
