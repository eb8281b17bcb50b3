"""`dockopt inspect`."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from dockopt.cli import arguments
from dockopt.cli.terminal import say

_HELP = "A scenario or a problem file; or spreadsheets, or a folder of them."


def inspect(
    sources: Annotated[list[Path], Argument(metavar="INPUT...", help=_HELP)],
    disabled: arguments.Disabled = None,
) -> None:
    """Show what was understood of an input, or propose a scenario for spreadsheets."""
    from dockopt.analysis import inspection
    from dockopt.registry.plugins import Registry

    lines, error = inspection.inspect(sources, Registry(disabled=disabled or ()))
    say("\n".join(lines))
    if error is not None:
        raise error
