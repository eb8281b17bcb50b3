"""Keeping an airline or a carrier in few places."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from dockopt import Problem
from dockopt.plugin import Curve, Load, Term, not_negative
from dockopt_costs.groups import NO_GROUP, group_numbers
from dockopt_costs.options import option


@frozen
class Together:
    """Each door or zone that a group of visits uses."""

    visit_key: str = option("the attribute that groups visits, such as their airline")
    door_key: str = option("the attribute that groups doors into zones", default="id")
    cost: float = option("per group and zone that it uses", default=1, validator=not_negative)

    def terms(self, problem: Problem) -> Iterator[Term]:
        groups = group_numbers(problem.visits, problem.visit_noun, self.visit_key)[:, None]
        zones = group_numbers(problem.doors, problem.door_noun, self.door_key)[None, :]
        pairings = groups * (zones.max(initial=0) + 1) + zones
        buckets = np.where((groups == NO_GROUP) | (zones == NO_GROUP), NO_GROUP, pairings)
        yield Load(buckets, 1, Curve([(0, 0), (1, self.cost)]))
