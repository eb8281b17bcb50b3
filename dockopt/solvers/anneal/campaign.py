"""Rounds of annealing, each twice as long as the last."""

import math
from functools import partial

from dockopt.engine.engine import Engine, Snapshot
from dockopt.engine.native.jit import prepare
from dockopt.engine.state import STRICT
from dockopt.solvers.anneal.kernel import BLOCK, Heat, anneal
from dockopt.solvers.crew import Crew, Slices
from dockopt.solvers.task import Outcome, Task


class Campaign:
    def __init__(self, task: Task) -> None:
        self.task, self.crew = task, Crew(task)
        self.heats = [Heat() for _ in self.crew.engines]
        with task._budget.paused():
            prepare(anneal, self.crew.engines[0].state, self.heats[0], 0)

    def run(self) -> Outcome:
        crew, task = self.crew, self.task
        for plan in crew.run([partial(crew.first_plan, engine) for engine in crew.engines]):
            crew.keep(plan)
        if not (crew.moves and task.problem.visits and task.problem.doors):
            return crew.outcome("finished", 0)
        visits = len(task.problem.visits)
        length, idle, number = 200 * visits, 0, 0
        while not (reason := task.stop_reason(self._done())):
            left = math.inf if task.iterations is None else task.iterations - self._done()
            if number:
                left = min(left, task._budget.remaining * self._done() / task.elapsed)
            length = int(max(1, left if left < 3 * length else length))
            jobs = [
                partial(self._round, engine, heat, length, number)
                for engine, heat in zip(crew.engines, self.heats, strict=True)
            ]
            improved = [crew.keep(plan) for plan in crew.run(jobs, self._done)]
            idle, number = 0 if any(improved) else idle + 1, number + 1
            if idle >= 24:
                return crew.outcome("no_improvement", self._done())
            length = min(2 * length, 20 * visits**3 + 2000)
        return crew.outcome(reason, self._done())

    def _done(self) -> int:
        return self.heats[0].proposals

    def _round(self, engine: Engine, heat: Heat, length: int, number: int) -> Snapshot:
        state = engine.state
        start = self.crew.fresh_plan(engine) if number > 1 else engine.best()
        heat.temperature, heat.cooling, heat.uphill, heat.uphill_cost = 1e30, 1, 0, 0
        state.overrun_price = STRICT
        self._spend(engine, heat, min(length // 20, 2000))
        scale = heat.uphill_cost / heat.uphill if heat.uphill else 1.0
        engine.load(start.schedule if number == 0 else engine.schedule())
        heat.temperature = scale * (0.01 if number == 0 else 0.3)
        heat.cooling = 0.003 ** (BLOCK / length)
        if number % 2:
            state.overrun_price = scale
            heat.tighten, heat.relax = 1.01, 0.99
        self._spend(engine, heat, length - min(length // 20, 2000))
        return engine.best()

    def _spend(self, engine: Engine, heat: Heat, proposals: int) -> None:
        for begin, end in Slices().over(proposals):
            if self.crew.must_stop():
                return
            engine.run(anneal, heat, end - begin)
