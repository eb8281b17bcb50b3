"""What the rules and the terms of one model share."""

from collections.abc import Callable

from ortools.sat.python.cp_model import CpModel

from dockopt.model.problem import Problem
from dockopt.solvers.exact.cp.algebra import Algebra
from dockopt.solvers.exact.cp.decisions import Decision
from dockopt.solvers.exact.cp.sequence import Sequences
from dockopt.solvers.exact.cp.spacing import Spacing


class Parts:
    """Whatever adds to the model calls `poll` often, which may raise to give up."""

    def __init__(self, problem: Problem, poll: Callable[[], object]) -> None:
        self.problem, self.poll, self.model = problem, poll, CpModel()
        self.algebra = Algebra(self.model, poll)
        self.spacing = Spacing(problem)
        self.stays = [Decision(self.algebra, problem, k) for k in range(len(problem.visits))]
        self._sequences: Sequences | None = None

    def stay(self, visit: str) -> Decision:
        return self.stays[self.problem.visit_index(visit)]

    def sequences(self) -> Sequences:
        """They are large, so they join the model only when first asked for."""
        if self._sequences is None:
            self._sequences = Sequences(self.algebra, self.stays, self.spacing)
        return self._sequences
