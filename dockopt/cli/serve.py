"""`dockopt serve`."""

import threading
from contextlib import suppress
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from dockopt.cli import arguments
from dockopt.cli.terminal import say, say_aside


def serve(
    source: arguments.Input,
    plan_file: Annotated[
        Path | None,
        Argument(metavar="[PLAN]", help="The plan to work on. [default: INPUT, as .plan.json]"),
    ] = None,
    port: Annotated[
        int, Option(metavar="N", min=0, max=65535, help="On this machine only. 0 picks a free one.")
    ] = 0,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the address.")] = False,
    column: arguments.PlanColumns = None,
    disabled: arguments.Disabled = None,
) -> None:
    """Open a board in the browser, to move, pin and re-plan."""
    import webbrowser

    from dockopt.board.desk import Desk
    from dockopt.board.server import Server

    desk = Desk(source, plan_file, plan_file and arguments.plan_source(plan_file, column), disabled)
    server = Server(desk, port)
    say(server.address)
    say_aside(f"Each edit is saved to {desk.store.plan} at once. Ctrl-C closes the board.")
    if not no_browser:  # Some browsers do not return until they are closed.
        threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
    with suppress(KeyboardInterrupt):
        server.run()
