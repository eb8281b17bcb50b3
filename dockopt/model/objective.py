"""What a plan costs: the plain sum that the engine's running total must equal."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from attrs import frozen

from dockopt.model.arrays import Floats
from dockopt.model.errors import InputError, blame, shown
from dockopt.model.limits import MAX_TOTAL_COST
from dockopt.model.problem import Problem
from dockopt.model.rules import Rule, Violation, rules_of, violations
from dockopt.model.rules.hard_terms import HardTerm
from dockopt.model.schedule import Schedule
from dockopt.model.terms import Delay, Hard, Items, Term


@frozen(eq=False)
class Charge:
    """A term with its weight, its name in the breakdown, and who to name if it misbehaves."""

    name: str
    term: Term
    weight: float = 1
    author: str = "dockopt"

    def items(self, problem: Problem, schedule: Schedule) -> Items:
        with blame(self.author):
            costs, payers = self.term.items(problem, schedule.read_only())
        return Items(self.weight * costs, payers)


@frozen(eq=False)
class Objective:
    """The visits' own delay and unassigned costs, plus the charges of the problem's cost models."""

    problem: Problem
    charges: Sequence[Charge]

    def __attrs_post_init__(self) -> None:
        for charge in self.charges:
            with blame(charge.author):
                charge.term.check(self.problem)
                if charge.weight < 0 and isinstance(charge.term, Delay):
                    raise InputError("a cost of delay must rise with time; use a weight from 0 up")
        self._refuse_overflow()

    @cached_property
    def rules(self) -> list[Rule]:
        hard = [
            HardTerm(self.problem, charge.term, charge.author)
            for charge in self.charges
            if isinstance(charge.term, Hard) and charge.weight
        ]
        return [*rules_of(self.problem), *hard]

    @cached_property
    def rewards_waiting(self) -> bool:
        """False only if some best plan starts every visit as early as its order allows."""
        problem = self.problem
        if all(first >= last for first, last in map(problem.start_range, problem.visits)):
            return False
        # A use that begins apart from its visit's start can be in the way of a later visit's.
        if any(use.during == "end" or use.offsets[0] for r in problem.resources for use in r.uses):
            return True
        return any(
            charge.term.depends_on_times() and (charge.weight < 0 or not charge.term.never_falls())
            for charge in self.charges
            if charge.weight
        )

    def violations(self, schedule: Schedule) -> Iterator[Violation]:
        return violations(self.rules, schedule)

    def cost(self, schedule: Schedule) -> float:
        return exact_sum(list(self.breakdown(schedule).values()))

    def breakdown(self, schedule: Schedule) -> dict[str, float]:
        """The cost by name, starting with "delay" and "unassigned"."""
        return {
            name: exact_sum(np.concatenate([part.costs for part in parts]).tolist())
            for name, parts in self._items(schedule).items()
        }

    def by_visit(self, schedule: Schedule) -> dict[str, Floats]:
        """By name, each visit's share. A pair splits its cost; some terms belong to no visit."""
        shares = {}
        for name, parts in self._items(schedule).items():
            shares[name] = np.zeros(len(self.problem.visits))
            for costs, payers in parts:
                for visits in payers:
                    np.add.at(shares[name], visits, costs / len(payers))
        return shares

    def _items(self, schedule: Schedule) -> dict[str, list[Items]]:
        visits = self.problem.visits
        placed, left_out = np.flatnonzero(schedule.assigned), np.flatnonzero(~schedule.assigned)
        waited = schedule.start - np.array([visit.earliest_start for visit in visits], np.int64)
        delay = np.array([visit.delay_cost for visit in visits], np.float64) * waited
        unassigned = np.array([visit.unassigned_cost or 0 for visit in visits], np.float64)
        items = defaultdict(list)
        items["delay"].append(Items(delay[placed], (placed,)))
        items["unassigned"].append(Items(unassigned[left_out], (left_out,)))
        for charge in self.charges:
            items[charge.name].append(charge.items(self.problem, schedule))
        return items

    @cached_property
    def largest_costs(self) -> dict[str, float]:
        """By name, a bound on the size of the cost of any plan."""
        visits = self.problem.visits
        largest: dict[str, float] = defaultdict(float)
        largest["delay"] = sum(v.delay_cost * (v.latest_start - v.earliest_start) for v in visits)
        largest["unassigned"] = sum(visit.unassigned_cost or 0 for visit in visits)
        for charge in self.charges:
            largest[charge.name] += abs(charge.weight) * charge.term.largest(self.problem)
        return largest

    def _refuse_overflow(self) -> None:
        largest = self.largest_costs
        if sum(largest.values()) > MAX_TOTAL_COST:
            name = max(largest, key=largest.__getitem__)
            raise InputError(
                f"cost {shown(name)} could reach {largest[name]:.3g}, and a plan may cost at most "
                f"{MAX_TOTAL_COST:g} in all; state the costs in a larger unit"
            )


def exact_sum(amounts: Sequence[float]) -> float:
    """The correctly rounded sum; an int where it is whole, so that it prints without ".0"."""
    total = math.fsum(amounts)
    return int(total) if total.is_integer() and abs(total) <= 2**53 else total
