"""Ragged lists as flat arrays: owner k's items run from `first[k]` to `first[k + 1]`."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dockopt.model.objective import Objective
from dockopt.model.terms import Term

Kind = TypeVar("Kind", bound=Term)


def group(owners: ArrayLike, owner_count: int) -> tuple[NDArray[np.int64], NDArray[np.intp]]:
    """`first`, and the order that sorts items by their owners."""
    owners = np.asarray(owners, np.int64)
    first = np.concatenate([[0], np.bincount(owners, minlength=owner_count).cumsum()])
    return first, np.argsort(owners, kind="stable")


def joined(parts: Sequence[ArrayLike], dtype: Any) -> NDArray[Any]:
    """The parts end to end; there may be none."""
    return np.concatenate([np.empty(0, dtype), *(np.asarray(part, dtype) for part in parts)])


def terms_of(objective: Objective, kind: type[Kind]) -> Iterator[tuple[float, Kind]]:
    """Each term of one kind that counts, with its weight."""
    for charge in objective.charges:
        if isinstance(charge.term, kind) and charge.weight:
            yield charge.weight, charge.term
