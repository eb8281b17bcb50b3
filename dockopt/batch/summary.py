"""The one table of a batch."""

import csv
import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from dockopt.batch.run import Run
from dockopt.files.plan_writing import FORMULA_MARKS
from dockopt.files.writing import write_bytes
from dockopt.output.text import printable


def write_summary(path: Path, runs: Sequence[Run]) -> None:
    parts = [_parts(run) for run in runs]
    # Inputs may differ in their costs and figures, so each part has the columns of all runs.
    columns = [
        list(dict.fromkeys(name for cells in part for name in cells))
        for part in zip(*parts, strict=True)
    ]
    text = io.StringIO()
    table = csv.writer(text)
    table.writerow(_cell(name) for names in columns for name in names)
    for row in parts:
        pairs = zip(row, columns, strict=True)
        table.writerow(_cell(cells.get(name)) for cells, names in pairs for name in names)
    write_bytes(path, text.getvalue().encode("utf-8-sig"))


def _parts(run: Run) -> list[dict[str, Any]]:
    return [
        {"run": run.name, "input": run.input, **run.settings},
        {"status": run.status, "cost": run.cost, "bound": run.bound, "unassigned": run.unassigned},
        {f"cost.{name}": cost for name, cost in run.breakdown.items()},
        {f"figure.{label}": text for label, text in run.figures.items()},
        {"seconds": run.seconds, "iterations": run.iterations},
        {"plan": run.plan_file and run.plan_file.name, "error": run.error.replace("\n", "; ")},
    ]


def _cell(value: Any) -> Any:
    """A spreadsheet would run text that begins like a formula."""
    if not isinstance(value, str):
        return value
    return ("'" if value.lstrip().startswith(FORMULA_MARKS) else "") + printable(value)
