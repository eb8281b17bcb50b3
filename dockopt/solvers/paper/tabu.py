"""Tabu search: each worker walks on its own, and the best plan wins."""

from functools import partial

from dockopt.engine.native.jit import prepare
from dockopt.solvers.paper import Tabu
from dockopt.solvers.paper.start import MOVES, finish, start
from dockopt.solvers.paper.walk import advance, new_walk
from dockopt.solvers.pool import EnginePool
from dockopt.solvers.task import Outcome, StopReason, Task


def search(task: Task, settings: Tabu, limit: int) -> Outcome:
    pool, visit_count = EnginePool(task, MOVES), len(task.problem.visits)
    walks = [new_walk(settings, limit, visit_count, len(pool.moves)) for _ in pool.engines]
    with task.paused():
        prepare(advance, pool.engines[0].state, walks[0], 0)
    if not (start(pool) and pool.moves):
        return pool.outcome("finished", 0)

    def done() -> int:
        return max(walk.iterations for walk in walks)

    workers = zip(pool.engines, walks, strict=True)
    pool.run([partial(finish, pool, engine, advance, walk) for engine, walk in workers], done)
    for engine in pool.engines:
        pool.keep(engine.best())
    own_stop: StopReason = "iterations" if done() >= limit else "no_improvement"
    return pool.outcome(task.stop_reason(done()) or own_stop, done())
