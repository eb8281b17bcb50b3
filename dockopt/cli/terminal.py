"""All output goes through here, so that users' text stays text."""

import logging
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, TextIO

from dockopt.output.numbers import amount
from dockopt.output.text import printable

if TYPE_CHECKING:
    from dockopt.solvers.task import Progress


def say(text: str = "") -> None:
    _write(text, sys.stdout)


def say_aside(text: str) -> None:
    """On standard error."""
    _write(text, sys.stderr)


def _write(text: str, stream: TextIO) -> None:
    safe, encoding = "\n".join(map(printable, text.split("\n"))), stream.encoding or "utf-8"
    print(safe.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)


class WarningHandler(logging.Handler):
    """Tells each once, though a command may build the same costs for a search and a report."""

    def __init__(self) -> None:
        super().__init__()
        self._told: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if (message := record.getMessage()) not in self._told:
            self._told.add(message)
            say_aside(message)


@contextmanager
def progress_bar() -> Iterator[Callable[["Progress"], None] | None]:
    """A callback for `solve` that draws a bar, if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

    columns = progress.BarColumn(), progress.TextColumn("{task.description}", markup=False)
    bar = progress.Progress(*columns, console=Console(stderr=True), transient=True)
    row = bar.add_task("", total=None)
    with ExitStack() as stack:

        def show(now: "Progress") -> None:
            if not bar.live.is_started:  # Not before, or it would run during compilation.
                stack.enter_context(bar)
            best = "no valid plan yet" if now.cost is None else f"best {amount(round(now.cost, 2))}"
            bar.update(
                row,
                total=None if now.fraction is None else 1,
                completed=now.fraction,
                description=f"{now.seconds:.0f} s, {best} (Ctrl-C stops and keeps it)",
            )

        yield show
