"""`dockopt generate`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import dockopt
from dockopt.cli.terminal import say
from dockopt.output.numbers import counted


def generate(
    flights: Annotated[int, Argument(metavar="FLIGHTS", help="How many flights.")],
    gates: Annotated[int, Argument(metavar="GATES", help="How many gates, on two piers.")],
    out: Annotated[Path, Option(metavar="FILE", help="Write the problem file (.json) here.")],
    seed: Annotated[int, Option(metavar="N", help="The same seed gives the same file.")] = 0,
    des: Annotated[
        float, Option(metavar="SHARE", help="The share of its window that a flight stays.")
    ] = 0.7,
) -> None:
    """Write a random problem by the recipe of Lim, Rodrigues and Zhu (2005)."""
    from dockopt import paper
    from dockopt.files.guards import check_output

    check_output(out)
    dockopt.save_problem(paper.generate(flights, gates, seed=seed, des=des), out)
    say(f"Wrote {out}: {counted(flights, 'flight')}, {counted(gates, 'gate')}")
