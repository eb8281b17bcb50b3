"""What a small change adds to a plan's cost, from the part of each term that it can touch."""

import attrs
import numpy as np

from dockopt.model.arrays import Floats, Integers
from dockopt.model.objective import Charge, Objective, exact_sum
from dockopt.model.schedule import NO_DOOR, Schedule
from dockopt.model.terms import (
    Delay,
    DoorUse,
    Flow,
    IdleGap,
    Placement,
    StartCurve,
    Successor,
    TimedPair,
)

# Each item of these concerns one door. Any term that is not named here is priced in full.
_DOOR_BY_DOOR = Placement, Delay, StartCurve, IdleGap, Successor, DoorUse


class Repricing:
    def __init__(self, objective: Objective, schedule: Schedule) -> None:
        self._objective, self._problem, self._schedule = objective, objective.problem, schedule
        self._narrowed: dict[tuple[Charge, bytes], Charge] = {}
        self._before: dict[Charge, float] = {}

    def change(self, trial: Schedule) -> dict[str, float]:
        """By name, as in a breakdown."""
        plan = self._schedule
        moved = np.flatnonzero(trial.door != plan.door)
        changed = np.union1d(moved, np.flatnonzero((trial.start != plan.start) & trial.assigned))
        doors = np.zeros(len(self._problem.doors) + 1, np.bool_)
        doors[plan.door[changed]] = doors[trial.door[changed]] = True
        near = [Schedule(np.where(doors[s.door], s.door, NO_DOOR), s.start) for s in (trial, plan)]
        parts = self._own(trial, changed)
        for charge in self._objective.charges:
            if isinstance(charge.term, _DOOR_BY_DOOR):
                after, before = (self._price(charge, schedule) for schedule in near)
            else:
                part = self._narrow(charge, moved if isinstance(charge.term, Flow) else changed)
                if part not in self._before:
                    self._before[part] = self._price(part, plan)
                after, before = self._price(part, trial), self._before[part]
            parts.setdefault(charge.name, []).extend([after, -before])
        return {name: exact_sum(amounts) for name, amounts in parts.items()}

    def _own(self, trial: Schedule, changed: Integers) -> dict[str, list[float]]:
        parts: dict[str, list[float]] = {"delay": [], "unassigned": []}
        for index in changed.tolist():
            visit = self._problem.visits[index]
            for sign, schedule in ((1, trial), (-1, self._schedule)):
                if schedule.door[index] == NO_DOOR:
                    parts["unassigned"].append(sign * (visit.unassigned_cost or 0))
                else:
                    waited = int(schedule.start[index]) - visit.earliest_start
                    parts["delay"].append(sign * visit.delay_cost * waited)
        return parts

    def _narrow(self, charge: Charge, visits: Integers) -> Charge:
        """With only the pairs that hold one of these visits."""
        term, key = charge.term, (charge, visits.tobytes())
        if not isinstance(term, Flow | TimedPair):
            return charge
        if key not in self._narrowed:
            among = np.zeros(len(self._problem.visits), np.bool_)
            among[visits] = True
            pairs = term.pairs.only(among[term.pairs.source] | among[term.pairs.target])
            self._narrowed[key] = attrs.evolve(charge, term=attrs.evolve(term, pairs=pairs))
        return self._narrowed[key]

    def _price(self, charge: Charge, schedule: Schedule) -> float:
        costs: Floats = charge.items(self._problem, schedule).costs
        return exact_sum(costs[costs != 0].tolist())
