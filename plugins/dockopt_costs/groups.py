"""Visits and doors by the user's own names and columns."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dockopt import Door, InputError, Problem, Visit
from dockopt.plugin import attribute_numbers, attribute_values, listed
from dockopt.tables import Names

NO_GROUP = -1

Listed = str | list[str]


def named_groups(owners: Sequence[Visit | Door], noun: str, key: str) -> Names:
    """The indices of visits or doors, by any name that they have or by one attribute."""
    if key == "id":
        ids = {owner.id: [index] for index, owner in enumerate(owners)}
        return Names(_by_name([_other_names(owner) for owner in owners]) | ids, noun)
    cells = attribute_values(owners, noun, key)
    return Names(_by_name([_listed(cell) for cell in cells]), key)


def members(groups: Names, names: Listed | None, count: int) -> list[int]:
    """Those in any of the listed groups; all for a blank."""
    if not names:
        return list(range(count))
    found = [group] if (group := groups.get(names)) else groups.find_all(names)
    return sorted({index for indices in found for index in indices})


def chosen_doors(problem: Problem, names: Listed | None, key: str) -> NDArray[np.bool_]:
    """By door, whether it is among those that the option `doors` names."""
    if not names and key != "id":
        raise InputError(f"doors is empty; list there the values of {key} that count")
    groups, count = named_groups(problem.doors, problem.door_noun, key), len(problem.doors)
    try:
        return np.isin(np.arange(count), members(groups, names, count))
    except InputError as error:
        raise error.at("doors") from None


def group_numbers(owners: Sequence[Visit | Door], noun: str, key: str) -> NDArray[np.int64]:
    """Those with the same value get the same number, from 0 up. A blank is NO_GROUP."""
    if key == "id":
        return np.arange(len(owners))
    return numbered(attribute_values(owners, noun, key))[0]


def numbered(cells: Sequence[Any]) -> tuple[NDArray[np.int64], list[str]]:
    """Each cell's number, and the name that each number stands for."""
    numbers, groups = np.full(len(cells), NO_GROUP), Names.groups(cells)
    for number, places in enumerate(groups.values()):
        numbers[places] = number
    return numbers, list(groups)


def amounts(problem: Problem, attributes: Listed | None) -> NDArray[np.float64]:
    """By visit: the sum of these attributes, or 1 if there are none."""
    names = [attributes] if isinstance(attributes, str) else attributes
    columns = [attribute_numbers(problem.visits, problem.visit_noun, n, 0) for n in names or ()]
    return np.sum(columns, axis=0) if columns else np.ones(len(problem.visits))


def in_words(names: Listed) -> str:
    return names if isinstance(names, str) else listed(names, 6)


def _other_names(owner: Visit | Door) -> tuple[Any, ...]:
    if isinstance(owner, Door):
        return ()
    return owner.part_of, *_listed(owner.attributes.get("known_as"))


def _listed(cell: Any) -> tuple[Any, ...]:
    if isinstance(cell, bool):
        return cell, "yes" if cell else "no"
    return cell if isinstance(cell, tuple) else (cell,)


def _by_name(names: Sequence[tuple[Any, ...]]) -> dict[str, list[int]]:
    owners = [index for index, own in enumerate(names) for _ in own]
    groups = Names.groups(name for own in names for name in own)
    return {name: [owners[place] for place in places] for name, places in groups.items()}
