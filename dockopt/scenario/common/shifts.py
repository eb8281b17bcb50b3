"""The table `shifts`: how much there is of each resource, and when."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from dockopt.model.profile import profile
from dockopt.scenario.closures import SPAN_COLUMNS, spans_of
from dockopt.scenario.common.selector import Selector
from dockopt.scenario.names import folded
from dockopt.scenario.sheets.column import Column

Shift = tuple[int, int, float]  # From, to and capacity.

CAPACITIES = ("amount", "count", "number", "available")


def read_shifts(
    selector: Selector, resources: Sequence[str] | None, until: int
) -> dict[str, list[Shift]]:
    """By resource. If the `resources` are not known, the shifts may name any."""
    shifts: dict[str, list[Shift]] = defaultdict(list)
    if "shifts" not in selector.tables:
        return shifts
    columns = [
        Column("resource", choices=resources),
        *SPAN_COLUMNS,
        Column("capacity", "number", aliases=CAPACITIES),
    ]
    spellings: dict[str, str] = {}
    for row in selector.reader.table("shifts", selector.tables["shifts"], columns):
        with row.checking("to"):
            name = spellings.setdefault(folded(row["resource"]), row["resource"])
            spans = spans_of(row, selector.reader.timeline, "shift", until)
            shifts[name] += [(*span, row["capacity"]) for span in spans]
    return shifts


def capacity_changes(usual: float, shifts: Sequence[Shift]) -> list[tuple[int, float]]:
    """Shifts that overlap add up, and the `usual` capacity holds where there is none."""
    if not shifts:
        return []
    begins, ends, capacities = np.array(shifts).T
    times, totals = profile(begins, ends, capacities)
    on_duty = profile(begins, ends, np.ones(len(shifts)))[1] > 0
    levels = np.append(np.where(on_duty, totals, usual), usual)
    changed = np.diff(levels, prepend=usual) != 0
    return list(zip(times[changed].tolist(), levels[changed].tolist(), strict=True))
