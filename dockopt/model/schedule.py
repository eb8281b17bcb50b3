"""A plan by index, as terms and solvers see it."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Self

import numpy as np
from attrs import field, frozen
from numpy.typing import ArrayLike, NDArray

from dockopt.model import arrays
from dockopt.model.arrays import Integers
from dockopt.model.errors import within
from dockopt.model.plan import Assignment
from dockopt.model.problem import Problem

NO_DOOR = -1


def _integers(numbers: ArrayLike) -> Integers:
    return np.array(numbers, np.int64)


@frozen(eq=False)
class Schedule:
    """Each visit's door index and start, in the order of the problem's visits.

    A visit without a door has `NO_DOOR`, and its start means nothing.
    """

    door: Integers = field(converter=_integers)
    start: Integers = field(converter=_integers)

    @classmethod
    def from_assignments(cls, problem: Problem, assignments: Iterable[Assignment]) -> Self:
        """Visits that are not listed get no door."""
        door = np.full(len(problem.visits), NO_DOOR)
        start = np.zeros(len(problem.visits), np.int64)
        for number, row in enumerate(assignments):
            with within(f"assignments[{number}]"):
                visit = problem.visit_index(row.visit)
                if row.door is not None and row.start is not None:
                    door[visit], start[visit] = problem.door_index(row.door), row.start
        return cls(door, start)

    @property
    def assigned(self) -> NDArray[np.bool_]:
        return np.not_equal(self.door, NO_DOOR)

    def check(self, problem: Problem) -> None:
        """Refuse arrays that do not fit the problem."""
        for name in ("door", "start"):
            arrays.check_shape(getattr(self, name), name, (len(problem.visits), "visit"))
        wrong = (self.door < NO_DOOR) | (self.door >= len(problem.doors))
        arrays.refuse_where(wrong, self.door, "door", "a door's index or NO_DOOR")

    def lengths(self, problem: Problem) -> Integers:
        """How long each visit holds the door that it has."""
        lengths, placed = problem.durations.copy(), np.flatnonzero(self.assigned)
        lengths[placed] = problem.door_durations[placed, self.door[placed]]
        return lengths

    def ends(self, problem: Problem) -> Integers:
        """When each visit leaves its door."""
        return self.start + self.lengths(problem)

    def assignments(self, problem: Problem) -> list[Assignment]:
        times = zip(self.start.tolist(), self.ends(problem).tolist(), strict=True)
        return [
            Assignment(visit.id)
            if door == NO_DOOR
            else Assignment(visit.id, problem.doors[door].id, *span)
            for visit, door, span in zip(problem.visits, self.door.tolist(), times, strict=True)
        ]

    def queues(self, problem: Problem) -> list[list[int]]:
        """For each door, its visits in order of start."""
        order = np.lexsort((self.start, self.door))
        cuts = self.door[order].searchsorted(np.arange(len(problem.doors) + 1)).tolist()
        visits = order.tolist()
        return [visits[first:last] for first, last in pairwise(cuts)]

    def read_only(self) -> Self:
        """A copy whose arrays refuse to be changed."""
        copy = type(self)(self.door, self.start)
        copy.door.flags.writeable = copy.start.flags.writeable = False
        return copy

    def moved(self, visit: int, door: int, start: int) -> Self:
        """A copy in which one visit is elsewhere."""
        doors, starts = self.door.copy(), self.start.copy()
        doors[visit], starts[visit] = door, start
        return type(self)(doors, starts)
