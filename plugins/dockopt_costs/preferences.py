"""Doors that visits would rather have, or rather not."""

from collections.abc import Iterator, Sequence

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from dockopt import Door, InputError, Problem, Visit
from dockopt.plugin import Placement, Term, attribute_values, not_negative
from dockopt.tables import Names
from dockopt_costs.options import option


@frozen(kw_only=True)
class Rule:
    visit: str | None = option("which visits; blank for all", default=None)
    door: str | None = option("which doors; blank for all", default=None)
    cost: float = option("for each such visit at such a door; negative to attract it")


@frozen
class Preferences:
    """Visits away from their preferred doors, or costs from a table of visits and doors."""

    attribute: str = option(
        "the attribute that lists a visit's preferred doors", default="preferred_doors"
    )
    cost: float = option("per visit at another door", default=100, validator=not_negative)
    rules: list[Rule] | None = option(
        "a table of visit, door and cost, in place of attribute and cost", default=None
    )
    visit_key: str = option("the attribute that `rules` names visits by", default="id")
    door_key: str = option("the attribute that doors are named by", default="id")

    def terms(self, problem: Problem) -> Iterator[Term]:
        doors = _groups(problem.doors, problem.door_noun, self.door_key)
        if self.rules is None:
            yield Placement(self._from_attribute(problem, doors))
        else:
            yield Placement(self._from_rules(problem, doors, self.rules))

    def _from_attribute(self, problem: Problem, doors: Names) -> NDArray[np.float64]:
        costs = np.zeros((len(problem.visits), len(problem.doors)))
        wishes = attribute_values(problem.visits, problem.visit_noun, self.attribute)
        for visit, row, wish in zip(problem.visits, costs, wishes, strict=True):
            try:
                preferred = [door for group in doors.find_all(wish) for door in group]
            except InputError as error:
                raise error.at(f"{problem.visit_noun} {visit.id!r}: {self.attribute}") from None
            if preferred:
                row[:] = self.cost
                row[preferred] = 0
        return costs

    def _from_rules(self, problem: Problem, doors: Names, rules: list[Rule]) -> NDArray[np.float64]:
        visits = _groups(problem.visits, problem.visit_noun, self.visit_key)
        # A standing table may name an airline or a carrier that does not come today.
        find_visits = visits.find if self.visit_key == "id" else visits.get
        costs = np.zeros((len(problem.visits), len(problem.doors)))
        for index, rule in enumerate(rules):
            try:
                columns = doors.find(rule.door) if rule.door else range(len(problem.doors))
                rows = find_visits(rule.visit) if rule.visit else range(len(problem.visits))
            except InputError as error:
                raise error.at(f"rules[{index}]") from None
            costs[np.ix_(rows or [], columns)] += rule.cost
        return costs


def _groups(owners: Sequence[Visit | Door], noun: str, key: str) -> Names:
    """The indices of visits or doors, by their id or by one attribute."""
    if key == "id":
        return Names({owner.id: [index] for index, owner in enumerate(owners)}, noun)
    return Names(Names.groups(attribute_values(owners, noun, key)), key)
