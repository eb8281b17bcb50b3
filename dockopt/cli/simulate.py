"""`dockopt simulate`."""

from typing import Annotated, Any

from typer import Option

from dockopt.cli import arguments
from dockopt.cli.terminal import say
from dockopt.model.errors import InputError, within
from dockopt.output.notices import warn
from dockopt.output.numbers import counted


def simulate(
    source: arguments.Input,
    plan_file: arguments.PlanFile,
    runs: Annotated[int | None, Option(metavar="N", help="Random days. [default: 200]")] = None,
    seed: arguments.Seed = None,
    late_share: Annotated[
        float | None, Option(metavar="SHARE", help="Of the visits, from 0 to 1. [default: 0.3]")
    ] = None,
    mean_delay: Annotated[
        float | None, Option(metavar="TIME", help="Of a late visit. [default: 20 minutes]")
    ] = None,
    actual: Annotated[
        str | None, Option(metavar="COLUMN", help="Replay the real arrivals in this column.")
    ] = None,
    actual_end: Annotated[
        str | None, Option(metavar="COLUMN", help="Replay the real departures in this column.")
    ] = None,
    column: arguments.PlanColumns = None,
    disabled: arguments.Disabled = None,
) -> None:
    """Replay a plan under delays; count door conflicts, waiting and missed connections."""
    from dockopt import analysis

    chance = {"runs": runs, "seed": seed, "late_share": late_share, "mean_delay": mean_delay}
    given: dict[str, Any] = {name: value for name, value in chance.items() if value is not None}
    if given and (actual, actual_end) != (None, None):
        flag = next(iter(given)).replace("_", "-")
        raise InputError(f"--{flag} is for random delays; leave it out to replay actual times")
    problem, plan = arguments.load_both(source, plan_file, disabled, column)
    with within(str(source)):
        found = analysis.simulate(
            problem,
            plan,
            **given,
            actual=actual,
            actual_end=actual_end,
            disabled_plugins=disabled or (),
        )
    say(str(found))
    if absent := len(problem.visits) - len({r.visit for r in plan.assignments if r.door}):
        count = counted(absent, problem.visit_noun)
        warn(f"this leaves out {count} with no {problem.door_noun}")
