"""Getting by with fewer doors."""

from collections.abc import Iterator

from attrs import frozen

from dockopt import Problem
from dockopt.plugin import DoorUse, Term, attribute_numbers, not_negative
from dockopt_costs.options import option


@frozen
class DoorsUsed:
    """Each door that has at least one visit."""

    cost: float = option("per door in use", default=1, validator=not_negative)
    cost_attribute: str | None = option("the attribute with a door's own cost", default=None)

    def terms(self, problem: Problem) -> Iterator[Term]:
        noun = problem.door_noun
        yield DoorUse(attribute_numbers(problem.doors, noun, self.cost_attribute, self.cost))
