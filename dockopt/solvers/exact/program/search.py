"""Solving the program with SCIP, which OR-Tools carries. As in the paper, it gets no first plan."""

import math

import numpy as np
from ortools.linear_solver import linear_solver_pb2, pywraplp  # type: ignore[import-untyped]

from dockopt.solvers.exact.program.formulation import Program
from dockopt.solvers.exact.scaling import Scaled, scale
from dockopt.solvers.exact.supervision import (
    Claims,
    OutOfTimeError,
    check_time,
    conclude,
    supervise,
)
from dockopt.solvers.task import Outcome, Task

_MAX_PRODUCTS = 40_000  # Handing SCIP the model cannot be interrupted, so it must be brief.
_MAX_OBJECTIVE = 2**30  # SCIP compares to nine digits, so beyond this it cannot tell units apart.
_EARLY_SECONDS = 0.1  # SCIP hands over nothing until it has stopped, so it aims a little early.


def search(task: Task) -> Outcome:
    program = Program(task.objective, _MAX_PRODUCTS)
    costs = scale(program.costs, _reach(program), _MAX_OBJECTIVE)
    try:
        solver = _load(task, program, costs)
    except OutOfTimeError:
        return conclude(task, Claims(), [task.initial])
    parameters = _set_limits(task, solver)
    status = supervise(task, lambda: solver.Solve(parameters), solver.InterruptSolve, lambda: None)
    if status not in (solver.OPTIMAL, solver.FEASIBLE):
        return conclude(task, Claims(finished=status == solver.INFEASIBLE), [task.initial])
    decisions = range(program.x.size + program.c.size)
    solution = np.array([solver.variable(column).solution_value() for column in decisions])
    error = float(costs.error @ program.upper)
    bound = max(solver.Objective().BestBound(), -_MAX_OBJECTIVE)
    claims = Claims(
        program.schedule(solution),
        float(math.floor(bound + 1e-6) * costs.unit) + program.constant - error,
        finished=status == solver.OPTIMAL,
        exact=error == 0,
        unit=float(costs.unit),
        iterations=solver.nodes(),
    )
    return conclude(task, claims, [task.initial])


def _reach(program: Program) -> float:
    """A bound on the objective. Of a visit's x and a pair's z, only one is 1."""
    sizes = np.abs(program.costs)
    doors = sizes[program.x].max(1, initial=0).sum() + sizes[program.z].max((1, 2), initial=0).sum()
    return float(doors + sizes[program.c] @ program.upper[program.c])


def _load(task: Task, program: Program, costs: Scaled) -> pywraplp.Solver:
    model = linear_solver_pb2.MPModelProto()
    for upper, cost in zip(program.upper.tolist(), costs.whole.tolist(), strict=True):
        check_time(task)
        model.variable.add(
            lower_bound=0, upper_bound=upper, objective_coefficient=cost, is_integer=True
        )
    for row in program.rows():
        check_time(task)
        model.constraint.add(
            var_index=row.columns,
            coefficient=row.factors,
            lower_bound=-math.inf if row.sense == "<=" else row.side,
            upper_bound=math.inf if row.sense == ">=" else row.side,
        )
    solver = pywraplp.Solver.CreateSolver("SCIP")
    if complaint := solver.LoadModelFromProto(model):
        raise RuntimeError(complaint)
    return solver


def _set_limits(task: Task, solver: pywraplp.Solver) -> pywraplp.MPSolverParameters:
    settings = ["misc/catchctrlc = FALSE", f"randomization/randomseedshift = {task.seed % 2**30}"]
    if task.iterations is not None:
        settings.append(f"limits/totalnodes = {task.iterations}")
    solver.SetSolverSpecificParametersAsString("\n".join(settings))
    if task.time_limit is not None:
        solver.SetTimeLimit(max(int(1000 * (task.budget.remaining - _EARLY_SECONDS)), 1))
    parameters = pywraplp.MPSolverParameters()
    parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, 0)
    return parameters
