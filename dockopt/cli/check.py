"""`dockopt check`."""

import math

from typer import Exit

import dockopt
from dockopt.cli import arguments
from dockopt.cli.terminal import say
from dockopt.model.errors import capped, within
from dockopt.model.limits import season_limits
from dockopt.output.notices import warn
from dockopt.output.numbers import amount, counted
from dockopt.output.text import printable

_MOST_SHOWN = 100


def check(
    source: arguments.Input,
    plan_file: arguments.PlanFile,
    column: arguments.PlanColumns = None,
    disabled: arguments.Disabled = None,
) -> None:
    """Price a plan, and list the rules that it breaks."""
    from dockopt.files.plan_file import edited_day_of
    from dockopt.output.summary import summarise

    with season_limits():
        problem, plan = arguments.load_both(source, plan_file, disabled, column)
    with within(str(source)):
        found = dockopt.check(problem, plan, disabled_plugins=disabled or ())
    broken = found.violations
    say(f"The plan breaks {counted(len(broken), 'rule')}:" if broken else "The plan is valid.")
    for line in capped(broken, _MOST_SHOWN):
        say(f"  {printable(line)}")
    say("\n".join(summarise(problem, plan, found.breakdown, found.figures)))
    if plan.cost is not None and not math.isclose(
        plan.cost, found.cost, rel_tol=1e-11, abs_tol=1e-6
    ):
        warn(f"{plan_file} states a cost of {amount(plan.cost)}, which is out of date")
    if (day := edited_day_of(plan_file)).is_file() and not day.samefile(source):
        warn(f"the board has edited this plan's day; to count that, give {day} as the input")
    if broken:
        raise Exit(1)
