"""The other solvers that someone could install, each given the same time as dockopt."""

import time

import numpy as np

import dockopt
from dockopt.model.evaluation import evaluate_schedule
from dockopt.model.objective import Objective
from dockopt.plugin import Flow, Schedule
from dockopt.registry.costing import build_objective
from dockopt.registry.plugins import Registry

History = list[tuple[float, float]]

# CP-SAT's model has an entry for each flow at each door. Far beyond this, it outgrows the memory.
MOST_CP_SAT_ENTRIES = 2_000_000


def cp_sat(problem: dockopt.Problem, seconds: float, seed: int, workers: int) -> History | None:
    """The exact solver's model, without its start from a heuristic. Building it is not timed."""
    from ortools.sat.python import cp_model

    from dockopt.solvers.exact.cp.formulation import Formulation

    objective = build_objective(problem, Registry())
    flows = sum(len(c.term.pairs) for c in objective.charges if isinstance(c.term, Flow))
    if flows * len(problem.doors) > MOST_CP_SAT_ENTRIES:
        return None
    formulation, found = Formulation(objective), []

    class Recorder(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            found.append((self.wall_time, formulation.schedule(self.response_proto.solution)))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers, solver.parameters.random_seed = workers, seed
    solver.solve(formulation.model, Recorder())
    return [(at, _checked_cost(objective, schedule)) for at, schedule in found]


def scipy_qap(problem: dockopt.Problem, seconds: float, seed: int, workers: int) -> History | None:
    """`quadratic_assignment` from random starts, where each visit needs a door of its own."""
    from scipy.optimize import quadratic_assignment

    objective, visits = build_objective(problem, Registry()), problem.visits
    alike = {(v.earliest_start, v.latest_start, v.duration, v.required) for v in visits}
    first, terms = visits[0], [charge.term for charge in objective.charges]
    fixed = alike == {(first.earliest_start, first.earliest_start, first.duration, True)}
    square = len(visits) == len(problem.doors) and problem.allowed.all()
    if not (fixed and square and len(terms) == 1 and isinstance(terms[0], Flow)):
        return None
    pairs, amounts = terms[0].pairs, np.zeros((len(visits), len(visits)))
    np.add.at(amounts, (pairs.source, pairs.target), pairs.amount)
    options = {"P0": "randomized", "rng": np.random.default_rng(seed)}
    history: History = []
    began, least = time.perf_counter(), np.inf
    while time.perf_counter() - began < seconds:
        found = quadratic_assignment(amounts, terms[0].distances, options=options)
        if found.fun < least:
            least, schedule = (
                found.fun,
                Schedule(found.col_ind, [first.earliest_start] * len(visits)),
            )
            history.append((time.perf_counter() - began, _checked_cost(objective, schedule)))
    return history


def _checked_cost(objective: Objective, schedule: Schedule) -> float:
    found = evaluate_schedule(objective, schedule)
    if not found.valid:
        raise RuntimeError(f"a peer's plan is not valid: {found.violations[0]}")
    return found.cost
