"""What each row of a table selects, and how that is told."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from functools import cache
from itertools import compress

import numpy as np
from attrs import frozen

from dockopt.model.errors import listed, shown, within
from dockopt.output.notices import warn
from dockopt.output.numbers import counted
from dockopt.scenario.common.criteria import Criterion, Side
from dockopt.scenario.common.subjects import Mask, Selected, Subjects
from dockopt.scenario.sheets.numbers import Numbers
from dockopt.scenario.sheets.table import Row, Table


@frozen(eq=False)
class Choice:
    """`following` are the visits that come next at the door. A higher `rank` is more specific.

    `notation` reads the numbers that stand among the table's words.
    """

    row: Row
    visits: Mask
    doors: Mask
    following: Mask
    rank: tuple[bool, int]
    notation: Numbers


def choices_in(
    table: Table, criteria: Sequence[Criterion], everyone: dict[Side, Mask], notation: Numbers
) -> list[Choice]:
    """A warning names the values that nobody has."""
    strangers: dict[Criterion, list[str]] = defaultdict(list)

    @cache
    def selected(criterion: Criterion, cell: str) -> Selected:
        with within(criterion.read_as.name):
            found = criterion.subjects.select(criterion.column, cell, notation)
        strangers[criterion] += found.strangers
        return found

    def choice(row: Row) -> Choice:
        masks, by_name, conditions = dict(everyone), False, 0
        for criterion in criteria:
            side, subjects, column, read_as = criterion
            cell = row[read_as.name]
            if cell is not None and not (found := selected(criterion, cell)).is_wildcard:
                masks[side] = masks[side] & found.mask
                by_name |= side == "visits" and column == subjects.noun
                conditions += 1
        visits, doors, following = masks.values()
        return Choice(row, visits, doors, following, (by_name, conditions), notation)

    choices = []
    for row in table:
        with row.checking():
            choices.append(choice(row))
    for criterion, values in strangers.items():
        if values:
            warn(f"{table.place}: {_nobody_has(criterion, values)}")
    return choices


def reach_of(
    table: Table, choices: Sequence[Choice], visits: Subjects, doors: Subjects
) -> Iterator[str]:
    """A line for each row that selects anything. A warning names the others."""
    rows: dict[str, list[Choice]] = defaultdict(list)
    for one in choices:  # All the cells in a row of a grid have one place.
        selects = one.visits.any() and one.doors.any() and one.following.any()
        rows[one.row.place.rpartition(", ")[2]] += [one] * bool(selects)
    if idle := [number for number, found in rows.items() if not found]:
        warn(f"{table.place}: nothing is selected by {listed(idle, 8)}")
    for number, found in rows.items():
        if found:
            masks = zip(*((one.visits, one.doors, one.following) for one in found), strict=True)
            who, where, next_ones = (np.logical_or.reduce(side) for side in masks)
            before = "" if next_ones.all() else f", before {_some(visits, next_ones)}"
            yield f"{number} selects {_some(visits, who)} at {_some(doors, where)}{before}"


def _some(subjects: Subjects, chosen: Mask) -> str:
    if chosen.all():
        return f"every {subjects.noun}"
    ids = list(compress(subjects.ids, chosen))
    return f"{counted(len(ids), subjects.noun)} ({listed(ids, 3)})"


def _nobody_has(criterion: Criterion, values: Sequence[str]) -> str:
    _, subjects, column, _ = criterion
    verb = "is called" if column == subjects.noun else f"has the {column}"
    said = f"no {subjects.noun} {verb} {listed(map(shown, dict.fromkeys(values)), 6)}"
    near = get_close_matches(values[0], subjects.values_in(column), n=1, cutoff=0.8)
    return f"{said}; did you mean {shown(near[0])}?" if near else said
