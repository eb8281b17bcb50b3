"""The objective and constraints (1) to (9), in the paper's letters.

i and j are visits, k and l doors. A buffer lengthens d; pins and `now` narrow (5) and (6); a
forbidden door fixes x at 0. Pairs with i = j are left out, since z would only repeat x.
"""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dockopt.model.arrays import Floats, Integers
from dockopt.model.objective import Charge, Objective
from dockopt.model.schedule import Schedule
from dockopt.model.terms import Constant, Flow, Placement
from dockopt.solvers.exact.coverage import covered_charges
from dockopt.solvers.exact.program.scope import NAME, check_scope, origin, span

Sense = Literal["<=", ">=", "="]


class Row(NamedTuple):
    """The sum of `factors` times the variables in `columns`, against `side`."""

    name: str
    columns: Sequence[int]
    factors: Sequence[int]
    sense: Sense
    side: int


class Program:
    """Minimise `constant` + `costs` x variables, each a whole number from 0 to `upper`.

    `x`, `c`, `y` and `z` hold each variable's column. The last two run over `pairs` of (i, j).
    A problem that needs more than `max_products` of z is refused.
    """

    def __init__(self, objective: Objective, max_products: int) -> None:
        self.problem = problem = objective.problem
        charges = covered_charges(objective, (Flow, Placement, Constant), NAME)
        check_scope(problem, max_products)
        n, m = len(problem.visits), len(problem.doors)
        self.origin = origin(problem)
        self.pairs = np.nonzero(~np.eye(n, dtype=bool))
        self.size = 0
        self.x, self.c = self._columns(n, m), self._columns(n)
        self.y, self.z = self._columns(n * (n - 1)), self._columns(n * (n - 1), m, m)
        self.upper = np.ones(self.size, np.int64)
        self.upper[self.x] = problem.allowed
        self.upper[self.c] = [visit.latest_end - self.origin for visit in problem.visits]
        self.costs, self.constant = np.zeros(self.size), 0.0
        self._price(charges)

    def names(self) -> list[str]:
        """Each variable's name, with indices from 1 as in the paper."""
        (n, m), (i, j) = self.x.shape, self.pairs
        visits, doors = range(1, n + 1), range(1, m + 1)
        pairs = [f"{one}_{other}" for one, other in zip(i + 1, j + 1, strict=True)]
        return [
            *(f"x_{visit}_{door}" for visit in visits for door in doors),
            *(f"c_{visit}" for visit in visits),
            *(f"y_{pair}" for pair in pairs),
            *(f"z_{pair}_{door}_{other}" for pair in pairs for door in doors for other in doors),
        ]

    def rows(self) -> Iterator[Row]:
        """Each is named for its number in the paper and its indices, such as "r7_1_2"."""
        problem, x, c = self.problem, self.x.tolist(), self.c.tolist()
        for i, visit in enumerate(problem.visits):
            first, last = problem.start_range(visit)
            yield Row(f"r1_{i + 1}", x[i], [1] * len(x[i]), "=", 1)
            yield Row(f"r5_{i + 1}", [c[i]], [1], ">=", first - self.origin)
            yield Row(f"r6_{i + 1}", [c[i]], [1], "<=", last - self.origin)
        big_m = span(problem) + 1
        for pair, (i, j) in enumerate(np.transpose(self.pairs).tolist()):
            tag, d = f"{i + 1}_{j + 1}", problem.visits[i].duration + problem.buffer
            y_ij, y_ji = int(self.y[pair]), int(self.y[self._pair(j, i)])
            yield Row(f"r7_{tag}", [c[i], c[j], y_ij], [1, -1, big_m], ">=", 1 - d)
            yield Row(f"r8_{tag}", [c[i], c[j], y_ij], [1, -1, big_m], "<=", big_m - d)
            for k, z_ijk in enumerate(self.z[pair].tolist()):
                yield Row(f"r9_{tag}_{k + 1}", [y_ij, y_ji, z_ijk[k]], [1, 1, -1], ">=", 0)
                for door, (z, x_jl) in enumerate(zip(z_ijk, x[j], strict=True), 1):
                    name = f"{tag}_{k + 1}_{door}"
                    yield Row(f"r2_{name}", [z, x[i][k]], [1, -1], "<=", 0)
                    yield Row(f"r3_{name}", [z, x_jl], [1, -1], "<=", 0)
                    yield Row(f"r4_{name}", [x[i][k], x_jl, z], [1, 1, -1], "<=", 1)

    def schedule(self, solution: Floats) -> Schedule:
        """From the values of the variables. Those of x and c, which come first, are enough."""
        door = [row.argmax() for row in solution[self.x]]
        return Schedule(door, np.rint(solution[self.c]).astype(np.int64) + self.origin)

    def _columns(self, *shape: int) -> Integers:
        first, self.size = self.size, self.size + int(np.prod(shape))
        return np.arange(first, self.size).reshape(shape)

    def _pair(self, i: ArrayLike, j: ArrayLike) -> Integers:
        """Where (i, j) stands in `pairs`."""
        return np.asarray(np.multiply(i, len(self.c) - 1) + j - np.greater(j, i))

    def _price(self, charges: Sequence[Charge]) -> None:
        visits = self.problem.visits
        self.costs[self.c] = [visit.delay_cost for visit in visits]
        self.constant = -sum(v.delay_cost * (v.earliest_start - self.origin) for v in visits)
        for charge in charges:
            match charge.term:
                case Flow() as flow:
                    self._price_flow(flow, charge.weight)
                case Placement() as placement:
                    self.costs[self.x] += charge.weight * placement.costs.reshape(self.x.shape)
                case Constant() as constant:
                    self.constant += charge.weight * constant.cost

    def _price_flow(self, flow: Flow, weight: float) -> None:
        f = np.zeros((len(self.c), len(self.c)))
        np.add.at(f, (flow.pairs.source, flow.pairs.target), weight * flow.pairs.amount)
        w = flow.distances.reshape(self.z.shape[1:])
        self.costs[self.z] += f[self.pairs][:, None, None] * w
        self.costs[self.x] += np.outer(f.diagonal(), w.diagonal())
