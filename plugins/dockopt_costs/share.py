"""A target for how much of the traffic gets certain doors."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from dockopt import InputError, Problem
from dockopt.plugin import Curve, Hard, Load, Term, not_negative
from dockopt_costs.curves import above
from dockopt_costs.groups import NO_GROUP, Listed, amounts, chosen_doors, in_words
from dockopt_costs.options import option


@frozen
class Share:
    """The visits, or their amounts, by which chosen doors miss their share of the whole."""

    doors: Listed = option("the chosen doors")
    door_key: str = option("the attribute that `doors` names them by", default="id")
    at_least: float = option("their least share, from 0 to 1", default=0, validator=not_negative)
    at_most: float = option("their greatest share, from 0 to 1", default=1, validator=not_negative)
    amount_attribute: Listed | None = option(
        "the attributes with what a visit counts for; without any, 1", default=None
    )
    cost: float = option("per unit too few or too many", default=1, validator=not_negative)
    hard: bool = option("a plan that misses the share is invalid", default=False)

    def terms(self, problem: Problem) -> Iterator[Term]:
        self._check()
        buckets = np.where(chosen_doors(problem, self.doors, self.door_key), 0, NO_GROUP)
        counts = amounts(problem, self.amount_attribute)
        what = in_words(self.amount_attribute or f"{problem.visit_noun}s")
        where = f"{problem.door_noun if self.door_key == 'id' else self.door_key} "
        for curve, bound, miss in self._bounds(counts.sum()):
            load = Load(buckets[None, :], counts[:, None], [curve])
            rule = f"{bound} of the {what} must be at {where}{in_words(self.doors)}"
            yield Hard(load, f"{rule}; there are {{amount}} {miss}") if self.hard else load

    def _check(self) -> None:
        if not self.doors:
            raise InputError("doors is empty; list those that the share is for")
        if (most := max(self.at_least, self.at_most)) > 1:
            raise InputError(f"a share runs from 0 to 1; for {most:g}%, write {most / 100:g}")
        if self.at_least > self.at_most:
            raise InputError("at_least is more than at_most; swap them")
        if self.hard and self.cost != 1:
            raise InputError("a hard share has no price; remove cost or hard")
        if (self.at_least, self.at_most) == (0, 1):
            raise InputError("there is no target; give at_least or at_most")

    def _bounds(self, total: float) -> Iterator[tuple[Curve, str, str]]:
        least, most = (round(share * total, 9) for share in (self.at_least, self.at_most))
        if least > 0:
            curve = Curve([(0, self.cost * least), (least, 0)])
            yield curve, f"at least {100 * self.at_least:g}%", "too few"
        if most < total:
            yield above(most, total, self.cost), f"at most {100 * self.at_most:g}%", "too many"
