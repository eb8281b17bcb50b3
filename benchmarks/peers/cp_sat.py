"""OR-Tools' CP-SAT on the exact solver's model, with default parameters and no first plan."""

from ortools.sat.python import cp_model

from benchmarks.peers.answer import Answer, UnsuitedError
from dockopt.model.objective import Objective
from dockopt.solvers.exact import Exact
from dockopt.solvers.exact.cp.formulation import Formulation
from dockopt.solvers.exact.cp.size import model_size


def solve(objective: Objective, seconds: float, seed: int, workers: int) -> Answer:
    if model_size(objective) > Exact().max_size:
        raise UnsuitedError("its model would be over the exact solver's limit of size")
    formulation, solver = Formulation(objective), cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers, solver.parameters.random_seed = workers, seed
    status = solver.solve(formulation.model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Answer(None, solver.wall_time)
    proven = status == cp_model.OPTIMAL and formulation.costs.error == 0
    return Answer(formulation.schedule(solver.response_proto.solution), solver.wall_time, proven)
