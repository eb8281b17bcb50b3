"""`dockopt solve`."""

from pathlib import Path
from typing import Annotated

from typer import Exit, Option

import dockopt
from dockopt.cli import arguments
from dockopt.cli.terminal import progress_bar, say
from dockopt.model.errors import InputError, within
from dockopt.output.notices import warn
from dockopt.output.numbers import amount
from dockopt.output.text import columns


def solve(
    source: arguments.Input,
    solver: arguments.SolverName = None,
    time_limit: arguments.TimeLimit = None,
    iterations: arguments.Iterations = None,
    seed: arguments.Seed = None,
    workers: arguments.Workers = None,
    out: Annotated[Path | None, Option(metavar="FILE", help="Write the plan here.")] = None,
    report: Annotated[
        Path | None, Option(metavar="FILE", help="Write an HTML report here.")
    ] = None,
    earlier: Annotated[
        Path | None, Option("--from", metavar="PLAN", help="Start from this earlier plan.")
    ] = None,
    now: Annotated[
        str | None,
        Option(metavar="TIME", help="Freeze what has started, and start nothing else before this."),
    ] = None,
    change_cost: Annotated[
        float, Option(metavar="COST", help="For each door that differs from the earlier plan's.")
    ] = 0,
    option: arguments.SolverOptions = None,
    move: arguments.MoveWeights = None,
    disabled: arguments.Disabled = None,
    stats: Annotated[bool, Option("--stats", help="Show how each move fared.")] = False,
    debug: Annotated[
        bool, Option("--debug", help="Check every step and name a plugin at fault. Slow.")
    ] = False,
) -> None:
    """Find a plan and print its summary."""
    from dockopt.files.earlier_plan import load_earlier_plan
    from dockopt.files.plan_file import check_plan_target

    search = arguments.search(solver, time_limit, iterations, seed, workers, option, move)
    if out is not None:
        check_output(out, source)
        check_plan_target(out)
    if report is not None:
        check_page(report, source, earlier, out)
    problem = dockopt.load_problem(source, disabled_plugins=disabled or ())
    initial = None if earlier is None else load_earlier_plan(earlier, problem)
    with within(str(source)), progress_bar() as progress:
        result = dockopt.solve(
            problem,
            **search.as_arguments(),
            initial=initial,
            now=now,
            change_cost=change_cost,
            disabled_plugins=disabled or (),
            progress=progress,
            debug=debug,
        )
    if out is not None:
        _save(result, out, earlier)
    try:
        say(str(result))
        if stats:
            _show_moves(result)
    finally:  # A closed pipe, as with `| head`, must not cost the report.
        if report is not None:
            from dockopt.report import Report

            Report.of(result, disabled_plugins=disabled or ()).save(report)
    if result.plan is None:
        raise Exit(1)


def check_output(out: Path, *inputs: Path) -> None:
    """Refuse, before any work, a file that cannot or must not be written."""
    from dockopt.files.writing import check_writable

    check_writable(out)
    if out.is_file() and any(path.exists() and out.samefile(path) for path in inputs):
        raise InputError(f"{out}: this would overwrite the input; choose another name")


def check_page(page: Path, *others: Path | None) -> None:
    """The same for a report, which must not take the place of a plan that is yet to be written."""
    files = [path for path in others if path is not None]
    check_output(page, *files)
    if page.resolve() in [path.resolve() for path in files]:
        raise InputError(f"{page}: the report needs a file of its own; choose another name")


def _save(result: "dockopt.Result", out: Path, earlier: Path | None) -> None:
    plan = result.plan or result.partial_plan
    if result.plan is None and earlier is not None and out.exists() and out.samefile(earlier):
        warn(f"{out} is left as it was, since a partial plan should not replace it")
    elif plan is not None:
        dockopt.save_plan(plan, out, result.problem)


def _show_moves(result: "dockopt.Result") -> None:
    names = "proposed", "invalid", "screened", "feasible", "accepted", "improving"
    rows = [[move, *(amount(getattr(c, n)) for n in names)] for move, c in result.moves.items()]
    say("\n".join(columns([["", *names], *rows])))
