"""Refusing an output that cannot or must not be written, before the work that would fill it."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from dockopt.files import plan_reading, plan_writing
from dockopt.files.writing import PathLike, check_writable
from dockopt.model.errors import InputError
from dockopt.output.notices import warn
from dockopt.scenario.names import heading
from dockopt.scenario.sheets.content import noting_reads
from dockopt.scenario.sheets.grid import grids
from dockopt.scenario.sheets.header import MOST_TITLE_ROWS
from dockopt.scenario.sheets.source import Source

_PLAN_HEADINGS = {"start", "end", "delay"}, {"shareofdoor"}


def check_output(out: Path, *inputs: Path) -> None:
    """Even a scenario or a table that this command does not read is somebody's input."""
    check_writable(out)
    protect_inputs([out], inputs)
    suffix = out.suffix.lower()
    if suffix == ".toml" and out.is_file():
        raise InputError(f"{out}: this would overwrite a scenario; choose another name")
    if suffix in plan_reading.SUFFIXES:
        _refuse_other_table(out)


@contextmanager
def protecting_reads(*outputs: Path | None) -> Iterator[None]:
    """Refuse an output that is among the files that the block reads, such as a scenario's table."""
    with noting_reads() as read:
        yield
    protect_inputs(filter(None, outputs), read)


def protect_inputs(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    read = {_identity(path) for path in inputs if os.path.isfile(path)}  # noqa: PTH113 - never raises
    for out in outputs:
        if _identity(out) in read:
            raise InputError(f"{out}: this would overwrite an input; choose another name")


def check_page(page: Path, *others: Path | None) -> None:
    """A report must not take the place of a plan either, even one that is yet to be written."""
    files = [path for path in others if path is not None]
    check_output(page, *files)
    if _identity(page) in map(_identity, files):
        raise InputError(f"{page}: the report needs a file of its own; choose another name")


def check_plan_target(path: PathLike) -> None:
    """Refuse a format that cannot be written, and a table that holds something else than a plan."""
    suffix = Path(path).suffix.lower()
    if suffix in plan_reading.SUFFIXES and suffix not in plan_writing.SUFFIXES:
        raise InputError(f"{path}: plans cannot be written as {suffix}; use .xlsx, .csv or .json")
    if suffix in plan_writing.SUFFIXES:
        _refuse_other_table(Path(path))


def check_new_folder(folder: Path) -> None:
    if folder.exists() and not (folder.is_dir() and not any(folder.iterdir())):
        raise InputError(f"{folder}: it exists already; choose another folder with --out")


def takes_partial_plan(out: Path, earlier: Path | None) -> bool:
    """Any file does but the plan that the search started from. The user is told of that."""
    if earlier is None or _identity(out) != _identity(earlier):
        return True
    warn(f"{out} is left as it was, since a partial plan should not replace it")
    return False


def _identity(path: Path) -> object:
    """Equal for two paths to one file, through links or in another letter case."""
    try:
        status = path.stat()
    except OSError:
        return os.path.realpath(path)
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.realpath(path)


def _refuse_other_table(path: Path) -> None:
    if _holds_other_table(path):
        raise InputError(
            f"{path}: this would overwrite a table that is no plan; choose another name"
        )


def _holds_other_table(path: Path) -> bool:
    """Whether the file has rows and columns, but not a plan's header."""
    if not path.is_file():
        return False
    try:
        found = list(grids("plan", Source(file=str(path.resolve())), Path()))
    except InputError:
        return False
    tops = [row for grid in found for row in grid.rows[:MOST_TITLE_ROWS]]
    is_plan = any(marks <= set(map(heading, row)) for row in tops for marks in _PLAN_HEADINGS)
    return not is_plan and sum(len(row) > 1 for row in tops) > 1
