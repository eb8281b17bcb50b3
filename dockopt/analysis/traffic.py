"""The costs as a person reads them, without the terms that only balance a cost model's books."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dockopt.model.arrays import Floats, Integers
from dockopt.model.objective import Objective
from dockopt.model.schedule import Schedule
from dockopt.model.terms import Flow


class Traffic(NamedTuple):
    name: str
    source: Integers
    target: Integers
    amount: Floats


def traffic(objective: Objective, schedule: Schedule) -> Iterator[Traffic]:
    """What travels between placed visits: neither a refund, nor a tow within one stay."""
    problem = objective.problem
    follows = np.array([problem.visit_index(v.continues or v.id) for v in problem.visits], np.int64)
    for charge in objective.charges:
        if isinstance(charge.term, Flow) and charge.weight * charge.term.distances.sum() >= 0:
            source, target, amount = charge.term.pairs.placed(schedule)
            kept = (amount > 0) & (follows[target] != source)
            if kept.any():
                yield Traffic(charge.name, source[kept], target[kept], amount[kept])


def visit_shares(objective: Objective, schedule: Schedule) -> dict[str, Floats]:
    """By cost, each visit's share. Nobody has a share in a cost that comes to nothing."""
    totals = objective.breakdown(schedule)
    return {
        name: shares if round(totals[name], 9) else np.zeros_like(shares)
        for name, shares in objective.by_visit(schedule).items()
    }
