"""`dockopt explain`."""

from typing import Annotated

from typer import Argument

from dockopt.cli import arguments
from dockopt.cli.terminal import say
from dockopt.model.errors import within


def explain(
    source: arguments.Input,
    plan_file: arguments.PlanFile,
    visit: Annotated[str, Argument(metavar="VISIT", help="The id of a flight or truck.")],
    column: arguments.PlanColumns = None,
    disabled: arguments.Disabled = None,
) -> None:
    """Say what each other door would cost a visit, or what blocks it."""
    from dockopt import analysis

    problem, plan = arguments.load_both(source, plan_file, disabled, column)
    with within(str(source)):
        say(str(analysis.explain(problem, plan, visit, disabled_plugins=disabled or ())))
