"""The paper's integer program as a file for CPLEX, Gurobi and other MIP solvers."""

from collections.abc import Iterable
from pathlib import Path

from dockopt.files.writing import PathLike, write_bytes
from dockopt.model import values
from dockopt.model.errors import InputError
from dockopt.model.problem import Problem
from dockopt.registry.costing import build_objective
from dockopt.registry.plugins import Registry
from dockopt.solvers.exact.program.formats import lp_lines, mps_lines
from dockopt.solvers.exact.program.formulation import Program

_MAX_PRODUCTS = 250_000
_WRITERS = {".lp": lp_lines, ".mps": mps_lines}


def export_program(
    problem: Problem,
    path: PathLike,
    *,
    plugins: Iterable[object] = (),
    disabled_plugins: Iterable[str] = (),
) -> None:
    """Write the objective and constraints (1) to (9), as LP or MPS by the file's extension."""
    values.instance(problem, "problem", Problem)
    path = Path(path)
    if path.suffix.lower() not in _WRITERS:
        raise InputError(f"{path}: its format is unknown; end the name with .lp or .mps")
    objective = build_objective(problem, Registry(plugins, disabled_plugins))
    program = Program(objective, _MAX_PRODUCTS)
    lines = _WRITERS[path.suffix.lower()](program)
    write_bytes(path, "".join(f"{line}\n" for line in lines).encode("ascii"))
