"""`dockopt report`."""

from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from dockopt.cli import arguments
from dockopt.cli.terminal import say, say_aside
from dockopt.model.errors import within
from dockopt.output.numbers import counted


def report(
    source: arguments.Input,
    plan_file: arguments.PlanFile,
    out: Annotated[
        Path | None, Option(metavar="FILE", help="Where to write it. [default: PLAN, as .html]")
    ] = None,
    against: Annotated[
        Path | None,
        Option(metavar="PLAN", help="Show what changed since this plan, and the saving."),
    ] = None,
    column: arguments.PlanColumns = None,
    disabled: arguments.Disabled = None,
) -> None:
    """Write a plan's charts as one HTML file that works offline."""
    from dockopt.files.guards import check_page, protecting_reads
    from dockopt.files.plan_file import load_earlier_plan
    from dockopt.report import Report

    out = out or plan_file.with_suffix(".html")
    with protecting_reads(out):
        problem, plan = arguments.load_both(source, plan_file, disabled, column)
    check_page(out, source, plan_file, against)
    earlier = None if against is None else load_earlier_plan(against, problem)
    with within(str(source)):
        page = Report(problem, plan, against=earlier, disabled_plugins=disabled or ())
    page.save(out)
    say(f"Wrote {out}")
    if page.violations:
        say_aside(
            f"The plan breaks {counted(len(page.violations), 'rule')}; the report lists them."
        )
        raise Exit(1)
