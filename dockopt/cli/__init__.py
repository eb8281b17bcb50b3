"""The `dockopt` command. Each command imports its heavy parts itself, so that help is instant."""

import logging
import sys
from importlib import import_module
from importlib.util import find_spec

import typer

from dockopt.cli.terminal import WarningHandler, warn
from dockopt.model.errors import InputError

app = typer.Typer(
    help="Decide which gate each flight gets, or which dock door each truck gets, and when.",
    epilog="Exit status: 0 a valid plan; 1 none found, or a rule broken; 2 bad input or usage.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

# Each command is the function of that name in the module of that name.
_COMMANDS = (
    "init solve check report explain simulate batch compare generate export plugins new_plugin"
)
for _name in _COMMANDS.split():
    if find_spec(f"dockopt.cli.{_name}"):
        app.command()(getattr(import_module(f"dockopt.cli.{_name}"), _name))


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"dockopt {version('dockopt')}")
        raise typer.Exit


@app.callback()
def _options(
    version: bool = typer.Option(
        False, "--version", callback=_show_version, is_eager=True, help="Show the version."
    ),
) -> None:
    pass


def main() -> None:
    log, handler = logging.getLogger("dockopt"), WarningHandler()
    log.addHandler(handler)
    try:
        app(prog_name="dockopt")
    except InputError as error:
        for message in error.messages:
            warn(f"error: {message}")
        sys.exit(2)
    finally:
        log.removeHandler(handler)
