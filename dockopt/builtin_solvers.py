"""Registers the shipped solvers. Each loads Numba or OR-Tools only once it runs."""

from dockopt.hooks import Solver, hookimpl
from dockopt.solvers.anneal import Anneal


@hookimpl
def dockopt_solvers() -> dict[str, type[Solver]]:
    return {"anneal": Anneal}
