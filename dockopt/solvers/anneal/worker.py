"""One thread's runs of annealing."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from dockopt.engine.engine import Engine, Snapshot
from dockopt.engine.native.struct import IntGrid
from dockopt.engine.requests import IMPROVING
from dockopt.engine.state import MISSING_PRICE, STRICT
from dockopt.model.schedule import Schedule
from dockopt.solvers.anneal.kernel import BLOCK, Heat, anneal
from dockopt.solvers.anneal.scale import Reading, Scale
from dockopt.solvers.pool import EnginePool, Slices

_MOLTEN = MISSING_PRICE / 1e10  # Accepts any cost, but never the loss of a required visit.
_MOST_READINGS = 60
_FROZEN_SHARE = 1e-3
_REPAIR_STEP = 2000
_STEPS = 48
_SHORTEST_CALL = 500
_SHORTEST_STEP = 4000
_EDITS_PER_CALL = 3  # Calling a move takes about as long as pricing this many edits.
_LEAST_WEIGHT = 0.05
_TIGHTENING_SWEEPS = 40  # Proposals per visit in which the price of overrun rises e-fold.


class Cooling(NamedTuple):
    """Cool from `hot`, starting from a plan or else a fresh one.

    A `relaxed` run may pass through plans that overrun their windows. With `lingering` above 1,
    it stays longest near its first temperature. It steers as if flows cost `emphasis` times
    more than they do, until it has cooled about a third of the way.
    """

    start: Schedule | None
    hot: float
    cold: float
    relaxed: bool
    lingering: float = 1
    emphasis: float = 0


class Ending(NamedTuple):
    best: Snapshot
    last_cost: float


class Worker:
    """Effort is counted in proposals, or by the clock if there is a `rate` of them a second."""

    def __init__(self, pool: EnginePool, engine: Engine) -> None:
        self.pool, self.engine, self.heat = pool, engine, Heat()
        self.rate: float | None = None
        self._duration = (
            float(pool.tables.visits.duration.mean()) if pool.tables.visits.count else 1
        )
        self._slices = Slices()
        self._weights = np.diff(engine.state.mix.share, prepend=0)
        self._recent = np.zeros((2, len(self._weights)))

    @property
    def effort(self) -> float:
        return self.heat.proposals if self.rate is None else self.pool.task.elapsed * self.rate

    def must_stop(self) -> bool:
        return self.pool.must_stop() or self.heat.proposals == self.pool.task.iterations

    def quench(self, start: Snapshot, spend: Callable[["Worker"], None]) -> None:
        """Take only edits that cost nothing."""
        self.engine.load(start.schedule)
        self._keep_valid_at(0)
        spend(self)

    def descend(self, proposals: int) -> None:
        """The same from the current plan, for so many proposals."""
        self._keep_valid_at(0)
        self.spend(proposals)

    def stir(self, start: Snapshot, proposals: int) -> None:
        """Wander from a plan, which on a small problem meets its equals, and then descend."""
        self.engine.load(start.schedule)
        self._keep_valid_at(_MOLTEN)
        self.spend(proposals // 2)
        self.engine.load(self.engine.best().schedule)
        self.descend(proposals // 2)

    def repair(self, start: Snapshot, relaxed: bool, proposals: int, deadline: float) -> None:
        """Seek room for every required visit, whatever it costs, and stop once there is."""
        engine, heat = self.engine, self.heat
        engine.load(start.schedule)
        heat.temperature, heat.insisting = _MOLTEN / 1e5, True
        self._allow_overruns(relaxed, heat.temperature)
        heat.lowest_price = heat.temperature / self._duration
        for done in range(0, proposals, _REPAIR_STEP):
            if not engine.state.best.missing or self.pool.task.elapsed > deadline:
                break
            step = min(proposals - done, _REPAIR_STEP)
            self._spend_and_reweigh(partial(self.spend, step, deadline))
        heat.insisting = False

    def sweep(self, spend: Callable[["Worker"], None]) -> Scale:
        """Halve the temperature after each `spend`, from where all is accepted until nothing is."""
        first = self._read(_MOLTEN, spend)
        readings = [
            first._replace(temperature=2 * first.climb / first.uphill if first.uphill else 1)
        ]
        while len(readings) < _MOST_READINGS and not self.must_stop():
            last = readings[-1]
            # Skip the gap between costs of very different sizes.
            typical = last.climb / last.uphill if last.uphill else math.inf
            readings.append(self._read(min(last.temperature / 2, 8 * typical), spend))
            if readings[-1].uphill <= _FROZEN_SHARE * first.uphill:
                break
        return Scale(readings)

    def cool(self, run: Cooling, scale: Scale, until: float) -> Ending:
        """One run, which ends when the effort reaches `until`."""
        engine, heat = self.engine, self.heat
        if run.start is None:
            self.pool.fresh_plan(engine)
        else:
            engine.load(run.start)
        self._allow_overruns(run.relaxed, scale.molten)
        begin = self.effort
        steps = int(np.clip((until - begin) / _SHORTEST_STEP, 6, _STEPS))
        for step in range(steps):
            cooled = (step / (steps - 1)) ** run.lingering
            heat.temperature = run.hot * (run.cold / run.hot) ** cooled
            engine.state.flow_emphasis = run.emphasis * min(max(2 - 4.5 * cooled, 0), 1)
            heat.lowest_price = heat.temperature / self._duration
            effort = begin + (until - begin) * (step + 1) / steps
            self._spend_and_reweigh(partial(self.spend_until, effort))
        return Ending(
            engine.best(),
            math.inf if engine.state.totals.overrun or engine.state.totals.breach else engine.cost,
        )

    def spend_until(self, effort: float) -> None:
        if self.rate is None:
            self.spend(math.floor(effort) - self.heat.proposals)
        else:
            while self.effort < effort and not self.must_stop():
                # Calls are few, since workers queue for the GIL between them.
                self.spend(max(int(effort - self.effort), _SHORTEST_CALL), effort / self.rate)

    def spend(self, proposals: int, deadline: float = math.inf) -> None:
        task = self.pool.task
        if task.iterations is not None:
            proposals = min(proposals, task.iterations - self.heat.proposals)
        for begin, end in self._slices.over(proposals):
            if self.must_stop() or task.elapsed > deadline:
                return
            self.engine.run(anneal, self.heat, end - begin)

    def _read(self, temperature: float, spend: Callable[["Worker"], None]) -> Reading:
        heat, before = self.heat, self.heat.proposals
        heat.temperature, heat.uphill, heat.uphill_cost = temperature, 0, 0
        spend(self)
        spent = max(heat.proposals - before, 1)
        return Reading(temperature, self.engine.cost, heat.uphill / spent, heat.uphill_cost / spent)

    def _keep_valid_at(self, temperature: float) -> None:
        self.engine.state.overrun_price, self.heat.temperature = STRICT, temperature

    def _allow_overruns(self, relaxed: bool, typical_cost: float) -> None:
        self.engine.state.overrun_price = 10 * typical_cost / self._duration if relaxed else STRICT
        self.heat.tightening = BLOCK / (_TIGHTENING_SWEEPS * self.pool.tables.visits.count)
        self.heat.highest_price = 100 * typical_cost

    def _spend_and_reweigh(self, spend: Callable[[], None]) -> None:
        """Favour the moves that have lately improved the plan most often for their work."""
        before = self._gains_and_work()
        spend()
        self._recent = 0.7 * self._recent + self._gains_and_work() - before
        gains, work = self._recent
        success = (gains + 0.1) / (work + 100 * _EDITS_PER_CALL)
        share = (self._weights * np.maximum(success / success.max(), _LEAST_WEIGHT)).cumsum()
        self.engine.state.mix.share[:] = share / share[-1]

    def _gains_and_work(self) -> IntGrid:
        """By move. Work is counted and not timed, so that a seeded search repeats."""
        mix = self.engine.state.mix
        work = mix.edits + _EDITS_PER_CALL * mix.counts.sum(axis=1)
        return np.array([mix.counts[:, IMPROVING], work])
