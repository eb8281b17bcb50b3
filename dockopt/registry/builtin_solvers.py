"""Registers the shipped solvers. Each loads Numba or OR-Tools only once it runs."""

from dockopt.registry.hooks import Solver, hookimpl
from dockopt.solvers.anneal import Anneal
from dockopt.solvers.exact import Exact, Mip
from dockopt.solvers.paper import Genetic, Memetic, Tabu


@hookimpl
def dockopt_solvers() -> dict[str, type[Solver]]:
    return {
        "anneal": Anneal,
        "tabu": Tabu,
        "memetic": Memetic,
        "genetic": Genetic,
        "exact": Exact,
        "mip": Mip,
    }
