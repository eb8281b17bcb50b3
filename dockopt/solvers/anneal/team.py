"""The workers, moving in step. They meet only between runs, so a seeded search repeats."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from dockopt.engine.engine import Snapshot
from dockopt.solvers.anneal.scale import Scale
from dockopt.solvers.anneal.worker import Cooling, Ending, Worker
from dockopt.solvers.pool import EnginePool

Done = TypeVar("Done")


class Team:
    def __init__(self, pool: EnginePool) -> None:
        self.pool = pool
        self.workers = [Worker(pool, engine) for engine in pool.engines]
        self.size = len(self.workers)
        for engine in pool.engines:
            engine.prefer_less_waiting()
        self.negligible = pool.engines[0].state.negligible
        self.bound: float | None = None
        self.crowded = False  # Whether the greedy plans left a required visit out.

    @property
    def best(self) -> Snapshot:
        assert self.pool.best is not None, "the first plans come before any run"
        return self.pool.best

    @property
    def effort(self) -> float:
        return max(worker.effort for worker in self.workers)

    @property
    def proposals(self) -> int:
        """For each worker."""
        return min(worker.heat.proposals for worker in self.workers)

    @property
    def useful_bound(self) -> float | None:
        says_nothing = self.bound is not None and self.best.cost - self.bound > abs(self.bound)
        return None if says_nothing and not self.proven else self.bound

    @property
    def proven(self) -> bool:
        """Whether the best plan meets the bound."""
        best, bound = self.best, self.bound
        if (
            bound is None
            or best.missing
            or best.cost - bound > 2 * self.negligible + 1e-9 * abs(bound)
        ):
            return False
        return self.pool.task.objective.cost(best.schedule) - bound <= 1e-13 * abs(bound)

    def must_stop(self) -> bool:
        return self.proven or any(worker.must_stop() for worker in self.workers)

    def each(self, job: Callable[[Worker], Done]) -> list[Done]:
        return self.together([partial(job, worker) for worker in self.workers])

    def cool(self, runs: Sequence[Cooling], scale: Scale, until: float) -> list[Ending]:
        """One run for each worker."""
        pairs = zip(self.workers, runs, strict=True)
        return self.together([partial(worker.cool, run, scale, until) for worker, run in pairs])

    def together(self, jobs: Sequence[Callable[[], Done]]) -> list[Done]:
        done = self.pool.run(jobs, lambda: self.proposals)
        for worker in self.workers:
            self.pool.keep(worker.engine.best())
        return done
