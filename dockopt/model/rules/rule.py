"""What every hard rule can be asked. Visits and doors go by index."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, ClassVar, NamedTuple

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from dockopt.model.arrays import Integers
from dockopt.model.problem import Problem
from dockopt.model.schedule import Schedule

if TYPE_CHECKING:
    from dockopt.model.draft import Draft

FOREVER = 2**60
HARD = "hard"
# A plan that is not finished may break these kinds, and no other.
UNFINISHED = "unassigned", HARD


@frozen
class Violation:
    """A broken rule: its kind, the visits that break it, and a sentence for the planner."""

    rule: str
    visits: tuple[str, ...]
    message: str

    def __str__(self) -> str:
        return self.message


class Breach(NamedTuple):
    """A violation that is not yet put in words. The visit that came on top of the rest is last."""

    kind: str
    visits: tuple[int, ...]
    words: Callable[[], str]


class Obstacle(NamedTuple):
    """Rules out the starts from `begin` until just before `end`, on account of other `visits`."""

    begin: int
    end: int
    kind: str
    visits: tuple[int, ...]
    words: Callable[[], str]


class Rule(ABC):
    """One kind of rule, for one problem. A start that meets no obstacle causes no breach."""

    # A real day keeps a closure however late it runs, but not a window.
    holds_when_late: ClassVar[bool] = True

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    @staticmethod
    def applies(problem: Problem) -> bool:
        return True

    @abstractmethod
    def breaches(self, schedule: Schedule, end: Integers) -> Iterable[Breach]:
        """Where the schedule breaks it, if the visits leave at `end`."""

    @abstractmethod
    def obstacles(
        self, draft: "Draft", visit: int, door: int, first: int, last: int
    ) -> Iterable[Obstacle]:
        """What is in the way of a visit that the draft lacks: at least all from first to last."""

    def reach(self, draft: "Draft") -> NDArray[np.bool_]:
        """Broadcasts to visits by doors. False where it neither hinders nor ties the visit."""
        return np.array(True)

    def order(self) -> Iterable[tuple[int, int]]:
        """The pairs of visits in which the second cannot start before the first has ended."""
        return ()

    def relaxed(self) -> "Rule":
        """The part of it that no visit could lift by joining the plan. Proofs use only that."""
        return self

    def name(self, visit: int) -> str:
        return self.problem.visits[visit].id

    def door_name(self, door: int) -> str:
        return self.problem.doors[door].id
