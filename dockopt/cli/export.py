"""`dockopt export`."""

from pathlib import Path
from typing import Annotated

from typer import Option

import dockopt
from dockopt.cli import arguments
from dockopt.cli.terminal import say
from dockopt.model.errors import within


def export(
    source: arguments.Input,
    out: Annotated[Path, Option(metavar="FILE", help="Where to write it: an .lp or .mps file.")],
    disabled: arguments.Disabled = None,
) -> None:
    """Write the paper's integer program for CPLEX, Gurobi or another MIP solver."""
    from dockopt import paper
    from dockopt.files.guards import check_output, protecting_reads

    check_output(out, source)
    with protecting_reads(out):
        problem = dockopt.load_problem(source, disabled_plugins=disabled or ())
    with within(str(source)):
        paper.export_program(problem, out, disabled_plugins=disabled or ())
    say(f"Wrote {out}")
