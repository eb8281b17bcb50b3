"""All that the engines of one search share: the tables, and the stages that the problem needs."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import Any

import numpy as np

from dockopt.engine.pricers.levels import load_stage, usage_stage
from dockopt.engine.pricers.neighbours import neighbour_stage
from dockopt.engine.pricers.pairs import pair_stage
from dockopt.engine.pricers.visits import visit_stage
from dockopt.engine.stage import Stage
from dockopt.engine.tables import Tables, build_tables
from dockopt.engine.tables.aims import build_aims
from dockopt.engine.tables.resources import build_demands
from dockopt.engine.tables.slopes import OwnCost, best_start, build_slopes, own_costs
from dockopt.engine.timers.pooled import Pooled, new_pooled, time_by_pooling
from dockopt.engine.timers.sweep import Sweep, new_sweep, time_by_sweep
from dockopt.engine.timers.tied import Tied, new_tied, time_tied
from dockopt.model.objective import Charge, Objective
from dockopt.model.terms import (
    Constant,
    Custom,
    Delay,
    DoorUse,
    Flow,
    IdleGap,
    Load,
    Placement,
    StartCurve,
    Successor,
    TimedPair,
    Usage,
    unwrapped,
)

# The engine prices the sums of these itself, with a bound that lets it screen.
_BUILT_IN = Flow, Placement, Delay, IdleGap, TimedPair, DoorUse, Constant, Custom
_PRICERS: dict[type, Callable[[Charge, Any, Tables], Stage]] = {
    **dict.fromkeys((StartCurve, Placement, Delay), visit_stage),
    **dict.fromkeys((TimedPair, Flow), pair_stage),
    **dict.fromkeys((Successor, IdleGap), neighbour_stage),
    **dict.fromkeys((Load, DoorUse), load_stage),
    Usage: usage_stage,
}


class Blueprint:
    """Without `waiting`, each visit starts as early as its order allows."""

    def __init__(self, objective: Objective, waiting: bool = True) -> None:
        self.objective, self.tables = objective, build_tables(objective)
        charges, tables = [charge for charge in objective.charges if charge.weight], self.tables
        self.custom = [c for c in charges if isinstance(unwrapped(c.term), Custom)]
        self.constant = sum(c.weight * c.term.cost for c in charges if isinstance(c.term, Constant))
        staged = [c for c in charges if not isinstance(c.term, _BUILT_IN) and c not in self.custom]
        self.pricers = sorted(
            (_pricer(charge, tables) for charge in staged), key=lambda stage: stage.timed
        )

        waits = waiting and objective.rewards_waiting
        costs = own_costs(objective, tables.visits) if waits else []
        pools = waits and _can_pool(objective, tables) and all(cost.is_convex for cost in costs)
        self.timer = _timer(objective, tables, costs if pools else None)
        self.holding = waits and not pools
        # Whether a plan's starts can differ from those that its order gives.
        self.keeps_starts = self.holding or bool(
            objective.problem.resources and objective.rewards_waiting
        )
        wishes = [best_start(tables.visits, visit, cost) for visit, cost in enumerate(costs)]
        self.aims = build_aims(
            objective, tables.visits, np.array(wishes, np.int64) if self.holding else None
        )

    @property
    def prices_are_local(self) -> bool:
        """Whether, but for a timer, retiming saves no more than the edited doors pay."""
        tables = self.tables
        spreads = self.custom or any(stage.timed for stage in self.pricers)
        return (
            not spreads and tables.timed.never_negative and bool(tables.doors.use_cost.min() >= 0)
        )

    @cached_property
    def addresses(self) -> dict[Callable[..., None], int]:
        """Of the stages' kernels, which are compiled or loaded when this is first asked."""
        return {
            stage.kernel: stage.address() for stage in filter(None, (self.timer, *self.pricers))
        }


def _pricer(charge: Charge, tables: Tables) -> Stage:
    term = unwrapped(charge.term)
    stage = next(stage for kind, stage in _PRICERS.items() if isinstance(term, kind))
    return stage(charge, term, tables)


def _can_pool(objective: Objective, tables: Tables) -> bool:
    """Whether doors are independent and always open, and times cost each visit on its own."""
    if tables.ties.present or tables.doors.denies_starts:
        return False
    timed = [c.term for c in objective.charges if c.weight and c.term.depends_on_times()]
    return not objective.problem.resources and all(
        isinstance(term, Delay)
        or (isinstance(term, StartCurve) and term.origins.shape[1] == term.scales.shape[1] == 1)
        for term in timed
    )


def _timer(objective: Objective, tables: Tables, convex: Sequence[OwnCost] | None) -> Stage | None:
    if objective.problem.resources:
        return Stage(time_by_sweep, Sweep, partial(new_sweep, build_demands(objective.problem)))
    if convex is not None:
        return Stage(time_by_pooling, Pooled, partial(new_pooled, build_slopes(convex)))
    return Stage(time_tied, Tied, new_tied) if tables.ties.present else None
