"""How large a model would be, before any of it is built."""

from collections.abc import Sequence

import numpy as np

from dockopt.model import terms
from dockopt.model.arrays import Integers
from dockopt.model.curve import Curve
from dockopt.model.objective import Objective
from dockopt.model.resource import Resource
from dockopt.model.terms.term import every_curve
from dockopt.model.ties import Blocking
from dockopt.solvers.exact.cp.formulation import stated_charges
from dockopt.solvers.exact.cp.lookup import lookup_size
from dockopt.solvers.exact.cp.overlaps import overlap_entries
from dockopt.solvers.exact.cp.spacing import Spacing
from dockopt.solvers.exact.cp.ties import shares_one_queue

# In entries, each for a visit at a door; a variable with its constraints; and a member of a set.
_CHOICE, _FIXED_CHOICE = 10, 3
_VARIABLE = 6
_MEMBER = 0.25


def model_size(objective: Objective) -> int:
    """About how many entries the model has, which is what its memory and time grow with."""
    problem, count = objective.problem, _Counter(objective)
    stated = [terms.unwrapped(charge.term) for charge in stated_charges(objective)]
    size = count.turns() + len(problem.visits) * sum(len(door.closures) for door in problem.doors)
    size += sum(
        1 if rule.travel is None else len(problem.doors) ** 2 for rule in problem.precedences
    )
    size += sum(map(count.blocking, problem.blockings)) + sum(
        map(count.resource, problem.resources)
    )
    on_neighbours = any(isinstance(term, terms.IdleGap | terms.Successor) for term in stated)
    if on_neighbours or count.spacing.form == "sequence":
        size += _VARIABLE * count.links() * len(count.spacing.after)
    return int(size + sum(map(count.term, stated)))


class _Counter:
    def __init__(self, objective: Objective) -> None:
        self.problem = problem = objective.problem
        self.spacing, self.choices = Spacing(problem), int(problem.allowed.sum())
        ranges = np.array([*map(problem.start_range, problem.visits)], np.int64).reshape(-1, 2)
        self.first, self.last = ranges[:, 0], ranges.max(axis=1)
        self.longest = problem.door_durations.max(axis=1, initial=1)
        self.latest_end = self.last + self.longest

    def turns(self) -> float:
        spacing, allowed = self.spacing, self.problem.allowed
        if spacing.form == "sets":
            queues = [np.flatnonzero(allowed[:, door]) for door in spacing.ordinary]
            size = _FIXED_CHOICE * self.choices + sum(
                self._sets(q, spacing.longest) for q in queues
            )
            if spacing.varies or any(spacing.followers):
                size += sum(map(self._clauses, queues))
            return size
        if spacing.form != "pairs":
            return _CHOICE * self.choices
        ends, count = np.sort(self.latest_end + spacing.longest), len(allowed)
        meeting = count * (count - 1) // 2 - int(ends.searchsorted(self.first, "right").sum())
        each = 2 * _VARIABLE * len(spacing.after) + len(spacing.ordinary)
        return _CHOICE * self.choices + meeting * each

    def links(self) -> int:
        too_early = np.sort(self.last).searchsorted(self.first, "right")
        return int((len(self.first) - too_early).sum()) + 2 * self.choices

    def blocking(self, rule: Blocking) -> float:
        problem, sides = self.problem, []
        for door, names in ((rule.door, rule.visits), (rule.other_door, rule.other_visits)):
            may = problem.allowed[:, problem.door_index(door)]
            named = np.arange(len(may)) if names is None else self._indices(names)
            sides.append(named[may[named]])
        if not shares_one_queue(problem, rule):
            return len(sides[0]) * len(sides[1])
        both = np.concatenate(sides)
        return len(both) + self._sets(both, rule.buffer)

    def resource(self, resource: Resource) -> float:
        users = self._indices([use.visit for use in resource.uses])
        spans = np.repeat(users, self._length_counts(users))
        reach = max((abs(use.offsets[0]) + abs(use.offsets[1]) for use in resource.uses), default=0)
        size = _VARIABLE * (len(spans) + len(resource.capacity_changes))
        return size + self._sets(spans, reach) / _MEMBER

    def term(self, term: terms.Term) -> float:
        visits, allowed = len(self.first), self.problem.allowed
        match term:
            case terms.Flow():
                return lookup_size(term.distances, term.pairs, allowed)
            case terms.Load():
                return self.choices + term.count * _curve_size(term.curves)
            case terms.StartCurve():
                by_door = (term.origins.shape[1] > 1) + (term.scales.shape[1] > 1)
                return visits * _curve_size(term.curves) + int(by_door) * self.choices
            case terms.TimedPair():
                matrices = [matrix for matrix in (term.lags, term.scales) if matrix is not None]
                lookups = sum(lookup_size(matrix, term.pairs, allowed) for matrix in matrices)
                return lookups + len(term.pairs) * _curve_size(term.curve)
            case terms.IdleGap() | terms.Successor():
                return 2 * self.links() + visits * _curve_size(term.curve or ())
            case terms.Usage():
                return self._usage(term)
        return visits

    def _usage(self, term: terms.Usage) -> float:
        source, target = term.pairs.source, term.pairs.target
        users = np.union1d(source, target)
        starts = (self.last - self.first)[users] // self.problem.start_step + 1
        moments = float(starts @ (1.0 + self._length_counts(users))) + len(term.allowance)
        lasting = self.latest_end[target] + term.offsets[1] - self.first[source] - term.offsets[0]
        day = int(np.ptp(self.problem.horizon)) + sum(map(abs, term.offsets))
        stretches = float(np.clip(lasting, 0, moments).sum())
        scales = 1 if term.scales is None else len(np.unique(term.scales))
        each = 1 if self.spacing.form == "sets" else 2 * _VARIABLE
        curves = float(min(moments, day)) * _curve_size(term.curve)
        return moments + stretches * scales * each + curves

    def _sets(self, visits: Integers, extra: int) -> float:
        """Of the overlap sets, which stand in for intervals if none of these visits can wait."""
        if (self.last[visits] > self.first[visits]).any():
            return 0
        return _MEMBER * overlap_entries(self.first[visits], self.latest_end[visits] + extra)

    def _clauses(self, queue: Integers) -> float:
        starts, ends = np.sort(self.first[queue]), self.latest_end[queue]
        soon = starts.searchsorted(ends + self.spacing.longest) - starts.searchsorted(ends)
        return float(soon.sum())

    def _length_counts(self, visits: Integers) -> Integers:
        own = (self.problem.visits[visit].durations for visit in visits.tolist())
        return np.array([1 + len(set(lengths.values())) for lengths in own], np.int64)

    def _indices(self, names: Sequence[str]) -> Integers:
        return np.array([*map(self.problem.visit_index, names)], np.int64)


def _curve_size(curves: Curve | Sequence[Curve | None]) -> int:
    return _VARIABLE * (1 + max((len(curve.points) for curve in every_curve(curves)), default=0))
