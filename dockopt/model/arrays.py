"""Checks on vectors and matrices: quick when all is well, exact about the cell when not."""

from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dockopt.model import values
from dockopt.model.errors import InputError
from dockopt.model.limits import MAX_NUMBER

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


def vector(value: Any, name: str) -> Floats:
    """A read-only array of finite numbers."""
    if _is_numeric(value, 1):
        return _finite(value, name)
    cells = values.items(value, name)
    if not set(map(type, cells)) <= {int, float}:
        _check_cells(cells, name)
    try:
        return _finite(cells, name)
    except OverflowError:
        _check_cells(cells, name)
        raise


def matrix(value: Any, name: str) -> Floats:
    """A read-only array of finite numbers, from rows of equal length."""
    if hasattr(value, "to_numpy"):
        value = value.to_numpy()
    if _is_numeric(value, 2):
        return _finite(value, name)
    rows = [values.items(row, f"{name}[{i}]") for i, row in enumerate(values.items(value, name))]
    width = len(rows[0]) if rows else 0
    for index, row in enumerate(rows):
        if len(row) != width:
            raise InputError(
                f"{name}[{index}] has {len(row)} values but {name}[0] has {width}; "
                "give every row the same length"
            )
    if set(map(type, chain.from_iterable(rows))) <= {int, float}:
        try:
            return _finite(np.array(rows, np.float64).reshape(len(rows), width), name)
        except OverflowError:
            pass
    return _finite([vector(row, f"{name}[{index}]") for index, row in enumerate(rows)], name)


def indices(value: Any, name: str) -> Integers:
    numbers = vector(value, name)
    refuse_where(numbers % 1 != 0, numbers, name, "a whole number")
    found = numbers.astype(np.int64)
    found.flags.writeable = False
    return found


def rounded_up(times: ArrayLike) -> Floats:
    """To whole times. 2.1 / 0.3 is 7, and not a hair more."""
    return np.asarray(np.ceil(np.asarray(times, np.float64).round(9)))


def refuse_where(wrong: NDArray[np.bool_], array: NDArray[Any], name: str, wanted: str) -> None:
    """Name the first cell where `wrong` holds."""
    if wrong.any():
        cell = np.unravel_index(wrong.argmax(), wrong.shape)
        place = name + "".join(f"[{index}]" for index in cell)
        raise InputError(f"{place} must be {wanted}, not {array[cell]:g}")


def check_shape(array: NDArray[Any], name: str, *axes: tuple[int, str]) -> None:
    """`axes` gives the length of each axis and what it runs over, such as (3, "door")."""
    shape = tuple(length for length, _ in axes)
    if array.shape == shape or len(array) == shape[0] == 0:
        return
    parts = ("row", "column") if len(axes) == 2 else ("value",)
    wanted = " and ".join(f"one {p} per {over}" for p, (_, over) in zip(parts, axes, strict=True))
    raise InputError(
        f"{name} has size {' x '.join(map(str, array.shape))}; "
        f"it needs {wanted} ({' x '.join(map(str, shape))})"
    )


def _is_numeric(value: Any, dimensions: int) -> bool:
    return isinstance(value, np.ndarray) and value.ndim == dimensions and value.dtype.kind in "biuf"


def _check_cells(cells: tuple[Any, ...], name: str) -> None:
    for index, cell in enumerate(cells):
        values.number(cell, f"{name}[{index}]")


def _finite(numbers: Any, name: str) -> Floats:
    frozen = isinstance(numbers, np.ndarray) and not numbers.flags.writeable
    array: Floats = np.array(numbers, np.float64, order="C", copy=None if frozen else True)
    if array.size and not -MAX_NUMBER <= array.min() <= array.max() <= MAX_NUMBER:
        wanted = f"a number from {-MAX_NUMBER:g} to {MAX_NUMBER:g}"
        refuse_where(~(np.abs(array) <= MAX_NUMBER), array, name, wanted)
    array.flags.writeable = False
    return array
