"""Amounts between pairs of visits."""

from typing import Any, Self

import numpy as np
from attrs import field, frozen
from numpy.typing import ArrayLike, NDArray

from dockopt.model import arrays, limits, values
from dockopt.model.arrays import Floats, Integers
from dockopt.model.errors import InputError, shown, within
from dockopt.model.problem import Problem
from dockopt.model.schedule import Schedule


def _indices(numbers: ArrayLike) -> Integers:
    return arrays.indices(numbers, "visit index")


def _amounts(numbers: ArrayLike) -> Floats:
    return arrays.vector(numbers, "amount")


@frozen(eq=False)
class Pairs:
    """`amount[k]` goes from visit `source[k]` to visit `target[k]`, both given by index."""

    source: Integers = field(converter=_indices)
    target: Integers = field(converter=_indices)
    amount: Floats = field(converter=_amounts)

    def __attrs_post_init__(self) -> None:
        limits.check_count("pairs", len(self), limits.MAX_PAIRS)
        arrays.check_shape(self.source, "source", (len(self), "amount"))
        arrays.check_shape(self.target, "target", (len(self), "amount"))

    def __len__(self) -> int:
        return len(self.amount)

    @classmethod
    def from_ids(
        cls, problem: Problem, rows: Any, name: str = "flows", *, signed: bool = True
    ) -> Self:
        """From rows of (visit id, visit id, amount). Errors call the rows `name`.

        A negative amount is refused unless they are `signed`.
        """
        rows = values.items(rows, name)
        limits.check_count(name, len(rows), limits.MAX_PAIRS)
        index = {visit.id: number for number, visit in enumerate(problem.visits)}
        try:
            pairs = cls(
                np.array([index[source] for source, _, _ in rows]),
                np.array([index[target] for _, target, _ in rows]),
                [amount for _, _, amount in rows],
            )
        except (KeyError, TypeError, ValueError):
            for number, row in enumerate(rows):
                with within(f"{name}[{number}]"):
                    _check_row(problem, row)
            raise
        if not signed:
            arrays.refuse_where(pairs.amount < 0, pairs.amount, name, "at least 0")
        return pairs

    def only(self, kept: NDArray[np.bool_]) -> Self:
        """The pairs for which `kept` is true."""
        return type(self)(self.source[kept], self.target[kept], self.amount[kept])

    def check(self, problem: Problem) -> None:
        for name in ("source", "target"):
            visits = getattr(self, name)
            wrong = (visits < 0) | (visits >= len(problem.visits))
            arrays.refuse_where(wrong, visits, name, "a visit's index")

    def placed(self, schedule: Schedule) -> tuple[Integers, Integers, Floats]:
        """Source, target and amount of the pairs whose visits both have a door."""
        both = schedule.assigned[self.source] & schedule.assigned[self.target]
        return self.source[both], self.target[both], self.amount[both]


def _check_row(problem: Problem, row: Any) -> None:
    if not isinstance(row, list | tuple) or len(row) != 3:
        raise InputError(f"write it as [from visit, to visit, amount], not {shown(row)}")
    problem.visit_index(row[0])
    problem.visit_index(row[1])
    values.number(row[2], "the amount")
