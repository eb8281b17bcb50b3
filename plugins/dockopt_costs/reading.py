"""Checked numbers from options and from the attributes of visits and doors."""

from collections.abc import Sequence
from difflib import get_close_matches
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dockopt import Door, InputError, Problem, Visit
from dockopt.plugin import Pairs, Rows

Floats = NDArray[np.float64]
LARGEST = 1e15  # The largest number that a term takes.


def not_negative(_: object, attribute: Any, value: float | None) -> None:
    if value is not None and value < 0:
        raise InputError(f"{attribute.name} must be at least 0, not {value:g}")


def positive(_: object, attribute: Any, value: float | None) -> None:
    if value is not None and value <= 0:
        raise InputError(f"{attribute.name} must be more than 0, not {value:g}")


def amounts(problem: Problem, rows: Rows, name: str) -> Pairs:
    """From rows of [from visit, to visit, amount], none of them negative."""
    pairs = Pairs.from_ids(problem, rows, name)
    _refuse_negative(pairs.amount, name)
    return pairs


def only(pairs: Pairs, kept: NDArray[np.bool_]) -> Pairs:
    return Pairs(pairs.source[kept], pairs.target[kept], pairs.amount[kept])


def door_to_door(problem: Problem, matrix: Floats | None, name: str = "distances") -> Floats:
    count = len(problem.doors)
    wanted = f"one row and one column per {problem.door_noun} ({count} x {count})"
    if matrix is None:
        raise InputError(f"the option '{name}' is missing; give it {wanted}")
    if matrix.shape != (count, count):
        raise InputError(f"{name} has size {len(matrix)} x {matrix.shape[1]}; it needs {wanted}")
    _refuse_negative(matrix, name)
    return matrix


def per_door(problem: Problem, numbers: Sequence[float] | None, name: str) -> Floats:
    wanted = f"one value per {problem.door_noun} ({len(problem.doors)})"
    if numbers is None:
        raise InputError(f"the option '{name}' is missing; give it {wanted}")
    if len(numbers) != len(problem.doors):
        raise InputError(f"{name} has size {len(numbers)}; it needs {wanted}")
    found = np.array(numbers, np.float64)
    _refuse_negative(found, name)
    return found


def attribute_values(owners: Sequence[Visit | Door], noun: str, name: str) -> list[Any]:
    """One attribute of each visit or door, None where it is blank.

    That nobody has it is an error, because a misspelt name would drop the cost in silence.
    """
    if owners and not any(name in owner.attributes for owner in owners):
        known = sorted({key for owner in owners for key in owner.attributes})
        nearest = get_close_matches(name, known, n=1)
        mend = f"did you mean {nearest[0]!r}?" if nearest else "add it, or name another"
        raise InputError(f"no {noun} has the column or attribute {name!r}; {mend}")
    found = (owner.attributes.get(name) for owner in owners)
    return [None if value == "" else value for value in found]


def attribute_numbers(
    owners: Sequence[Visit | Door], noun: str, name: str | None, default: float
) -> Floats:
    """A number from 0 up for each visit or door: its attribute `name`, or else `default`."""
    numbers = np.full(len(owners), default, np.float64)
    if name is None:
        return numbers
    for index, value in enumerate(attribute_values(owners, noun, name)):
        if value is None:
            continue
        if not is_number(value) or not 0 <= value <= LARGEST:
            raise InputError(
                f"{noun} {owners[index].id!r}: {name} must be a number from 0 to {LARGEST:g}, "
                f"not {value!r}"
            )
        numbers[index] = value
    return numbers


def is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _refuse_negative(numbers: Floats, name: str) -> None:
    for cell in np.argwhere(numbers < 0)[:1]:
        place = name + "".join(f"[{index}]" for index in cell)
        raise InputError(f"{place} must be at least 0, not {numbers[tuple(cell)]:g}")
