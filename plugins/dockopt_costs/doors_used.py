"""Getting by with fewer doors."""

from collections.abc import Iterator

from attrs import field, frozen

from dockopt import Problem
from dockopt.plugin import DoorUse, Term, attribute_numbers, not_negative


@frozen
class DoorsUsed:
    """Each door that has at least one visit."""

    cost: float = field(default=1, validator=not_negative, metadata={"help": "per door in use"})
    cost_attribute: str | None = field(
        default=None, metadata={"help": "the attribute with a door's own cost"}
    )

    def terms(self, problem: Problem) -> Iterator[Term]:
        noun = problem.door_noun
        yield DoorUse(attribute_numbers(problem.doors, noun, self.cost_attribute, self.cost))
