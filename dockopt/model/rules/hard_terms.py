"""A term that a cost model has declared hard."""

import re
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from dockopt.model.arrays import Integers
from dockopt.model.errors import blame, listed
from dockopt.model.problem import Problem
from dockopt.model.rules.rule import HARD, Breach, Obstacle, Rule
from dockopt.model.schedule import Schedule
from dockopt.model.terms.term import Subject
from dockopt.model.terms.whole import NEGLIGIBLE, Hard

if TYPE_CHECKING:
    from dockopt.model.draft import Draft


class HardTerm(Rule):
    """Only a whole plan shows whether it holds, so it puts nothing in one visit's way."""

    holds_when_late = False

    def __init__(self, problem: Problem, hard: Hard, author: str) -> None:
        super().__init__(problem)
        self._hard, self._author = hard, author

    def breaches(self, schedule: Schedule, end: Integers) -> Iterator[Breach]:
        with blame(self._author):
            sizes = self._hard.term.sizes(self.problem, schedule.read_only())
        if len(broken := np.flatnonzero(np.abs(sizes) > NEGLIGIBLE)):
            subjects = self._hard.term.subjects(self.problem, schedule, broken)
            for subject, size in zip(subjects, sizes[broken].tolist(), strict=True):
                yield Breach(HARD, tuple(subject.visits), partial(self._words, subject, size))

    def obstacles(
        self, draft: "Draft", visit: int, door: int, first: int, last: int
    ) -> Iterator[Obstacle]:
        return iter(())

    def _words(self, subject: Subject, size: float) -> str:
        parts = {
            "visits": listed(map(self.name, subject.visits), 6),
            "where": subject.where,
            "amount": f"{size:g}",
        }
        return re.sub(
            r"\{(visits|where|amount)\}", lambda found: parts[found[1]], self._hard.message
        )
