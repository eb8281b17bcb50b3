"""Doors that visits would rather have, or rather not."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
from attrs import field, frozen

from dockopt import Door, InputError, Problem, Visit
from dockopt.plugin import Placement, Term
from dockopt_costs.reading import Floats, attribute_values, not_negative


@frozen(kw_only=True)
class Rule:
    visit: str | None = field(default=None, metadata={"help": "which visits; blank for all"})
    door: str | None = field(default=None, metadata={"help": "which doors; blank for all"})
    cost: float = field(
        metadata={"help": "for each such visit at such a door; negative to attract it"}
    )


@frozen
class Preferences:
    """Visits away from their preferred doors, or costs from a table of visits and doors."""

    attribute: str = field(
        default="preferred_doors",
        metadata={"help": "the attribute that lists a visit's preferred doors"},
    )
    cost: float = field(
        default=100, validator=not_negative, metadata={"help": "per visit at another door"}
    )
    rules: list[Rule] | None = field(
        default=None,
        metadata={"help": "a table of visit, door and cost, in place of attribute and cost"},
    )
    visit_key: str = field(
        default="id", metadata={"help": "the attribute that `rules` names visits by"}
    )
    door_key: str = field(default="id", metadata={"help": "the attribute that doors are named by"})

    def terms(self, problem: Problem) -> Iterator[Term]:
        doors = _Groups(problem.doors, problem.door_noun, self.door_key)
        if self.rules is None:
            yield Placement(self._from_attribute(problem, doors))
        else:
            yield Placement(self._from_rules(problem, doors, self.rules))

    def _from_attribute(self, problem: Problem, doors: "_Groups") -> Floats:
        costs = np.zeros((len(problem.visits), len(problem.doors)))
        wishes = attribute_values(problem.visits, problem.visit_noun, self.attribute)
        for visit, row, wish in zip(problem.visits, costs, wishes, strict=True):
            if names := doors.names_in(wish):
                place = f"{problem.visit_noun} {visit.id!r}: {self.attribute}"
                row[:] = self.cost
                row[[door for name in names for door in doors.find(name, place)]] = 0
        return costs

    def _from_rules(self, problem: Problem, doors: "_Groups", rules: list[Rule]) -> Floats:
        visits = _Groups(problem.visits, problem.visit_noun, self.visit_key)
        costs = np.zeros((len(problem.visits), len(problem.doors)))
        for index, rule in enumerate(rules):
            place = f"rules[{index}]"
            columns = doors.find(rule.door, place)
            # A standing table may name an airline or a carrier that does not come today.
            if self.visit_key == "id" or not rule.visit or rule.visit in visits.members:
                costs[np.ix_(visits.find(rule.visit, place), columns)] += rule.cost
        return costs


class _Groups:
    """The indices of visits or doors, by the text of their id or of one attribute."""

    def __init__(self, owners: Sequence[Visit | Door], noun: str, key: str) -> None:
        found = [o.id for o in owners] if key == "id" else attribute_values(owners, noun, key)
        self.noun, self.key, self.count = noun, key, len(owners)
        self.members: dict[str, list[int]] = defaultdict(list)
        for index, value in enumerate(found):
            if value is not None:
                self.members[_text(value)].append(index)

    def find(self, name: str | None, place: str) -> list[int]:
        if not name:
            return list(range(self.count))
        if name not in self.members:
            some = ", ".join(list(self.members)[:12])
            raise InputError(
                f"{place}: no {self.noun} has the {self.key} {name!r}; use one such as {some}"
            )
        return self.members[name]

    def names_in(self, value: object) -> list[str]:
        """A list, or one cell with commas, semicolons or spaces between the names."""
        if isinstance(value, tuple):
            return [_text(item) for item in value]
        parts = [] if value is None else re.split("[,;]", _text(value))
        return [
            name
            for part in map(str.strip, parts)
            for name in ([part] if part in self.members else part.split())
        ]


def _text(value: object) -> str:
    """A spreadsheet's 2.0 is the name "2"."""
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)
