"""Which visits fit which doors, by comparing a column of each table."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from dockopt.model import values
from dockopt.model.errors import within
from dockopt.registry.options import check_keys, structure
from dockopt.scenario.names import column_named, folded, items
from dockopt.scenario.sheets.table import Table

Test = Literal["accepts", "any", "needs", "at_most"]


@frozen(eq=False)
class Match:
    """One of a scenario's `[[rules]]`. `fits` is visits by doors, in the order of the rows.

    Without a `cost` the rule is hard; with one, that is the price of each visit that breaks it.
    """

    visit_column: str
    door_column: str
    fits: NDArray[np.bool_]
    cost: float | None = None


@frozen
class _Rule:
    visit: str
    door: str
    test: Test = "accepts"
    cost: float | None = None


def fits(wants: Sequence[Any], offers: Sequence[Any], test: Test = "accepts") -> NDArray[np.bool_]:
    """Visits by doors, from a cell of each. docs/scenarios.md describes the tests."""
    if test == "at_most":
        sizes, limits = (np.array(side, np.float64) for side in (wants, offers))
        return ~(sizes[:, None] > limits)
    offered = [_words(cell) for cell in offers]
    wanted = [_words(cell) for cell in wants]
    rows = {want: [_passes(want, offer, test) for offer in offered] for want in set(wanted)}
    return np.array([rows[want] for want in wanted], np.bool_).reshape(len(wants), len(offers))


def read_rule(entry: Any, visits: Table, doors: Table, nouns: tuple[str, str]) -> Match:
    check_keys(entry, [*nouns, "test", "cost"], nouns)
    ours = dict(zip(nouns, ("visit", "door"), strict=True))
    rule = structure(_Rule, {ours.get(key, key): value for key, value in entry.items()})
    visit_column, door_column = _column(visits, rule.visit), _column(doors, rule.door)
    wants = _cells(visits, visit_column, rule.test)
    found = fits(wants, _cells(doors, door_column, rule.test), rule.test)
    return Match(visit_column, door_column, found, rule.cost)


def _column(table: Table, name: str) -> str:
    known = [*table.columns, *(table.rows[0].values if table.rows else ())]
    with within(table.place):
        return column_named(name, known)


def _cells(table: Table, column: str, test: Test) -> list[Any]:
    found = [row[column] for row in table]
    for index, cell in enumerate(found):
        if test == "at_most" and cell is not None and not values.is_number(cell):
            table.rows[index].report("a rule needs a number here; correct it", column)
            found[index] = None
    return found


def _words(cell: Any) -> frozenset[str]:
    """A flag that is off says nothing, like a blank."""
    if isinstance(cell, bool):
        return frozenset(["yes"] if cell else [])
    words = {folded(item) for item in items(cell)}
    return frozenset("yes" if word == "true" else word for word in words - {"false"})


def _passes(want: frozenset[str], offer: frozenset[str], test: Test) -> bool:
    if "*" in offer:
        return True
    if test == "needs":
        return want - {"no"} <= offer
    if test == "any":
        return not want or not offer or not want.isdisjoint(offer)
    return not offer or (bool(want) and want <= offer)
