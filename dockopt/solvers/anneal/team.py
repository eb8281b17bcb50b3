"""The workers, moving in step. They meet only between runs, so a seeded search repeats."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from dockopt.engine.engine import Snapshot
from dockopt.solvers.anneal.scale import Scale
from dockopt.solvers.anneal.worker import Ending, Run, Worker
from dockopt.solvers.crew import Crew

Done = TypeVar("Done")


class Team:
    def __init__(self, crew: Crew) -> None:
        self.crew = crew
        self.workers = [Worker(crew, engine) for engine in crew.engines]
        self.size = len(self.workers)
        self.crowded = False  # Whether the greedy plans left a required visit out.

    @property
    def best(self) -> Snapshot:
        assert self.crew.best is not None, "the first plans come before any run"
        return self.crew.best

    @property
    def effort(self) -> float:
        return max(worker.effort for worker in self.workers)

    @property
    def proposals(self) -> int:
        """For each worker."""
        return min(worker.heat.proposals for worker in self.workers)

    def must_stop(self) -> bool:
        return any(worker.must_stop() for worker in self.workers)

    def each(self, job: Callable[[Worker], Done]) -> list[Done]:
        return self.together([partial(job, worker) for worker in self.workers])

    def cool(self, runs: Sequence[Run], scale: Scale, until: float) -> list[Ending]:
        """One run for each worker."""
        pairs = zip(self.workers, runs, strict=True)
        return self.together([partial(worker.cool, run, scale, until) for worker, run in pairs])

    def together(self, jobs: Sequence[Callable[[], Done]]) -> list[Done]:
        done = self.crew.run(jobs, lambda: self.proposals)
        for worker in self.workers:
            self.crew.keep(worker.engine.best())
        return done
