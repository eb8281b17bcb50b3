"""What the paper's heuristics share around their kernels: moves, first plans and slices."""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any

from dockopt.engine.engine import Engine
from dockopt.solvers.assistance import repaired
from dockopt.solvers.pool import EnginePool, Slices

MOVES = {"paper_insert": 1, "paper_interval_exchange": 1, "hold": 1}


def start(pool: EnginePool) -> bool:
    """Give each engine a first plan, repaired if need be. False if there is nothing to search."""
    plans = pool.run([partial(pool.first_plan, engine) for engine in pool.engines])
    for plan in plans:
        pool.keep(plan)
    problem = pool.task.problem
    if not (problem.visits and problem.doors):
        return False
    best = min(plans, key=lambda plan: plan.rank)
    if any(plan.missing for plan in plans) and not pool.must_stop():
        mended = repaired(pool.task, best.schedule) if best.missing else best.schedule
        for engine, plan in zip(pool.engines, plans, strict=True):
            if plan.missing:
                engine.salvage(mended)
                pool.keep(engine.best())
    return True


def finish(pool: EnginePool, engine: Engine, kernel: Callable[..., bool], *arguments: Any) -> None:
    """Call `kernel(state, *arguments, steps)` until it says that it is done, or time is up."""
    for begin, end in Slices().over(sys.maxsize):
        if pool.must_stop() or engine.run(kernel, *arguments, end - begin):
            return
