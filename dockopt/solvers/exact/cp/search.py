"""The exact solver's run: a heuristic plan, the model, CP-SAT, and what has been proven."""

import math
from functools import partial

from ortools.sat.python import cp_model

from dockopt.engine.blueprint import Blueprint
from dockopt.engine.engine import Engine
from dockopt.model.errors import InputError
from dockopt.model.objective import Objective
from dockopt.model.schedule import Schedule
from dockopt.solvers.assistance import good_plan
from dockopt.solvers.exact.cp.formulation import Formulation, model_size
from dockopt.solvers.exact.supervision import (
    Claims,
    OutOfTimeError,
    check_time,
    conclude,
    supervise,
)
from dockopt.solvers.task import Outcome, Task

_START_EFFORT = 2_000  # The heuristic's iterations, for each pair of visits.
_START_EFFORT_PER_CONFLICT = 1_000


def search(task: Task, start_share: float, max_size: int) -> Outcome:
    problem = task.problem
    by_door = any(visit.durations for visit in problem.visits)
    if by_door or problem.changeovers or problem.resources or problem.start_step > 1:
        raise InputError(
            "the exact solver cannot express durations by door, changeovers, resources or a "
            "start_step; use the default solver"
        )
    size = model_size(task.objective)
    if size > max_size:
        raise InputError(
            f"the exact solver's model would have {size:,} entries, more than its limit of "
            f"{max_size:,}; use the default solver, split the problem, or raise the option max_size"
        )
    start = good_plan(task, _start_effort(task), start_share) if start_share else task.initial
    try:
        formulation = Formulation(task.objective, partial(check_time, task))
    except OutOfTimeError:
        return conclude(task, Claims(), [start])
    if start is not None and task.evaluate(start).valid:
        formulation.hint(start)
    claims = _Listener(task, formulation).claims()
    if claims.schedule is not None:
        claims = claims._replace(schedule=_without_idling(task, claims.schedule))
    return conclude(task, claims, [start])


def _start_effort(task: Task) -> int:
    effort = _START_EFFORT * max(len(task.problem.visits), 1) ** 2
    if task.iterations is None:
        return effort
    return min(effort, _START_EFFORT_PER_CONFLICT * task.iterations)


def _without_idling(task: Task, schedule: Schedule) -> Schedule:
    """Where waiting is free CP-SAT may let a visit wait for nothing, so the engine retimes it."""
    rules = Objective(task.problem, [])
    engine = Engine(Blueprint(rules))
    with task.paused():
        engine.prepare()
    return engine.schedule() if engine.load(schedule) else schedule


class _Listener(cp_model.CpSolverSolutionCallback):
    """Keeps each plan and bound as it comes, in case CP-SAT is too slow to stop."""

    def __init__(self, task: Task, formulation: Formulation) -> None:
        super().__init__()
        self._task, self._formulation = task, formulation
        self._schedule: Schedule | None = None
        self._cost: float | None = None
        self._bound: float | None = None

    def on_solution_callback(self) -> None:
        self._schedule = self._formulation.schedule(self.response_proto.solution)
        self._cost = self._formulation.costs.true_cost(self.objective_value)

    def claims(self) -> Claims:
        solver, model = self._solver(), self._formulation.model
        solve = partial(solver.solve, model, self)
        status = supervise(self._task, solve, solver.stop_search, lambda: self._cost)
        if status is None:
            return Claims(self._schedule, self._bound)
        if status == cp_model.MODEL_INVALID:
            raise InputError(
                f"CP-SAT cannot take this problem ({model.validate()[:200]}); "
                "state its times in a larger unit, or use the default solver"
            )
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            self._schedule = self._formulation.schedule(solver.response_proto.solution)
            self._note_bound(solver.best_objective_bound)
        return Claims(
            self._schedule,
            None if status == cp_model.INFEASIBLE else self._bound,
            finished=status in (cp_model.OPTIMAL, cp_model.INFEASIBLE),
            exact=self._formulation.costs.error == 0,
            iterations=solver.num_conflicts,
        )

    def _solver(self) -> cp_model.CpSolver:
        task, solver = self._task, cp_model.CpSolver()
        solver.best_bound_callback = self._note_bound
        parameters = solver.parameters
        parameters.random_seed = task.seed % 2**31
        parameters.num_workers = task.workers
        parameters.catch_sigint_signal = False
        parameters.absolute_gap_limit = 0  # It is measured in floats, which blur large costs.
        # Flows get a useful bound only from the full linear relaxation, and cuts slow it down.
        parameters.linearization_level, parameters.cut_level = 2, 0
        parameters.extra_subsolvers.append("max_lp")
        if task.time_limit is not None:
            parameters.max_time_in_seconds = max(task.budget.remaining, 0)
        if task.iterations is not None:
            parameters.max_number_of_conflicts = task.iterations
            parameters.num_workers = 1  # Threads would race, and the run would not repeat.
        return solver

    def _note_bound(self, objective: float) -> None:
        if math.isfinite(objective):
            costs = self._formulation.costs
            self._bound = costs.true_cost(objective) - costs.error
