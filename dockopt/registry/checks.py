"""Checks on a plugin's options that their annotations cannot state."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dockopt.model import arrays, values
from dockopt.model.arrays import Floats
from dockopt.model.errors import InputError
from dockopt.model.problem import Problem


def not_negative(_: object, attribute: Any, value: Any) -> None:
    """An attrs validator, which lets None pass."""
    if value is not None:
        values.number(value, attribute.name, 0)


def positive(_: object, attribute: Any, value: Any) -> None:
    """An attrs validator, which lets None pass."""
    if value is not None and value <= 0:
        raise InputError(f"{attribute.name} must be more than 0, not {value:g}")


def per_door(problem: Problem, numbers: ArrayLike | None, name: str) -> Floats:
    """The option `name`, which must hold a number from 0 up for each door."""
    return _by_door(problem, numbers, name, axes=1)


def door_to_door(problem: Problem, matrix: ArrayLike | None, name: str = "distances") -> Floats:
    """The option `name`, which must hold a number from 0 up for each pair of doors."""
    return _by_door(problem, matrix, name, axes=2)


def _by_door(problem: Problem, numbers: ArrayLike | None, name: str, axes: int) -> Floats:
    if numbers is None:
        each = "one value" if axes == 1 else "one row and one column"
        raise InputError(f"the option '{name}' is missing; give it {each} per {problem.door_noun}")
    found = np.asarray(numbers, np.float64)
    arrays.check_shape(found, name, *[(len(problem.doors), problem.door_noun)] * axes)
    arrays.refuse_where(found < 0, found, name, "at least 0")
    return found
