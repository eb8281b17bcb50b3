"""One worker's prices, as Python drives them: raising the bound, and diving for a plan."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dockopt.engine.native.jit import prepare
from dockopt.engine.native.struct import Flags, Floats, padded
from dockopt.model.schedule import Schedule
from dockopt.solvers.pool import Slices
from dockopt.solvers.prices.choices import Choices
from dockopt.solvers.prices.kernel import OPEN, SPARED, Market, Prices, Shortlist, trade

_NOTHING = np.empty(0, np.int64)
_SURE = 0.95  # A choice with this share of the picks is fixed at once,
_HASTE = 0.1  # and so is at least this share of the open visits.
_DIVE_MEMORY = 0.03


class Trader:
    """`must_stop` is asked between calls, which take some milliseconds each."""

    def __init__(
        self, choices: Choices, must_stop: Callable[[], bool], random: np.random.Generator
    ) -> None:
        self.choices, self.market, self._must_stop, self._random = (
            choices,
            _new_market(choices),
            must_stop,
            random,
        )
        self._slices = Slices()
        self._root = self.market.prices.visit.copy(), self.market.prices.row.copy()
        self._door = np.repeat(np.arange(len(choices.first) - 1), np.diff(choices.first))

    def prepare(self) -> None:
        prepare(trade, self.market, 0, _NOTHING)

    def raise_bound(self, target: float, steps: int, memory: float) -> float:
        """A cost that no plan is below. Later dives begin from these prices."""
        market = self.market
        self._reopen(self.choices.spare)
        self._adjust(target, steps, 0.1, memory)
        self._root = market.prices.visit.copy(), market.prices.row.copy()
        rounding = 1e-12 * (sum(np.abs(prices).sum() for prices in self._root) + abs(market.bound))
        bound, unit = market.bound - rounding, self.choices.unit
        return math.ceil(bound / unit) * unit if unit else bound

    def adopt(self, other: "Trader") -> None:
        """Begin from the other's prices."""
        self._root = other._root

    def dive(
        self, plan: Schedule, free: Flags, spare: Floats, saving: float, steps: int
    ) -> Schedule | None:
        """Plan the `free` visits afresh around the others; None if that cannot lower their cost.

        It fixes the surest picks and reprices the rest in so many steps, until all are fixed.
        Without a choice a visit costs `spare`. The bound aims at `saving` below the plan's cost.
        """
        market, choices = self.market, self.choices
        self._reopen(spare)
        cost = self._keep(plan, ~free)
        self._adjust(cost - saving, 3 * steps, 0.05, _DIVE_MEMORY)
        if market.bound > cost - max(choices.unit, 1e-9 * abs(cost)):
            return None
        while not self._must_stop() and self._fix_surest():
            aim = market.bound + 0.01 * abs(market.bound - market.paid)
            self._adjust(aim, steps, 0.02, _DIVE_MEMORY)
        chosen = market.fixed >= 0
        door, start = choices.spare_door.copy(), choices.spare_start.copy()
        door[chosen] = self._door[market.fixed[chosen]]
        start[chosen] = choices.start[market.fixed[chosen]]
        return Schedule(np.where(free, door, plan.door), np.where(free, start, plan.start))

    def _reopen(self, spare: Floats) -> None:
        market = self.market
        market.spare[:] = spare
        market.prices.visit[:], market.prices.row[:] = self._root
        market.fixed[:], market.paid = OPEN, 0
        market.ruled_out[:], market.room[:] = False, self.choices.tolls.room

    def _keep(self, plan: Schedule, kept: Flags) -> float:
        """Fix these visits where the plan has them. Returns what the whole plan costs."""
        market, choices, visit = self.market, self.choices, self.choices.visit
        taken = np.flatnonzero(
            (plan.door[visit] == self._door) & (plan.start[visit] == choices.start)
        )
        trade(market, 0, taken[kept[visit[taken]]])
        spared = kept & (market.fixed == OPEN)
        market.fixed[spared] = SPARED
        market.paid += market.spare[spared].sum()
        return float(market.spare.sum() + (choices.cost[taken] - market.spare[visit[taken]]).sum())

    def _adjust(self, target: float, steps: int, pace: float, memory: float) -> None:
        market = self.market
        market.target, market.pace, market.memory, market.steps, market.failures = (
            target,
            pace,
            memory,
            0,
            0,
        )
        for begin, end in self._slices.over(max(steps, 1)):
            trade(market, end - begin, _NOTHING)
            if self._must_stop():
                return

    def _fix_surest(self) -> bool:
        """False once no door picks anything."""
        market, left = self.market, np.count_nonzero(self.market.fixed == OPEN)
        picked = np.flatnonzero(market.share > 1e-3 * market.weight)
        shares = market.share[picked] / market.weight
        order = np.argsort(-shares * self._random.uniform(0.95, 1, len(picked)))
        count = max(np.count_nonzero(shares >= _SURE), math.ceil(_HASTE * left))
        trade(market, 0, picked[order[:count]])
        return bool(len(picked))


def _new_market(choices: Choices) -> Market:
    visits, rows, count = len(choices.spare), len(choices.tolls.room), len(choices.cost)

    def prices() -> Prices:
        return Prices(visit=padded(visits, np.float64), row=padded(rows, np.float64))

    def by_choice(dtype: Any) -> NDArray[Any]:
        return padded(count + 1, dtype)

    shortlist = Shortlist(
        ceiling=padded(visits, np.float64),
        first=padded(len(choices.first), np.int64),
        choice=by_choice(np.int32),
        visit=by_choice(np.int32),
        cost=by_choice(np.float64),
        before=by_choice(np.int32),
        tolled=by_choice(np.int32),
        place=by_choice(np.int32),
        best=by_choice(np.float64),
    )
    market = Market(
        choices=choices,
        spare=padded(visits, np.float64),
        shortlist=shortlist,
        prices=prices(),
        tried=prices(),
        missed=prices(),
        now_missed=prices(),
        share=by_choice(np.float64),
        picked=by_choice(np.int32),
        row_sums=padded(rows + 1, np.float64),
        fixed=padded(visits, np.int64),
        ruled_out=by_choice(np.bool_),
        room=padded(rows, np.float64),
    )
    market.prices.visit[:] = choices.spare
    np.minimum.at(market.prices.visit, choices.visit, choices.cost)
    market.margin = (
        0.1 * float(np.mean(choices.cost - market.prices.visit[choices.visit])) if count else 0
    )
    return market
