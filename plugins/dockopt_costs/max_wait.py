"""A limit on the wait, for visits whose window cannot state one since their durations vary."""

from collections.abc import Iterator

import numpy as np
from attrs import field, frozen

from dockopt import Problem
from dockopt.plugin import Delay, Hard, Term


@frozen
class MaxWait:
    """A plan is invalid if a visit starts more than so long after its earliest start."""

    waits: dict[str, int] = field(metadata={"help": "the longest, by visit"})

    def terms(self, problem: Problem) -> Iterator[Term]:
        rate, after = np.zeros((2, len(problem.visits)))
        for visit, wait in self.waits.items():
            index = problem.visit_index(visit)
            rate[index], after[index] = 1, problem.visits[index].earliest_start + wait
        yield Hard(Delay(rate, after), "{visits} waits {amount} min longer than it may")
