"""The part of the objective that each visit pays on its own, and a floor under the rest."""

import math
from typing import Any

import numpy as np

from dockopt.engine.native.struct import Floats, Ints
from dockopt.model.curve import Curve
from dockopt.model.objective import Charge, Objective
from dockopt.model.problem import Problem
from dockopt.model.schedule import Schedule
from dockopt.model.terms import (
    Constant,
    Custom,
    Delay,
    DoorUse,
    Flow,
    Hard,
    IdleGap,
    Largest,
    Load,
    Placement,
    StartCurve,
    Successor,
    Term,
    TimedPair,
    Usage,
)
from dockopt.model.terms.term import by_visit_and_door, curve_of, every_curve


class LinearCosts:
    """`floor` is None if nothing bounds the other terms."""

    def __init__(self, objective: Objective) -> None:
        self.problem = problem = objective.problem
        charges = [charge for charge in objective.charges if charge.weight]
        self._own = [
            charge for charge in charges if isinstance(charge.term, Placement | Delay | StartCurve)
        ]
        self.rest = [charge for charge in charges if charge not in self._own]
        floors = [_floor(problem, charge) for charge in self.rest]
        self.floor = None if -math.inf in floors else math.fsum(floors)
        self._arrival = np.array([visit.earliest_start for visit in problem.visits], np.int64)
        self._rate = np.array([visit.delay_cost for visit in problem.visits], np.float64)

    def at(self, visit: int, doors: Ints, starts: Ints) -> Floats:
        """Doors by starts: what the visit pays there."""
        costs: Floats = np.zeros((len(doors), 1)) + self._rate[visit] * (
            starts - self._arrival[visit]
        )
        for charge in self._own:
            costs += charge.weight * self._price(charge.term, visit, doors, starts)
        return costs

    def dearest(self, schedule: Schedule) -> float:
        """The most that any visit pays in this plan for not having its best start."""
        problem, most = self.problem, 0.0
        for visit in np.flatnonzero(schedule.assigned).tolist():
            first, last = problem.start_range(problem.visits[visit])
            if first < last:
                starts = np.append(
                    np.linspace(first, last, 16).astype(np.int64), schedule.start[visit]
                )
                costs = self.at(visit, np.flatnonzero(problem.allowed[visit]), starts)
                own = self.at(visit, schedule.door[visit : visit + 1], starts[-1:])
                most = max(most, float(own.item() - costs.min()))
        return most

    def unpriced(self, schedule: Schedule) -> float:
        """How much of this plan's cost the bound cannot see."""
        paid = math.fsum(
            float(charge.items(self.problem, schedule).costs.sum()) for charge in self.rest
        )
        return math.inf if self.floor is None else paid - self.floor

    def _price(self, term: Term, visit: int, doors: Ints, starts: Ints) -> Any:
        match term:
            case Placement():
                return term.costs[visit, doors, None]
            case Delay():
                until = None if term.until is None else term.until[visit]
                return term.rate[visit] * (
                    np.clip(starts, term.after[visit], until) - term.after[visit]
                )
            case StartCurve():
                curve = curve_of(term.curves, visit)
                origins, scales = (
                    by_visit_and_door(grid, np.full(len(doors), visit), doors)
                    for grid in (term.origins, term.scales)
                )
                shift = (term.edge == "end") * self.problem.door_durations[visit, doors] - origins
                return 0 if curve is None else scales[:, None] * curve(starts + shift[:, None])


def _floor(problem: Problem, charge: Charge) -> float:
    term = charge.term
    if isinstance(term, Constant):
        return charge.weight * term.cost
    if isinstance(term, Custom):
        return -math.inf
    if isinstance(term, Hard) or (charge.weight > 0 and _never_negative(term)):
        return 0.0
    return -abs(charge.weight) * term.largest(problem)


def _never_negative(term: Term) -> bool:
    """Every other term multiplies its factors and the costs of its curves."""
    factors: list[Any]
    match term:
        case Largest():
            return True
        case Flow():
            factors = [term.pairs.amount, term.distances]
        case DoorUse():
            factors = [term.costs]
        case Load():
            factors = [*every_curve(term.curves)]
        case Usage():
            factors = [term.curve]
        case IdleGap():
            factors = [term.curve, term.weights]
        case Successor():
            factors = [term.curve, term.costs, term.scales]
        case TimedPair():
            factors = [term.curve, term.pairs.amount, term.scales]
        case _:
            return False
    numbers = (f.points[:, 1] if isinstance(f, Curve) else f for f in factors if f is not None)
    return all(array.min(initial=0) >= 0 for array in numbers)
