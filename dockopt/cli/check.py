"""`dockopt check`."""

import math

from typer import Exit

import dockopt
from dockopt.cli import arguments
from dockopt.cli.terminal import say, warn
from dockopt.model.errors import within
from dockopt.text import amount, counted, printable

_MOST_SHOWN = 100


def check(
    source: arguments.Input, plan_file: arguments.PlanFile, disabled: arguments.Disabled = None
) -> None:
    """Price a plan, and list the rules that it breaks."""
    from dockopt.summary import summarise

    problem, plan = arguments.load_both(source, plan_file, disabled)
    with within(str(source)):
        found = dockopt.check(problem, plan, disabled_plugins=disabled or ())
    broken = found.violations
    say(f"The plan breaks {counted(len(broken), 'rule')}:" if broken else "The plan is valid.")
    for violation in broken[:_MOST_SHOWN]:
        say(f"  {printable(violation.message)}")
    if len(broken) > _MOST_SHOWN:
        say(f"  and {len(broken) - _MOST_SHOWN:,} more")
    say("\n".join(summarise(problem, plan, found.breakdown, found.figures)))
    if plan.cost is not None and not math.isclose(
        plan.cost, found.cost, rel_tol=1e-11, abs_tol=1e-6
    ):
        warn(f"warning: {plan_file} states a cost of {amount(plan.cost)}, which is out of date")
    if broken:
        raise Exit(1)
