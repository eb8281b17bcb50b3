"""The doors and starts that are left to each required visit, as the proofs narrow them."""

import time
from collections.abc import Iterable

import numpy as np
from attrs import frozen

from dockopt.model.problem import Problem
from dockopt.model.rules.rule import HARD
from dockopt.model.rules.turns import least_gaps_before


@frozen
class Reason:
    """Why there is no plan, with the visits and doors concerned and a sentence for the planner.

    `kind` is "no_door", "pins", "chain", "resource" or "crowd" for a proof. The others speak of the
    best plan found: "left_out" says what keeps a visit out of it, and "hard" a term that it breaks.
    """

    kind: str
    visits: tuple[str, ...]
    doors: tuple[str, ...]
    message: str

    @property
    def is_proof(self) -> bool:
        return self.kind not in ("left_out", HARD)

    def __str__(self) -> str:
        return self.message


class Leeway:
    """In any valid plan, a visit starts from `first` to `last` at a door that it `fits`.

    The proofs consider the `active` visits: the required ones that no reason has blamed yet, so
    that each reason stands without the others. A visit holds its door from `lead` before its
    start, which is the least gap that it can have, and then for at least its `shortest` duration.
    """

    def __init__(self, problem: Problem, deadline: float) -> None:
        self.problem, self._deadline = problem, deadline
        visits = problem.visits
        ranges = np.array([problem.start_range(visit) for visit in visits], np.int64)
        self.first, self.last = ranges.reshape(-1, 2).T.copy()
        self.fits = problem.allowed.copy()
        self.active = np.array([visit.required for visit in visits], np.bool_)
        self.lead = least_gaps_before(problem)
        self.shortest = np.array([visit.shortest_duration for visit in visits], np.int64)
        self.fixed = self.active & (self.first == self.last) & (self.fits.sum(axis=1) == 1)

    @property
    def seconds_left(self) -> float:
        return self._deadline - time.perf_counter()

    @property
    def out_of_time(self) -> bool:
        return self.seconds_left < 0

    def blame(self, kind: str, visits: Iterable[int], doors: Iterable[int], message: str) -> Reason:
        blamed = list(visits)
        self.active[blamed] = False
        return Reason(kind, self.visit_ids(blamed), self.door_ids(doors), message)

    def visit_ids(self, visits: Iterable[int]) -> tuple[str, ...]:
        return tuple(self.problem.visits[visit].id for visit in visits)

    def door_ids(self, doors: Iterable[int]) -> tuple[str, ...]:
        return tuple(self.problem.doors[door].id for door in doors)
