"""Some of a problem's visits as a problem of their own.

A cost's options are its own business, so an excerpt gets the terms that they gave, cut down.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from attrs import evolve, frozen

from dockopt.model import terms
from dockopt.model.arrays import Floats, Integers
from dockopt.model.cost import Cost
from dockopt.model.curve import Curve
from dockopt.model.door import Door
from dockopt.model.objective import Objective
from dockopt.model.pairs import Pairs
from dockopt.model.problem import Problem
from dockopt.model.resource import Resource
from dockopt.model.terms import Term
from dockopt.model.ties import Blocking
from dockopt.model.visit import Visit
from dockopt.registry.hooks import CostModel, hookimpl

_READY = "ready-made term"


@frozen
class ReadyTerm:
    """A cost model that yields the term it is given, and the plugin that offers it."""

    term: Any = None

    def terms(self, problem: Problem) -> Iterator[Term]:
        yield self.term

    @hookimpl
    def dockopt_cost_models(self) -> dict[str, type[CostModel]]:
        return {_READY: ReadyTerm}


def ready_cost(name: str, term: Term, weight: float = 1) -> Cost:
    """For a search that has the plugin `ReadyTerm()`."""
    return Cost(_READY, name=name, weight=weight, term=term)


class Excerpts:
    """The costs in `asked_anew` judge a plan as a whole, so each excerpt asks their models again.

    `ties` has two rows, and a column for each pair of visits that a precedence or a term names.
    """

    def __init__(self, objective: Objective) -> None:
        self._problem = problem = objective.problem
        whole = {charge.name for charge in objective.charges if _is_of_whole(charge.term)}
        self.asked_anew = [cost for cost in problem.costs if cost.name in whole]
        self._charges = [charge for charge in objective.charges if charge.name not in whole]
        self._users = [self._indices(use.visit for use in r.uses) for r in problem.resources]
        self._before = self._indices(rule.before for rule in problem.precedences)
        self._after = self._indices(rule.after for rule in problem.precedences)
        groups = {g for rule in problem.blockings for g in (rule.visits, rule.other_visits)}
        self._groups = {group: self._indices(group) for group in groups if group is not None}
        paired = (getattr(terms.unwrapped(c.term), "pairs", None) for c in self._charges)
        ends = [(pairs.source, pairs.target) for pairs in paired if pairs is not None]
        self.ties = np.hstack([(self._before, self._after), *ends])

    def problem(self, chosen: Integers, visits: Sequence[Visit]) -> Problem:
        """`visits` stand for those at the indices `chosen`, and may have pins of their own."""
        problem, ids = self._problem, {visit.id for visit in visits}
        place = np.full(len(problem.visits), -1)
        place[chosen] = np.arange(len(chosen))
        kept = np.flatnonzero((place[self._before] >= 0) & (place[self._after] >= 0))
        span = min(v.earliest_start for v in visits), max(v.latest_end for v in visits)
        costs = [ready_cost(c.name, _cut(c.term, chosen, place), c.weight) for c in self._charges]
        return evolve(
            problem,
            doors=[_during(door, *span) for door in problem.doors],
            visits=[
                v if (v.continues or v.id) in ids else evolve(v, continues=None) for v in visits
            ],
            costs=[*costs, *self.asked_anew],
            blockings=list(self._blockings(place)),
            precedences=[problem.precedences[index] for index in kept.tolist()],
            resources=list(self._resources(place)),
            domain=None,
        )

    def _indices(self, ids: Iterable[str]) -> Integers:
        return np.fromiter(map(self._problem.visit_index, ids), np.int64)

    def _blockings(self, place: Integers) -> Iterator[Blocking]:
        kept: dict[Any, list[str] | None] = {None: None}
        for group, members in self._groups.items():
            kept[group] = [group[at] for at in np.flatnonzero(place[members] >= 0).tolist()]
        for rule in self._problem.blockings:
            ours, theirs = kept[rule.visits], kept[rule.other_visits]
            if [] not in (ours, theirs):
                yield evolve(rule, visits=ours, other_visits=theirs)

    def _resources(self, place: Integers) -> Iterator[Resource]:
        for resource, users in zip(self._problem.resources, self._users, strict=True):
            kept = np.flatnonzero(place[users] >= 0).tolist()
            yield evolve(resource, uses=[resource.uses[index] for index in kept])


def _during(door: Door, first: int, last: int) -> Door:
    return evolve(door, closures=[c for c in door.closures if c[0] < last and first < c[1]])


def _is_of_whole(term: Term) -> bool:
    inner = terms.unwrapped(term)
    return isinstance(inner, terms.Load | terms.Custom) or getattr(inner, "day", None) is not None


def _cut(term: Term, chosen: Integers, place: Integers) -> Term:
    """`place` gives each visit's new index, or -1."""

    def own(numbers: Floats | None) -> Any:
        return numbers if numbers is None or len(numbers) == 1 else numbers[chosen]

    match term:
        case terms.Hard() | terms.Largest():
            return evolve(term, term=_cut(term.term, chosen, place))
        case terms.Flow() | terms.TimedPair() | terms.Usage():
            pairs = term.pairs.only(
                (place[term.pairs.source] >= 0) & (place[term.pairs.target] >= 0)
            )
            return evolve(term, pairs=Pairs(place[pairs.source], place[pairs.target], pairs.amount))
        case terms.Placement():
            return terms.Placement(own(term.costs))
        case terms.Delay():
            return terms.Delay(own(term.rate), own(term.after), own(term.until))
        case terms.StartCurve():
            every = term.curves
            curves = every if isinstance(every, Curve) else [every[at] for at in chosen.tolist()]
            return evolve(term, curves=curves, origins=own(term.origins), scales=own(term.scales))
        case terms.IdleGap():
            return evolve(term, weights=own(term.weights))
        case terms.Successor():
            return evolve(term, kinds=own(term.kinds))
    assert isinstance(term, terms.DoorUse | terms.Constant), f"{term} has no case here"
    return term
