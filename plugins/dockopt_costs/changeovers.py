"""Changing a door over from one kind of visit to another."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from dockopt import InputError, Problem
from dockopt.plugin import MAX_PAIRS, Successor, Term, attribute_values, listed, not_negative, warn
from dockopt.tables import Names
from dockopt_costs.groups import NO_GROUP, numbered
from dockopt_costs.options import option


@frozen(kw_only=True)
class Change:
    ahead: str | None = option("the kind that leaves; blank for any other", default=None)
    behind: str | None = option("the kind that comes next; blank for any other", default=None)
    cost: float = option("for each such change; negative to attract it")


@frozen
class Changeovers:
    """Each visit that follows one of another kind at its door."""

    attribute: str = option("the attribute with a visit's kind", default="kind")
    cost: float | None = option(
        "per change that no rule names; 1 without rules, and 0 with them",
        default=None,
        validator=not_negative,
    )
    rules: list[Change] = option("a table of ahead, behind and cost", factory=list)

    def terms(self, problem: Problem) -> Iterator[Term]:
        kinds, names = numbered(self._kinds(problem))
        if len(names) ** 2 > MAX_PAIRS:
            raise InputError(f"{self.attribute} has {len(names):,} values; merge them into fewer")
        # A visit with no kind takes one more row and column, which cost nothing.
        costs = np.pad(self._costs(problem, names), (0, 1))
        yield Successor(np.where(kinds == NO_GROUP, len(names), kinds), costs)

    def _kinds(self, problem: Problem) -> list[Any]:
        """A column called kind comes before the kinds that the gaps between visits go by."""
        has_column = any("kind" in visit.attributes for visit in problem.visits)
        if self.attribute == "kind" and not has_column and any(v.kind for v in problem.visits):
            return [visit.kind for visit in problem.visits]
        return attribute_values(problem.visits, problem.visit_noun, self.attribute)

    def _costs(self, problem: Problem, names: list[str]) -> NDArray[np.float64]:
        """Kinds by kinds. A rule that names both wins; among equals, the last does."""
        differ = ~np.eye(len(names), dtype=np.bool_)
        usual = float(not self.rules) if self.cost is None else self.cost
        costs = usual * differ.astype(np.float64)
        numbers = Names({name: number for number, name in enumerate(names)}, self.attribute)
        absent: dict[str, None] = {}

        def meant(name: str | None) -> NDArray[np.bool_]:
            if name and numbers.get(name) is None:
                absent[repr(name)] = None
            return np.array([not name or n == numbers.get(name) for n in range(len(names))], bool)

        for rule in sorted(self.rules, key=lambda rule: bool(rule.ahead) + bool(rule.behind)):
            pairs = np.outer(meant(rule.ahead), meant(rule.behind))
            costs[pairs if rule.ahead and rule.behind else pairs & differ] = rule.cost
        if absent:
            noun = problem.visit_noun
            warn(f"changeovers: no {noun} has the {self.attribute} {listed(absent, 5)}")
        return costs
