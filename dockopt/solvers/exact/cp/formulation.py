"""A whole problem as a CP-SAT model, and plans into it and out of it."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain

import numpy as np
from ortools.sat.python.cp_model import CpModel

from dockopt.model.objective import Objective
from dockopt.model.schedule import NO_DOOR, Schedule
from dockopt.model.terms import Flow
from dockopt.solvers.exact.coverage import covered_charges
from dockopt.solvers.exact.cp.costs import COVERED, Costs
from dockopt.solvers.exact.cp.decisions import Decision, add_decision
from dockopt.solvers.exact.cp.rules import add_rules, shares_one_queue

NAME = "the exact solver"


class Formulation:
    """`model` is ready to solve. Building calls `poll` often, which may raise to give up."""

    def __init__(self, objective: Objective, poll: Callable[[], object] = lambda: None) -> None:
        charges = covered_charges(objective, COVERED, NAME)
        self.problem, self.model = objective.problem, CpModel()
        self.stays: list[Decision] = []
        self.costs = Costs(self.model, self.problem, self.stays)
        rules = add_rules(self.model, self.problem, self.stays)
        for _ in chain(self._add_decisions(), rules, self.costs.add(charges)):
            poll()

    def hint(self, schedule: Schedule) -> None:
        rows = zip(self.stays, schedule.door.tolist(), schedule.start.tolist(), strict=True)
        for stay, door, start in rows:
            placed = door != NO_DOOR
            self.model.add_hint(stay.door, door if placed else len(self.problem.doors))
            self.model.add_hint(stay.wait, start - stay.first if placed else 0)
            if placed:
                self.model.add_hint(stay.at[door], 1)

    def schedule(self, solution: Sequence[int]) -> Schedule:
        """From the values of all the model's variables."""
        door = np.array([solution[stay.door.index] for stay in self.stays], np.int64)
        start = [stay.first + solution[stay.wait.index] for stay in self.stays]
        return Schedule(np.where(door == len(self.problem.doors), NO_DOOR, door), start)

    def _add_decisions(self) -> Iterator[None]:
        for index in range(len(self.problem.visits)):
            self.stays.append(add_decision(self.model, self.problem, index))
            yield


def model_size(objective: Objective) -> int:
    """About how many entries the model has, which is what its memory and time grow with."""
    problem = objective.problem
    visits, doors = len(problem.visits), len(problem.doors)
    size = 10 * int(problem.allowed.sum()) + visits * sum(len(d.closures) for d in problem.doors)
    size += sum(1 if rule.travel is None else doors**2 for rule in problem.precedences)
    for rule in problem.blockings:
        one, other = (visits if v is None else len(v) for v in (rule.visits, rule.other_visits))
        size += one + other if shares_one_queue(problem, rule) else one * other
    for charge in covered_charges(objective, COVERED, NAME):
        if isinstance(charge.term, Flow):
            pairs = len(charge.term.pairs)
            size += pairs * doors + min(2 * pairs, visits) * doors**2
    return size
