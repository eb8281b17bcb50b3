"""`dockopt solve`."""

from pathlib import Path
from typing import Annotated

from typer import Exit, Option

import dockopt
from dockopt.cli import arguments
from dockopt.cli.terminal import progress_bar, say
from dockopt.model.errors import InputError, within


def solve(
    source: arguments.Input,
    solver: arguments.SolverName = None,
    time_limit: arguments.TimeLimit = None,
    iterations: arguments.Iterations = None,
    seed: arguments.Seed = None,
    workers: arguments.Workers = None,
    out: Annotated[Path | None, Option(metavar="FILE", help="Write the plan here.")] = None,
    option: arguments.SolverOptions = None,
    move: arguments.MoveWeights = None,
    disabled: arguments.Disabled = None,
    stats: Annotated[bool, Option("--stats", help="Show how each move fared.")] = False,
    debug: Annotated[
        bool, Option("--debug", help="Check every step and name a plugin at fault. Slow.")
    ] = False,
) -> None:
    """Find a plan and print its summary."""
    search = dockopt.Search(
        solver=solver,
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
        workers=workers,
        options=arguments.named_values(option, "--option"),
        moves=arguments.named_values(move, "--move", default=1),
    )
    if out is not None:
        check_output(out, source)
    problem = dockopt.load_problem(source, disabled_plugins=disabled or ())
    with within(str(source)), progress_bar() as progress:
        result = dockopt.solve(
            problem,
            **search.as_arguments(),
            disabled_plugins=disabled or (),
            progress=progress,
            debug=debug,
        )
    plan = result.plan or result.partial_plan
    if out is not None and plan is not None:
        dockopt.save_plan(plan, out, problem)
    say(str(result))
    if stats:
        _show_moves(result)
    if result.plan is None:
        raise Exit(1)


def check_output(out: Path, *inputs: Path) -> None:
    """Refuse, before any work, a file that cannot or must not be written."""
    from dockopt.io.files import check_writable

    check_writable(out)
    if out.is_file() and any(path.exists() and out.samefile(path) for path in inputs):
        raise InputError(f"{out}: this would overwrite the input; choose another name")


def _show_moves(result: "dockopt.Result") -> None:
    columns = "proposed", "invalid", "screened", "feasible", "accepted", "improving"
    width = max(map(len, result.moves), default=0)
    say(" " * width + "".join(f"{column:>13}" for column in columns))
    for name, counts in result.moves.items():
        say(name.ljust(width) + "".join(f"{getattr(counts, column):>13,}" for column in columns))
