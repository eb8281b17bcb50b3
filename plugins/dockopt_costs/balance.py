"""Spreading the work evenly."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from dockopt import Problem
from dockopt.plugin import Largest, Load, Term, not_negative
from dockopt_costs.curves import above
from dockopt_costs.groups import NO_GROUP, Listed, amounts, group_numbers
from dockopt_costs.options import option


@frozen
class Balance:
    """The work that doors or zones get beyond their even share."""

    door_key: str = option("the attribute that groups doors into zones", default="id")
    amount_attribute: Listed | None = option(
        "the attributes with a visit's work; without any, its time at the door", default=None
    )
    limit: float | None = option(
        "the work that is free in each zone, in place of its even share",
        default=None,
        validator=not_negative,
    )
    worst_only: bool = option("only the zone that is furthest over counts", default=False)
    cost: float = option("per unit of work too much", default=1, validator=not_negative)

    def terms(self, problem: Problem) -> Iterator[Term]:
        zones = group_numbers(problem.doors, problem.door_noun, self.door_key)
        zones[[door.unlimited for door in problem.doors]] = NO_GROUP
        sizes = np.bincount(zones[zones != NO_GROUP])
        if not (problem.visits and sizes.any()):
            return
        usual, work = self._work(problem)
        total = usual[problem.allowed[:, zones != NO_GROUP].any(axis=1)].sum()
        free = total * sizes / sizes.sum() if self.limit is None else [self.limit] * len(sizes)
        most = work.max(axis=1).sum()
        load = Load(zones[None, :], work, [above(limit, most, self.cost) for limit in free])
        yield Largest(load) if self.worst_only else load

    def _work(self, problem: Problem) -> tuple[NDArray[Any], NDArray[Any]]:
        """Each visit's usual work, and a grid of its work at each door."""
        if self.amount_attribute:
            usual = amounts(problem, self.amount_attribute)
            return usual, usual[:, None]
        by_door = any(visit.durations for visit in problem.visits)
        return problem.durations, problem.door_durations if by_door else problem.durations[:, None]
