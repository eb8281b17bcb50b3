"""What every term can be asked, and the checks that terms share."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dockopt.model import arrays, values
from dockopt.model.arrays import Floats, Integers
from dockopt.model.curve import Curve
from dockopt.model.errors import InputError
from dockopt.model.problem import Problem
from dockopt.model.schedule import Schedule

Measure = Literal["end_to_start", "start_to_end", "start_to_start", "end_to_end", "overlap"]


class Items(NamedTuple):
    """A term's price, item by item. `payers` holds the visits that share each item equally."""

    costs: Floats
    payers: tuple[Integers, ...] = ()


class Subject(NamedTuple):
    visits: Sequence[int]
    where: str


class Term(ABC):
    """A part of the objective. A visit without a door adds nothing to any term but Custom."""

    __slots__ = ()

    def depends_on_times(self) -> bool:
        return True

    def never_falls(self) -> bool:
        """True only if no item can get cheaper when a visit starts later in the same order."""
        return not self.depends_on_times()

    def sizes(self, problem: Problem, schedule: Schedule) -> Floats:
        """For each item, what `Largest` and `Hard` look at."""
        return self.items(problem, schedule).costs

    def subjects(self, problem: Problem, schedule: Schedule, items: Integers) -> list[Subject]:
        """Whom and what these items concern, for a message."""
        payers, found = self.items(problem, schedule).payers, []
        for item in items.tolist():
            visits = list(dict.fromkeys(int(group[item]) for group in payers))
            doors = dict.fromkeys(problem.doors[schedule.door[visit]].id for visit in visits)
            found.append(Subject(visits, " and ".join(doors)))
        return found

    def check(self, problem: Problem) -> None:  # noqa: B027 - some terms fit every problem
        """Refuse a term that does not fit the problem."""

    @abstractmethod
    def items(self, problem: Problem, schedule: Schedule) -> Items: ...

    @abstractmethod
    def largest(self, problem: Problem) -> float:
        """A bound on the size of the price of any plan."""


def as_vector(numbers: ArrayLike) -> Floats:
    return arrays.vector(numbers, "values")


def optional_vector(numbers: ArrayLike | None) -> Floats | None:
    return None if numbers is None else as_vector(numbers)


def as_matrix(numbers: ArrayLike) -> Floats:
    return arrays.matrix(numbers, "matrix")


def optional_matrix(numbers: ArrayLike | None) -> Floats | None:
    return None if numbers is None else as_matrix(numbers)


def check_per_visit(numbers: Floats | None, name: str, problem: Problem) -> None:
    if numbers is not None:
        arrays.check_shape(numbers, name, (len(problem.visits), "visit"))


def check_door_to_door(numbers: Floats | None, name: str, problem: Problem) -> None:
    if numbers is not None:
        doors = (len(problem.doors), "door")
        arrays.check_shape(numbers, name, doors, doors)


def largest_size(numbers: Floats | None) -> float:
    return 1.0 if numbers is None else float(max(numbers.max(initial=0), -numbers.min(initial=0)))


def as_grid(numbers: ArrayLike) -> Floats:
    """Visits by doors, where one number, one row or one column stands for all."""
    try:
        shaped = np.asarray(numbers, np.float64)
    except (TypeError, ValueError):
        return as_matrix(numbers)  # Names the cell.
    if shaped.ndim == 1:
        raise InputError(
            "a plain list could run over visits or over doors; "
            "write values[:, None] for one per visit, or values[None, :] for one per door"
        )
    return as_matrix(shaped.reshape(1, 1) if shaped.ndim == 0 else shaped)


def check_grid(numbers: Floats, name: str, problem: Problem) -> None:
    rows, columns = numbers.shape
    if rows not in (1, len(problem.visits)) or columns not in (1, len(problem.doors)):
        arrays.check_shape(
            numbers, name, (len(problem.visits), "visit"), (len(problem.doors), "door")
        )


def by_visit_and_door(grid: Floats, visits: Integers, doors: Integers) -> Floats:
    return grid[visits if len(grid) > 1 else 0 * visits, doors if grid.shape[1] > 1 else 0 * doors]


def curves_for(curves: Curve | Sequence[Curve | None], owners: Integers, at: ArrayLike) -> Floats:
    """Each owner's curve at its value. An owner without a curve costs nothing."""
    if isinstance(curves, Curve):
        return curves(at)
    own = zip((curves[owner] for owner in owners.tolist()), np.asarray(at).tolist(), strict=True)
    return np.array([0.0 if curve is None else curve(value) for curve, value in own], np.float64)


def check_curves(curves: Curve | Sequence[Curve | None], count: int, owner: str) -> None:
    if isinstance(curves, Curve):
        return
    for index, curve in enumerate(values.items(curves, "curves")):
        if curve is not None:
            values.instance(curve, f"curves[{index}]", Curve)
    if len(curves) != count:
        raise InputError(
            f"there are {len(curves):,} curves; give one, or one per {owner} ({count:,})"
        )


def curve_of(curves: Curve | Sequence[Curve | None], owner: int) -> Curve | None:
    return curves if isinstance(curves, Curve) else curves[owner]


def every_curve(curves: Curve | Sequence[Curve | None]) -> list[Curve]:
    return [curves] if isinstance(curves, Curve) else [c for c in curves if c is not None]


def edges(problem: Problem, schedule: Schedule) -> dict[str, Integers]:
    return {"start": schedule.start, "end": schedule.ends(problem)}
