"""The one table of a batch."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from dockopt.batch.run import Run
from dockopt.files.csv_text import write_csv
from dockopt.files.writing import check_writable
from dockopt.model.errors import InputError
from dockopt.output.text import printable


def check_summary_target(path: Path) -> None:
    """A table of the user's may have the summary's name, and be read by a scenario of the batch."""
    check_writable(path)
    with suppress(OSError), path.open(encoding="utf-8-sig", errors="replace") as file:
        if (top := file.readline(100)) and not re.match(r"\W*run\W+input\W", top):
            raise InputError(
                f"{path}: this would overwrite a table that is no summary; choose another folder"
            )


def write_summary(runs: Sequence[Run], path: Path) -> None:
    parts = [_parts(run) for run in runs]
    # Inputs may differ in their costs and figures, so each part has the columns of all runs.
    columns = [
        list(dict.fromkeys(name for cells in part for name in cells))
        for part in zip(*parts, strict=True)
    ]
    rows: list[list[Any]] = [[name for names in columns for name in names]]
    for row in parts:
        pairs = zip(row, columns, strict=True)
        rows.append([cells.get(name) for cells, names in pairs for name in names])
    write_csv(path, (map(_printable, row) for row in rows))


def _parts(run: Run) -> list[dict[str, Any]]:
    return [
        {"run": run.name, "input": run.input, **run.settings},
        {"status": run.status, "cost": run.cost, "bound": run.bound, "unassigned": run.unassigned},
        {f"cost.{name}": cost for name, cost in run.breakdown.items()},
        {f"figure.{label}": text for label, text in run.figures.items()},
        {"seconds": run.seconds, "iterations": run.iterations},
        {"plan": run.plan_file and run.plan_file.name, "error": run.error.replace("\n", "; ")},
    ]


def _printable(cell: Any) -> Any:
    return printable(cell) if isinstance(cell, str) else cell
