"""The `dockopt` command. Each command imports its heavy parts itself, so that help is instant."""

import gc
import sys

import typer

from dockopt.cli import (
    batch,
    check,
    compare,
    explain,
    export,
    generate,
    init,
    inspect,
    new_plugin,
    plugins,
    report,
    season,
    serve,
    simulate,
    solve,
)
from dockopt.cli.terminal import WarningHandler, say_aside
from dockopt.model.errors import InputError
from dockopt.output.notices import log
from dockopt.solvers.budget import sigterm_as_ctrl_c

app = typer.Typer(
    help="Decide which gate each flight gets, or which dock door each truck gets, and when.",
    epilog="Exit status: 0 a valid plan; 1 none found, or a rule broken; 2 bad input or usage.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

for _command in (
    init.init,
    inspect.inspect,
    solve.solve,
    check.check,
    report.report,
    serve.serve,
    explain.explain,
    simulate.simulate,
    compare.compare,
    season.season,
    batch.batch,
    generate.generate,
    export.export,
    plugins.plugins,
    new_plugin.new_plugin,
):
    app.command()(_command)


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
    gc.set_threshold(50_000)  # Reading makes many objects that last, and few cycles.
    handler = WarningHandler()
    log.addHandler(handler)
    try:
        with sigterm_as_ctrl_c():
            app(prog_name="dockopt")
    except InputError as error:
        for message in error.messages:
            say_aside(f"error: {message}")
        sys.exit(2)
    finally:
        log.removeHandler(handler)
