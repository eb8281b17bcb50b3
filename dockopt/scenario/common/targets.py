"""The table `targets`: when visits should start or end, and what early and late cost."""

from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from dockopt.model import values
from dockopt.model.cost import Cost
from dockopt.model.errors import InputError, shown
from dockopt.model.problem import Problem
from dockopt.scenario.common.choices import Choice
from dockopt.scenario.common.parts import at_edge
from dockopt.scenario.common.selector import Selector
from dockopt.scenario.sheets.cells import text
from dockopt.scenario.sheets.column import Column
from dockopt.scenario.times.typed import read_time

_EDGES = {"start": "start", "arrival": "start", "end": "end", "departure": "end"}
_RATES = ("early_rate", "late_rate")
_COLUMNS = (
    Column("target", aliases=("time", "target time")),
    *(Column(rate, "any", default=0, aliases=(rate.removesuffix("_rate"),)) for rate in _RATES),
    Column("edge", choices=_EDGES, default="start"),
)


def with_targets(problem: Problem, selector: Selector) -> Problem:
    """Of the rows that give a visit a target, the most specific counts, and then the dearest."""
    choices = selector.choices("targets", _COLUMNS, ["visits"])
    if not choices:
        return problem
    timed = attrs.evolve(problem, clock=problem.clock or selector.reader.timeline.final_clock())
    costs = []
    for edge in ("start", "end"):
        found: list[tuple[Any, ...]] = []
        for choice in (one for one in choices if one.row["edge"] == edge):
            with choice.row.checking():
                found += [(choice.rank, *target) for target in _targets(timed, selector, choice)]
        rows = {index: [time, early, late] for _, late, early, time, index in sorted(found)}
        if targets := [[problem.visits[index].id, *rows[index]] for index in sorted(rows)]:
            costs.append(Cost("punctuality", name="targets", targets=targets, edge=edge))
    return attrs.evolve(problem, costs=[*problem.costs, *costs])


def _targets(problem: Problem, selector: Selector, choice: Choice) -> Iterator[tuple[Any, ...]]:
    """The late rate, the early rate, the time and the index of each visit that has a target."""
    row, visits = choice.row, selector.visits
    if not any(row.written(name) or row[name] for name in _RATES):
        raise InputError("a target with no rate has no effect; fill in early_rate or late_rate")
    chosen = at_edge(problem.visits, choice.visits, row["edge"])
    early, late = (np.nan_to_num(selector.numbers(choice, name, chosen)) for name in _RATES)
    column = visits.column(row["target"])
    selector.reader.mentioned.add(row["target"])
    for index in np.flatnonzero(chosen).tolist():
        visit = problem.visits[index]
        cell = row["target"] if column is None else visits.columns[column][index]
        if values.is_number(cell) and column not in visits.times:
            raise InputError(
                f"{problem.visit_noun} {shown(visit.id)} has the number {cell} in {column}; "
                f'set types.{column} = "time" for its table'
            )
        if text(cell):
            time = read_time(problem, cell, (visit.earliest_start,) * 2)
            yield float(late[index]), float(early[index]), time, index
