"""The columns by which a table may select, and those that the two sides of a grid stand for."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from dockopt.scenario.common.subjects import Subjects
from dockopt.scenario.names import heading
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.account import Account
from dockopt.scenario.sheets.column import Column
from dockopt.scenario.sheets.grid import Grid, cell_at
from dockopt.scenario.sheets.pivot import corner

Side = Literal["visits", "doors", "following"]


class Criterion(NamedTuple):
    """A `column` of the `subjects`, and how a table that selects by it is to be read."""

    side: Side
    subjects: Subjects
    column: str
    read_as: Column


class Axis(NamedTuple):
    criterion: Criterion
    labels: list[str]


def criteria_for(
    sides: dict[Side, Subjects], own: Sequence[Column], accounts: Sequence[Account]
) -> list[Criterion]:
    """A bare name is the table's own, then the visits', then the doors'.

    With the noun in front it is sure. A column also goes by its aliases, and by the header that it
    has in the user's table.
    """
    taken = {heading(name) for column in own for name in (column.name, *column.aliases)}
    others: dict[str, list[str]] = defaultdict(list)
    for account in accounts:
        for column in account.columns:
            others[column.name] += [*column.aliases, account.header.title_of(column.name)]

    def free(side: Side, column: str, names: Sequence[str]) -> list[str]:
        titles = _titles(side, sides[side].noun, column, names)
        found = {heading(title): title for title in titles if heading(title) not in taken}
        taken.update(found)
        return list(found.values())

    titles = {(side, c): free(side, c, [c]) for side in sides for c in sides[side].columns}
    for (side, name), found in titles.items():
        found += free(side, name, others[name])
    return [
        Criterion(side, sides[side], name, Column(found[0], default=None, aliases=found[1:]))
        for (side, name), found in titles.items()
        if found
    ]


def axes_of(grid: Grid, criteria: Sequence[Criterion]) -> list[Axis]:
    """What the labels down the side stand for, and what those along the top do."""
    top, side = corner(grid)
    title = heading(cell_at(grid.rows[top], side))
    down = _labels(cell_at(row, side) for row in grid.rows[top + 1 :])
    named = [c for c in criteria if title in map(heading, (c.read_as.name, *c.read_as.aliases))]
    first = _likeliest(named or criteria, down)
    others = [criterion for criterion in criteria if criterion != first.criterion]
    others.sort(key=lambda criterion: criterion.side == first.criterion.side)
    return [first, _likeliest(others, _labels(grid.rows[top][side + 1 :]))]


def _titles(side: Side, noun: str, column: str, names: Sequence[str]) -> list[str]:
    if side == "following":
        return [f"next_{name}" for name in names]
    return [*names, *(f"{name}s" if column == noun else f"{noun}_{name}" for name in names)]


def _labels(row: Iterable[object]) -> list[str]:
    return list(filter(None, map(cells.text, row)))


def _likeliest(criteria: Sequence[Criterion], labels: list[str]) -> Axis:
    return Axis(max(criteria, key=lambda c: c.subjects.count_known(c.column, labels)), labels)
