"""One thread's runs of annealing."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from dockopt.engine.engine import Engine, Snapshot
from dockopt.engine.native.struct import IntGrid
from dockopt.engine.requests import IMPROVING
from dockopt.engine.state import MISSING_PRICE, STRICT
from dockopt.model.schedule import Schedule
from dockopt.solvers.anneal.kernel import BLOCK, Heat, anneal
from dockopt.solvers.anneal.scale import Reading, Scale
from dockopt.solvers.crew import Crew, Slices

_MOLTEN = MISSING_PRICE / 1e10  # Accepts any cost, but never the loss of a required visit.
_MOST_READINGS = 60
_FROZEN_SHARE = 1e-3
_STEPS = 48
_LINGERING = 1.7  # A reheat is decided near its first temperature, so it stays there longest.
_SHORTEST_STEP = 1000
_LEAST_WEIGHT = 0.05
_TIGHTENING_SWEEPS = 40  # Proposals per visit in which the price of overrun rises e-fold.


class Run(NamedTuple):
    """Cool from `hot`, starting from a plan or else a fresh one.

    A `relaxed` run may pass through plans that overrun their windows.
    """

    start: Schedule | None
    hot: float
    cold: float
    relaxed: bool


class Ending(NamedTuple):
    best: Snapshot
    last_cost: float


class Worker:
    """Effort is counted in proposals, or by the clock if there is a `rate` of them a second."""

    def __init__(self, crew: Crew, engine: Engine) -> None:
        self.crew, self.engine, self.heat = crew, engine, Heat()
        self.rate: float | None = None
        self._slices = Slices()
        self._weights = np.diff(engine.state.mix.share, prepend=0)
        self._recent = np.zeros((2, len(self._weights)))

    @property
    def effort(self) -> float:
        return self.heat.proposals if self.rate is None else self.crew.task.elapsed * self.rate

    def quench(self, start: Snapshot, spend: Callable[["Worker"], None]) -> None:
        """Take only edits that cost nothing."""
        self.engine.load(start.schedule)
        self.engine.state.overrun_price, self.heat.temperature = STRICT, 0
        spend(self)

    def sweep(self, spend: Callable[["Worker"], None]) -> Scale:
        """Halve the temperature after each `spend`, from where all is accepted until nothing is."""
        first = self._read(_MOLTEN, spend)
        readings = [
            first._replace(temperature=2 * first.climb / first.uphill if first.uphill else 1)
        ]
        while len(readings) < _MOST_READINGS and not self.crew.must_stop():
            last = readings[-1]
            # Skip the gap between costs of very different sizes.
            typical = last.climb / last.uphill if last.uphill else math.inf
            readings.append(self._read(min(last.temperature / 2, 8 * typical), spend))
            if readings[-1].uphill <= _FROZEN_SHARE * first.uphill:
                break
        return Scale(readings)

    def cool(self, run: Run, scale: Scale, until: float) -> Ending:
        """One run, which ends when the effort reaches `until`."""
        engine, heat, visits = self.engine, self.heat, self.crew.tables.visits
        if run.start is None:
            self.crew.fresh_plan(engine)
        else:
            engine.load(run.start)
        duration = float(visits.duration.mean())
        engine.state.overrun_price = 10 * scale.molten / duration if run.relaxed else STRICT
        heat.tightening = BLOCK / (_TIGHTENING_SWEEPS * visits.count)
        heat.highest_price = 100 * scale.molten
        begin = self.effort
        steps = int(np.clip((until - begin) / _SHORTEST_STEP, 6, _STEPS))
        for step in range(steps):
            cooled = (step / (steps - 1)) ** (1 if run.start is None else _LINGERING)
            heat.temperature = run.hot * (run.cold / run.hot) ** cooled
            heat.lowest_price = heat.temperature / duration
            before = engine.state.mix.counts.copy()
            self.spend_until(begin + (until - begin) * (step + 1) / steps)
            self._reweigh(engine.state.mix.counts - before)
        return Ending(engine.best(), math.inf if engine.state.totals.overrun else engine.cost)

    def spend_until(self, effort: float) -> None:
        if self.rate is None:
            self.spend(math.floor(effort) - self.heat.proposals)
        else:
            while self.effort < effort and not self.crew.must_stop():
                self.spend(int((effort - self.effort) / 2) + BLOCK, deadline=effort / self.rate)

    def spend(self, proposals: int, deadline: float = math.inf) -> None:
        task = self.crew.task
        if task.iterations is not None:
            proposals = min(proposals, task.iterations - self.heat.proposals)
        for begin, end in self._slices.over(proposals):
            if self.crew.must_stop() or task.elapsed > deadline:
                return
            self.engine.run(anneal, self.heat, end - begin)

    def _read(self, temperature: float, spend: Callable[["Worker"], None]) -> Reading:
        heat, before = self.heat, self.heat.proposals
        heat.temperature, heat.uphill, heat.uphill_cost = temperature, 0, 0
        spend(self)
        spent = max(heat.proposals - before, 1)
        return Reading(temperature, self.engine.cost, heat.uphill / spent, heat.uphill_cost / spent)

    def _reweigh(self, outcomes: IntGrid) -> None:
        """Favour the moves whose proposals have lately improved the plan most often."""
        self._recent = 0.7 * self._recent + [outcomes[:, IMPROVING], outcomes.sum(axis=1)]
        improving, proposed = self._recent
        success = (improving + 0.1) / (proposed + 100)
        share = (self._weights * np.maximum(success / success.max(), _LEAST_WEIGHT)).cumsum()
        self.engine.state.mix.share[:] = share / share[-1]
