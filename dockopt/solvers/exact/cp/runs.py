"""Running CP-SAT on a model."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ortools.sat.python import cp_model

from dockopt.model.errors import InputError
from dockopt.solvers.exact.cp.formulation import Formulation
from dockopt.solvers.exact.supervision import supervise
from dockopt.solvers.task import Task

_HINT_CONFLICTS = 1_000


class Run(NamedTuple):
    """In the model's own units. The `objective` is given only if it is proven the least."""

    solution: list[int] | None = None
    bound: float | None = None
    objective: int | None = None
    finished: bool = False
    conflicts: int = 0


def run(
    task: Task,
    formulation: Formulation,
    seconds: float,
    conflicts: int | None,
    cost_of: Callable[[float], float] | None = None,
) -> Run:
    """With `cost_of` an objective, the task hears of each better plan."""
    solver = _solver(task, seconds, conflicts)
    if formulation.is_whole_day:
        _relax_at_once(solver)
    return _Listener(cost_of).run(task, formulation, solver)


def complete_hint(task: Task, formulation: Formulation) -> None:
    """CP-SAT is sure to take up a plan only if it is told the value of every variable."""
    solver = _solver(task, task.budget.remaining, _HINT_CONFLICTS)
    solver.parameters.fix_variables_to_their_hinted_value = True
    if (solution := _Listener(None).run(task, formulation, solver).solution) is not None:
        formulation.hint_all(solution)


class _Listener(cp_model.CpSolverSolutionCallback):
    """Keeps each plan and bound as it comes, in case CP-SAT is too slow to stop."""

    def __init__(self, cost_of: Callable[[float], float] | None) -> None:
        super().__init__()
        self._cost_of = cost_of
        self._solution: list[int] | None = None
        self._cost: float | None = None
        self._bound: float | None = None

    def on_solution_callback(self) -> None:
        self._solution = list(self.response_proto.solution)
        if self._cost_of is not None:
            self._cost = self._cost_of(self.objective_value)

    def run(self, task: Task, formulation: Formulation, solver: cp_model.CpSolver) -> Run:
        if task.stop_reason(-1):
            return Run()
        solver.best_bound_callback = self._note_bound
        solve = partial(solver.solve, formulation.model, self)
        status = supervise(task, solve, solver.stop_search, lambda: self._cost)
        if status is None:
            return Run(self._solution, self._bound)
        if status == cp_model.MODEL_INVALID:
            raise InputError(
                f"CP-SAT cannot take this problem ({formulation.model.validate()[:200]}); "
                "state its times in a larger unit, or use the default solver"
            )
        if status == cp_model.INFEASIBLE:
            return Run(finished=True, conflicts=solver.num_conflicts)
        if status != cp_model.UNKNOWN:
            self._solution = list(solver.response_proto.solution)
            self._note_bound(solver.best_objective_bound)
        finished = status == cp_model.OPTIMAL
        least = solver.value(formulation.costs.objective) if finished else None
        return Run(self._solution, self._bound, least, finished, solver.num_conflicts)

    def _note_bound(self, objective: float) -> None:
        if math.isfinite(objective):
            self._bound = objective


def _solver(task: Task, seconds: float, conflicts: int | None) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.random_seed = task.seed % 2**31
    parameters.num_workers = task.workers
    parameters.catch_sigint_signal = False
    parameters.absolute_gap_limit = 0  # It is measured in floats, which blur large costs.
    # Flows get a useful bound only from the full linear relaxation, and cuts slow it down.
    parameters.linearization_level, parameters.cut_level = 2, 0
    parameters.extra_subsolvers.append("max_lp")
    parameters.max_time_in_seconds = max(seconds, 0)
    if conflicts is not None:
        parameters.max_number_of_conflicts = conflicts
        parameters.num_workers = 1  # Threads would race, and the run would not repeat.
    return solver


def _relax_at_once(solver: cp_model.CpSolver) -> None:
    """Overlap sets need no simplifying, and the bound lies in their whole relaxation."""
    parameters = solver.parameters
    parameters.cp_model_presolve = parameters.add_lp_constraints_lazily = False
    parameters.symmetry_level = parameters.cp_model_probing_level = 0
    parameters.root_lp_iterations = 1_000_000
