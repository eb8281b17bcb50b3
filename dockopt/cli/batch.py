"""`dockopt batch`."""

import glob
import os
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from dockopt.cli import arguments
from dockopt.cli.terminal import say, say_aside
from dockopt.model.errors import InputError
from dockopt.output.numbers import amount, counted

if TYPE_CHECKING:
    from dockopt.batch import Run

Processes = Annotated[
    int | None, Option(metavar="N", help="Local runs at a time. [default: cores / workers]")
]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster.")]


def batch(
    sources: Annotated[
        list[Path], Argument(metavar="INPUT...", help="Problem files and scenarios.")
    ],
    out: Annotated[Path, Option(metavar="DIR", help="For the plans and summary.csv.")],
    seeds: Annotated[
        int | None, Option(metavar="N", min=1, max=100_000, help="Try N seeds, from --seed up.")
    ] = None,
    vary: Annotated[list[str] | None, arguments.Vary] = None,
    solver: arguments.SolverName = None,
    time_limit: arguments.TimeLimit = None,
    iterations: arguments.Iterations = None,
    seed: arguments.Seed = None,
    option: arguments.SolverOptions = None,
    move: arguments.MoveWeights = None,
    workers: Annotated[
        int | None, Option(metavar="N", help="Threads for each run. [default: 1]")
    ] = None,
    processes: Processes = None,
    scheduler: Scheduler = None,
    force: Annotated[bool, Option("--force", help="Solve finished runs again.")] = False,
    disabled: arguments.Disabled = None,
) -> None:
    """Solve many inputs, seeds or settings, and write a plan for each and one summary."""
    from dockopt.batch import solve_batch
    from dockopt.scenario.variants import parse_vary

    search = arguments.search(solver, time_limit, iterations, seed, workers, option, move)
    varied = parse_vary(vary or ())
    if seeds is not None:
        if "seed" in varied:
            raise InputError("--seeds and --vary seed both give the seeds; keep one")
        varied["seed"] = [(seed or 0) + number for number in range(seeds)]
    with cluster(scheduler, processes) as executor:
        runs = solve_batch(
            [path for source in sources for path in _matches(source)],
            out,
            search=search,
            vary=varied,
            executor=executor,
            processes=processes,
            force=force,
            disabled_plugins=disabled or (),
            progress=_show,
        )
    _conclude(runs, out)


def cluster(
    scheduler: str | None, processes: int | None
) -> AbstractContextManager[Executor | None]:
    from dockopt.batch.cluster import dask_executor

    if scheduler is not None and processes is not None:
        raise InputError("--processes is for a local batch; leave it out with --scheduler")
    return nullcontext() if scheduler is None else dask_executor(scheduler)


def _matches(source: Path) -> list[Path]:
    """Not every shell expands wildcards. A pattern that matches nothing fails as a missing file."""
    found = [] if os.path.lexists(source) else glob.glob(str(source), recursive=True)  # noqa: PTH207
    return [Path(name) for name in sorted(found)] or [source]


def _show(run: "Run", done: int, total: int) -> None:
    if run.error:
        outcome = f"error: {run.error}"
    else:
        outcome = "no valid plan" if run.cost is None else f"{run.status}, cost {amount(run.cost)}"
    say_aside(f"[{done}/{total}] {run.name}: {outcome}{' (unchanged)' if run.reused else ''}")


def _conclude(runs: list["Run"], out: Path) -> None:
    failed = sum(run.status == "error" for run in runs)
    valid = sum(run.cost is not None for run in runs)
    counts = {
        "with a valid plan": valid,
        "without one": len(runs) - valid - failed,
        "failed": failed,
    }
    told = ", ".join(f"{count:,} {what}" for what, count in counts.items() if count)
    reused = sum(run.reused for run in runs)
    say(f"{counted(len(runs), 'run')}: {told}" + (f"; {reused:,} unchanged" if reused else ""))
    say(f"Summary: {out / 'summary.csv'}")
    if valid < len(runs):
        raise Exit(2 if failed else 1)
