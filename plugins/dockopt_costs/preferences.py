"""Doors that visits would rather have, or rather not."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from dockopt import InputError, Problem
from dockopt.plugin import Placement, Term, attribute_values, listed, not_negative, warn
from dockopt.tables import Names
from dockopt_costs.groups import members, named_groups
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
    once_per_stay: bool = option(
        "the first and last part of a stay share what it would pay as a whole", default=False
    )

    def terms(self, problem: Problem) -> Iterator[Term]:
        doors = named_groups(problem.doors, problem.door_noun, self.door_key)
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
        payers = [index for index, wish in enumerate(wishes) if wish]
        costs[payers] *= self._shares(problem, payers)
        return costs

    def _from_rules(self, problem: Problem, doors: Names, rules: list[Rule]) -> NDArray[np.float64]:
        visits = named_groups(problem.visits, problem.visit_noun, self.visit_key)
        costs = np.zeros((len(problem.visits), len(problem.doors)))
        absent = []
        for index, rule in enumerate(rules):
            try:
                columns = members(doors, rule.door, len(problem.doors))
                # A standing table may name an airline or a carrier that does not come today.
                if rule.visit and self.visit_key != "id" and not visits.get(rule.visit):
                    absent.append(repr(rule.visit))
                    continue
                rows = members(visits, rule.visit, len(problem.visits))
            except InputError as error:
                raise error.at(f"rules[{index}]") from None
            costs[np.ix_(rows, columns)] += rule.cost * self._shares(problem, rows)
        if absent:
            names = listed(dict.fromkeys(absent), 5)
            warn(f"preferences: no {problem.visit_noun} has the {self.visit_key} {names}")
        return costs

    def _shares(self, problem: Problem, payers: list[int]) -> NDArray[np.float64]:
        """A column that says how much of a cost each of these visits bears."""
        stays = defaultdict(list)
        for place, visit in enumerate(problem.visits[index] for index in payers):
            stays[(self.once_per_stay and visit.part_of) or place].append(place)
        shares = np.zeros((len(payers), 1))
        for places in stays.values():
            shares[places[0]] += 0.5
            shares[places[-1]] += 0.5
        return shares
