"""Reading the terms' arrays by visit."""

from collections.abc import Iterator

import numpy as np

from dockopt.model.arrays import Floats
from dockopt.model.pairs import Pairs
from dockopt.solvers.exact.cp.decisions import Decision
from dockopt.solvers.exact.cp.parts import Parts


def each_pair(parts: Parts, pairs: Pairs) -> Iterator[tuple[Decision, Decision, float]]:
    """Those that have an amount."""
    for source, target, amount in zip(pairs.source, pairs.target, pairs.amount, strict=True):
        if amount:
            yield parts.stays[source], parts.stays[target], float(amount)


def whole_grid(parts: Parts, grid: Floats) -> Floats:
    return np.broadcast_to(grid, parts.problem.allowed.shape)
