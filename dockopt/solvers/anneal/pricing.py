"""The part of the default search that works by prices, where most costs are each visit's own.

The workers raise a bound, and then dive again and again on parts of the best plan.
"""

import math
from functools import partial
from itertools import cycle
from typing import Self

import numpy as np
from numpy.typing import NDArray

from dockopt.engine.engine import Snapshot
from dockopt.model.schedule import Schedule
from dockopt.model.terms import Constant
from dockopt.solvers.anneal.team import Team
from dockopt.solvers.anneal.worker import Worker
from dockopt.solvers.pool import EnginePool
from dockopt.solvers.prices.choices import Choices, build_choices
from dockopt.solvers.prices.linear import LinearCosts
from dockopt.solvers.prices.trader import Trader
from dockopt.solvers.task import Task

_MOST_UNPRICED = 0.25  # Of a plan's cost. With more, prices mislead and the bound says little.
_FAR = 0.1
_WORK_PER_PROPOSAL, _WORK_PER_SECOND = 200, 500_000_000  # Choices that a door weighs in that time.
_MOST_CHOICES = 1_500_000
_BOUND_SHARE, _FEWEST_STEPS, _MOST_STEPS = 0.12, 200, 4000
_MEMORIES = 0.01, 0.004  # The workers take turns with these.
_DIVE_STEPS = 80, 200
_PART = 50, 260  # The visits that one dive frees.
_POLISH = 30  # Proposals for each of them, after it.
_PATIENCE = 12  # Dives without a gain, for each time that the parts could cover the plan.
_ABSENCE = 10  # A dive first leaves a required visit out for this many times the range of costs.


class Deadline:
    """Traders hold this, and not the `Pricing`, since a cycle would keep their arrays alive."""

    def __init__(self, pool: EnginePool) -> None:
        self._pool, self.at = pool, math.inf

    def has_come(self) -> bool:
        return self._pool.must_stop() or self._pool.task.elapsed > self.at


class Pricing:
    def __init__(self, task: Task, team: Team, costs: LinearCosts, choices: Choices) -> None:
        self._task, self._team, self._costs, self._choices = task, team, costs, choices
        self._budget, self._deadline = task.budget.remaining, Deadline(team.pool)
        self._random = [np.random.default_rng([task.seed, index]) for index in range(team.size)]
        self._traders = [
            Trader(choices, self._deadline.has_come, random) for random in self._random
        ]
        with task.paused():
            self._traders[0].prepare()
        lowest, highest = choices.cost.min(initial=0), choices.cost.max(initial=0)
        absence = np.minimum(choices.spare, highest + _ABSENCE * (highest - lowest) + 1)
        self._spare = np.where(choices.required, absence, choices.spare)
        self._incumbent, self._dives, self._last_gain = team.best, 0, 0

    @classmethod
    def of(cls, task: Task, team: Team) -> Self | None:
        """None where prices would not pay, or not within the limits."""
        problem, best, costs = task.problem, team.best, LinearCosts(task.objective)
        visits = team.pool.tables.visits
        if (problem.resources or problem.precedences) and (
            visits.latest_start > visits.earliest_start
        ).any():
            return None  # The waits that these cause are beyond the prices.
        if costs.unpriced(best.schedule) > _MOST_UNPRICED * abs(best.cost):
            return None
        most = min(_BOUND_SHARE * _affordable_work(task) / _FEWEST_STEPS, _MOST_CHOICES)
        choices = build_choices(costs, 2 * costs.dearest(best.schedule), int(most))
        return None if choices is None else cls(task, team, costs, choices)

    @property
    def sees_all(self) -> bool:
        """With fixed times and no cost that prices miss, dives need no trial against annealing."""
        visits = self._team.pool.tables.visits
        fixed = (visits.latest_start <= visits.earliest_start).all()
        return bool(fixed) and not self._misses_some

    @property
    def is_misled(self) -> bool:
        """Whether what prices miss keeps the plan far from their bound, though it costs little."""
        bound = self._team.bound or 0
        return self._misses_some and self._team.best.cost - bound > _FAR * abs(bound)

    @property
    def _misses_some(self) -> bool:
        varying = any(not isinstance(charge.term, Constant) for charge in self._costs.rest)
        return varying or bool(self._task.problem.precedences)

    def raise_bound(self) -> None:
        """Its steps aim at the best plan's cost, so it gets further once that is good."""
        team, size = self._team, len(self._choices.cost) + 1
        steps = int(min(_BOUND_SHARE * _affordable_work(self._task) / size, _MOST_STEPS))
        target = (
            self._value(team.best)
            - self._costs.unpriced(team.best.schedule)
            - (self._costs.floor or 0)
        )
        self._deadline.at = self._task.elapsed + 2 * _BOUND_SHARE * self._budget
        bounds = team.together(
            [
                partial(trader.raise_bound, target, steps, memory)
                for trader, memory in zip(self._traders, cycle(_MEMORIES))
            ]
        )
        for trader in self._traders:
            trader.adopt(self._traders[int(np.argmax(bounds))])
        bound = max(bounds) + (self._costs.floor or 0)
        team.bound = bound if team.bound is None else max(bound, team.bound)
        self._task.bound = team.useful_bound
        self._task.report(None, team.proposals)

    def improve(self, share: float, patience: float = 1) -> None:
        """Dive until this share of the whole budget is gone, or until it no longer pays."""
        task, team, count = self._task, self._team, len(self._spare)
        self._deadline.at = task.elapsed + task.budget.remaining - (1 - share) * self._budget
        if task.iterations is not None:
            self._deadline.at = math.inf  # The clock must not steer a count.
        self._incumbent = min(self._incumbent, team.best, key=self._rank)
        idle = patience * _PATIENCE * min(count / 10, math.ceil(2 * count / sum(_PART)))
        while not (self._deadline.has_come() or team.must_stop() or self._is_counted_out(share)):
            self._round()
            if self._dives - self._last_gain > max(idle, self._last_gain / 2):
                return

    def _is_counted_out(self, share: float) -> bool:
        work = max(trader.market.work for trader in self._traders) / _WORK_PER_PROPOSAL
        return max(work, self._team.proposals) > share * (self._task.iterations or math.inf)

    def _value(self, plan: Snapshot) -> float:
        """Its cost, with what the dives pay for the visits that it lacks."""
        absent = self._choices.required & ~plan.schedule.assigned
        breaches = plan.missing - np.count_nonzero(absent)
        return plan.cost + float(self._spare[absent].sum() + breaches * self._spare.max())

    def _rank(self, plan: Snapshot) -> tuple[bool, float]:
        """No saving makes a valid plan give way to one that is not."""
        return plan.missing > 0, self._value(plan)

    def _round(self) -> None:
        """Each worker dives once. What they gain in different parts is put together."""
        team, before = self._team, self._incumbent
        jobs = zip(team.workers, self._traders, self._random, strict=True)
        found = team.together([partial(self._dive, *job) for job in jobs])
        self._dives += team.size
        broken, value = self._rank(before)
        gains = [plan for plan in found if self._rank(plan) < (broken, value - team.negligible)]
        for plan in sorted(gains, key=self._rank):
            if self._incumbent is not before:
                plan = self._merged(before.schedule, plan.schedule)
            self._incumbent = min(self._incumbent, plan, key=self._rank)
            self._last_gain = self._dives
        absent = self._choices.required & ~self._incumbent.schedule.assigned
        self._spare[absent] *= 1.02

    def _merged(self, before: Schedule, other: Schedule) -> Snapshot:
        engine, own = self._team.workers[0].engine, self._incumbent.schedule
        changed = (other.door != before.door) | (other.start != before.start)
        both = Schedule(
            np.where(changed, other.door, own.door), np.where(changed, other.start, own.start)
        )
        if not engine.load(both):
            return self._incumbent
        self._team.pool.keep(merged := engine.best())
        return merged

    def _dive(self, worker: Worker, trader: Trader, random: np.random.Generator) -> Snapshot:
        """The first dive of each worker plans the whole day."""
        plan, is_first = self._incumbent, self._dives == 0
        free = (
            np.ones(len(self._spare), np.bool_) if is_first else self._part(plan.schedule, random)
        )
        saving = 0.97 * max(self._value(plan) - (self._team.bound or 0), 0) if is_first else 0
        dived = trader.dive(
            plan.schedule, free, self._spare, saving, int(random.integers(*_DIVE_STEPS))
        )
        if dived is None:
            return plan
        worker.engine.salvage(dived)
        self._team.pool.complete(worker.engine)
        worker.descend(_POLISH * int(free.sum()))
        return worker.engine.best()

    def _part(self, plan: Schedule, random: np.random.Generator) -> NDArray[np.bool_]:
        """The visits around some moment, at all doors or at some, and those there without one."""
        problem = self._task.problem
        middle = (plan.start + plan.ends(problem)) / 2
        absent = np.flatnonzero(self._choices.required & ~plan.assigned)
        centre = random.choice(absent if len(absent) and random.random() < 0.5 else len(middle))
        distance = np.abs(middle - middle[centre]) / max(np.ptp(middle), 1)
        if random.random() < 0.6:
            of_door = np.append(random.random(len(problem.doors)) * random.uniform(0.3, 2), 0)
            distance = np.maximum(distance, of_door[plan.door])
        count = min(int(random.integers(*_PART)), len(middle))
        return np.asarray(distance <= np.sort(distance)[count - 1])


def _affordable_work(task: Task) -> float:
    if task.iterations is not None:
        return _WORK_PER_PROPOSAL * task.iterations
    return _WORK_PER_SECOND * max(task.budget.remaining, 0)
