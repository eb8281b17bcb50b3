"""Tables of pairs: which visits may use which doors, and at what cost."""

from collections.abc import Iterable, Sequence

import attrs
import numpy as np

from dockopt.model.arrays import Floats
from dockopt.model.cost import Cost
from dockopt.model.problem import Problem
from dockopt.scenario.common.choices import Choice
from dockopt.scenario.common.parts import at_edge, restricted
from dockopt.scenario.common.selector import Selector
from dockopt.scenario.common.subjects import Mask
from dockopt.scenario.sheets.column import Column

_COLUMNS = (
    Column("allowed", "flag", default=None),
    Column("forbidden", "flag", default=None),
    Column("cost", "number", default=None, least=None),
)


def pair_tables(names: Iterable[str]) -> list[str]:
    return [name for name in names if name == "pairs" or name.endswith("_pairs")]


def with_pairs(problem: Problem, selector: Selector) -> Problem:
    for name in pair_tables(selector.tables):
        choices = selector.choices(name, _COLUMNS)
        for row in (one.row for one in choices):
            if all(row[column.name] is None for column in _COLUMNS):
                row.report("it says nothing of these pairs; fill in allowed, forbidden or cost")
            elif row["allowed"] is not None and row["allowed"] == row["forbidden"]:
                row.report("allowed and forbidden disagree; keep one")
        left = _left(problem, selector, choices, selector.in_grid(name, _COLUMNS))
        problem = restricted(problem, [(f"by the table {name}", left)], selector.reader.faults)
        if (costs := _costs(problem, choices)).any():
            priced = Cost("placement", name=name, costs=costs)
            problem = attrs.evolve(problem, costs=[*problem.costs, priced])
    return problem


def _left(problem: Problem, selector: Selector, choices: Sequence[Choice], in_grid: Mask) -> Mask:
    """A visit that is allowed somewhere is allowed only there, and at the unlimited doors."""
    said = [one for one in choices if (one.row["allowed"], one.row["forbidden"]) != (None, None)]
    barred = selector.most_specific(
        said, lambda one: one.row["allowed"] is False or bool(one.row["forbidden"])
    )
    allowing = [one.visits for one in choices if one.row["allowed"]]
    confined = np.any([in_grid & bool(allowing), *allowing], axis=0)
    unnamed = np.outer(confined, [not door.unlimited for door in problem.doors])
    return np.asarray(~np.where(np.isnan(barred), unnamed, barred == 1))


def _costs(problem: Problem, choices: Sequence[Choice]) -> Floats:
    """Rows add up. The first and the last part of a stay each pay half."""
    costs = np.zeros(problem.allowed.shape)
    for one in choices:
        if cost := one.row["cost"]:
            for edge in ("start", "end"):
                costs[np.ix_(at_edge(problem.visits, one.visits, edge), one.doors)] += cost / 2
    return costs
