"""The one table of a batch."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from dockopt.batch.run import Run
from dockopt.files.csv_text import write_csv
from dockopt.output.text import printable


def write_summary(path: Path, runs: Sequence[Run]) -> None:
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
