"""`dockopt solve`."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Exit, Option

import dockopt
from dockopt.cli import arguments
from dockopt.cli.terminal import progress_bar, say
from dockopt.model.errors import InputError, within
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
    column: arguments.PlanColumns = None,
    now: Annotated[
        str | None,
        Option(metavar="TIME", help="Freeze what has started, and start nothing else before this."),
    ] = None,
    change_cost: Annotated[
        float, Option(metavar="COST", help="For each door that differs from the earlier plan's.")
    ] = 0,
    start_change_cost: Annotated[
        float, Option(metavar="COST", help="For each start that differs from the earlier plan's.")
    ] = 0,
    waiting: Annotated[
        bool | None,
        Option("--waiting/--no-waiting", help="Let visits wait where that pays. [default: on]"),
    ] = None,
    option: arguments.SolverOptions = None,
    move: arguments.MoveWeights = None,
    disabled: arguments.Disabled = None,
    stats: Annotated[bool, Option("--stats", help="Show how each move fared.")] = False,
    debug: Annotated[
        bool, Option("--debug", help="Check every step and name a plugin at fault. Slow.")
    ] = False,
) -> None:
    """Find a plan and print its summary."""
    from dockopt.files import guards
    from dockopt.files.plan_file import load_earlier_plan

    search = arguments.search(solver, time_limit, iterations, seed, workers, option, move, waiting)
    if out is not None:
        guards.check_output(out, source)
        guards.check_plan_target(out)
    if report is not None:
        guards.check_page(report, source, earlier, out)
    with guards.protecting_reads(out, report):
        problem = dockopt.load_problem(source, disabled_plugins=disabled or ())
    initial = None
    if earlier is not None:
        initial = load_earlier_plan(arguments.plan_source(earlier, column), problem)
    with within(str(source)), progress_bar() as progress:
        result = dockopt.solve(
            problem,
            **search.as_arguments(),
            initial=initial,
            now=now,
            change_cost=change_cost,
            start_change_cost=start_change_cost,
            disabled_plugins=disabled or (),
            progress=progress,
            debug=debug,
        )
    plan = result.plan or result.partial_plan
    unsaved: list[str] = []
    if out and plan and (result.plan or guards.takes_partial_plan(out, earlier)):
        save = partial(dockopt.save_plan, plan, problem=result.problem, against=initial)
        unsaved += saved(partial(save, disabled_plugins=disabled or ()), out)
    try:
        say(str(result))
        if stats:
            _show_moves(result)
    finally:  # A closed pipe, as with `| head`, must not cost the report or hide an error.
        if report is not None:
            from dockopt.report import Report

            unsaved += saved(Report.of(result, disabled_plugins=disabled or ()).save, report)
        if unsaved:
            raise InputError(*unsaved)
    if result.plan is None:
        raise Exit(1)


def saved(save: Callable[[Path], None], path: Path) -> tuple[str, ...]:
    """What went wrong, to be told once everything else is saved."""
    from dockopt.files.writing import save_or_beside

    try:
        save_or_beside(save, path)
    except InputError as error:
        return error.messages
    return ()


def _show_moves(result: "dockopt.Result") -> None:
    names = "proposed", "invalid", "screened", "feasible", "accepted", "improving"
    rows = [[move, *(amount(getattr(c, n)) for n in names)] for move, c in result.moves.items()]
    say("\n".join(columns([["", *names], *rows])))
