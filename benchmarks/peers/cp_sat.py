"""OR-Tools' CP-SAT on the exact solver's model, with default parameters and no first plan."""

from ortools.sat.python import cp_model

from benchmarks.peers.answer import Answer, UnsuitedError
from dockopt.model.objective import Objective
from dockopt.plugin import Flow
from dockopt.solvers.exact.cp.formulation import Formulation

# The model has an entry for each flow at each door. Far beyond this, it outgrows the memory.
MOST_ENTRIES = 2_000_000


def solve(objective: Objective, seconds: float, seed: int, workers: int) -> Answer:
    flows = sum(len(c.term.pairs) for c in objective.charges if isinstance(c.term, Flow))
    if flows * len(objective.problem.doors) > MOST_ENTRIES:
        raise UnsuitedError("its model would be too large")
    formulation, solver = Formulation(objective), cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers, solver.parameters.random_seed = workers, seed
    status = solver.solve(formulation.model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Answer(None, solver.wall_time)
    proven = status == cp_model.OPTIMAL and formulation.costs.error == 0
    return Answer(formulation.schedule(solver.response_proto.solution), solver.wall_time, proven)
