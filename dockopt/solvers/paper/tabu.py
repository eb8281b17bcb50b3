"""Tabu search: each worker walks on its own, and the best plan wins."""

from functools import partial

from dockopt.engine.native.jit import prepare
from dockopt.solvers.crew import Crew
from dockopt.solvers.paper import Tabu
from dockopt.solvers.paper.start import MOVES, finish, start
from dockopt.solvers.paper.walk import advance, new_walk
from dockopt.solvers.task import Outcome, StopReason, Task


def search(task: Task, settings: Tabu, limit: int) -> Outcome:
    crew, visit_count = Crew(task, MOVES), len(task.problem.visits)
    walks = [new_walk(settings, limit, visit_count, len(crew.moves)) for _ in crew.engines]
    with task._budget.paused():
        prepare(advance, crew.engines[0].state, walks[0], 0)
    if not (start(crew) and crew.moves):
        return crew.outcome("finished", 0)

    def done() -> int:
        return max(walk.iterations for walk in walks)

    workers = zip(crew.engines, walks, strict=True)
    crew.run([partial(finish, crew, engine, advance, walk) for engine, walk in workers], done)
    for engine in crew.engines:
        crew.keep(engine.best())
    own_stop: StopReason = "iterations" if done() >= limit else "no_improvement"
    return crew.outcome(task.stop_reason(done()) or own_stop, done())
