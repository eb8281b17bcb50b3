"""`dockopt season`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

import dockopt
from dockopt.cli import arguments
from dockopt.cli.batch import Processes, Scheduler, cluster
from dockopt.cli.solve import saved
from dockopt.cli.terminal import say, say_aside
from dockopt.model.errors import InputError, within
from dockopt.model.limits import season_limits

if TYPE_CHECKING:
    from dockopt.batch import Run


def season(
    source: arguments.Input,
    out: Annotated[Path | None, Option(metavar="FILE", help="Write the plan here.")] = None,
    change_cost: Annotated[
        float | None,
        Option(metavar="COST", help="For each door other than on a series' first day."),
    ] = None,
    solver: arguments.SolverName = None,
    time_limit: Annotated[
        float | None, Option(metavar="SECONDS", help="For each day. [default: 2]")
    ] = None,
    iterations: arguments.Iterations = None,
    seed: arguments.Seed = None,
    option: arguments.SolverOptions = None,
    move: arguments.MoveWeights = None,
    workers: Annotated[int | None, Option(metavar="N", help="Threads for each day.")] = None,
    processes: Processes = None,
    scheduler: Scheduler = None,
    disabled: arguments.Disabled = None,
) -> None:
    """Plan a week or a season day by day, and write one plan."""
    from dockopt.batch import solve_season
    from dockopt.files import guards

    search = arguments.search(solver, time_limit, iterations, seed, workers, option, move)
    if out is not None:
        guards.check_output(out, source)
        guards.check_plan_target(out)
    with guards.protecting_reads(out), season_limits():
        problem = dockopt.load_problem(source, disabled_plugins=disabled or ())
    with cluster(scheduler, processes) as executor, within(str(source)):
        result = solve_season(
            problem,
            search=search,
            change_cost=change_cost,
            executor=executor,
            processes=processes,
            disabled_plugins=disabled or (),
            progress=_show,
        )
    plan, unsaved = result.plan or result.partial_plan, tuple[str, ...]()
    if out and plan:
        unsaved = saved(lambda path: dockopt.save_plan(plan, path, problem), out)
    say(str(result))
    if unsaved:
        raise InputError(*unsaved)
    if result.plan is None:
        raise Exit(1)


def _show(run: "Run", done: int, total: int) -> None:
    """A run's cost includes its neighbours' visits, so it is not shown."""
    outcome = "no valid plan" if run.cost is None else "planned"
    say_aside(f"[{done}/{total}] {run.name}: {run.error or outcome}")
