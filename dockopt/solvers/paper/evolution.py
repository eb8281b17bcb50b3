"""The generations of the memetic and the genetic algorithm. Workers share out the offspring."""

from functools import partial

import numpy as np
from numpy.typing import NDArray

from dockopt.engine.construction import urgency_order
from dockopt.engine.native.jit import prepare
from dockopt.model.errors import InputError
from dockopt.solvers.paper import Breeding, Tabu
from dockopt.solvers.paper.decoder import DROPPED, Offspring, develop
from dockopt.solvers.paper.operators import Genes, Population, cross, fittest, mutate
from dockopt.solvers.paper.start import MOVES, finish, start
from dockopt.solvers.paper.walk import new_walk
from dockopt.solvers.pool import EnginePool
from dockopt.solvers.task import Outcome, StopReason, Task

_MAX_GENES = 100_000_000
_FOUNDING_ROUNDS = 10


class Evolution:
    """With this `chance`, an offspring gets `local.patience` iterations of that search."""

    def __init__(self, task: Task, settings: Breeding, local: Tabu, chance: float) -> None:
        visit_count = len(task.problem.visits)
        _refuse_too_many(settings, visit_count)
        self.task, self.settings, self.chance = task, settings, chance
        self.pool = pool = EnginePool(task, MOVES)
        self.order = urgency_order(pool.tables)
        self.random = np.random.default_rng(task.seed)
        self.walks = [
            new_walk(local, local.patience, visit_count, len(pool.moves)) for _ in pool.engines
        ]
        self.generation = 0
        nobody = self._share(np.empty((0, visit_count), np.int32), np.empty(0, np.bool_))
        with task.paused():
            prepare(develop, pool.engines[0].state, nobody, self.walks[0], 0)

    def run(self, limit: int) -> Outcome:
        pool, idle = self.pool, 0
        if not start(pool):
            return pool.outcome("finished", 0)
        population = self._founders()
        while self.generation < limit and idle < self.settings.patience and not pool.must_stop():
            record = population.cost[0]
            population = fittest(self.settings.population, population, self._offspring(population))
            improved = population.cost[0] < record - 1e-12 * abs(record) - 1e-9
            idle = 0 if improved else idle + 1
            self.generation += not pool.must_stop()  # One that was cut short does not count.
        for engine in pool.engines:
            pool.keep(engine.best())
        own_stop: StopReason = "iterations" if self.generation >= limit else "no_improvement"
        return pool.outcome(self.task.stop_reason(self.generation) or own_stop, self.generation)

    def _founders(self) -> Population:
        """The first plan, and random chromosomes. Where few of those decode, it starts small."""
        best, size, problem = self.pool.best, self.settings.population, self.task.problem
        assert best is not None
        no_door = len(problem.doors)
        first = np.where(best.schedule.assigned, best.schedule.door, no_door).astype(np.int32)
        # A plan that lacks a required visit may breed, but any valid one is fitter.
        population = Population(first[None], np.array([1e300 if best.missing else best.cost]))
        choices = np.array([no_door + (not visit.required) for visit in problem.visits])
        for _ in range(_FOUNDING_ROUNDS):
            if len(population.cost) == size or self.pool.must_stop():
                break
            shape = size - len(population.cost), len(choices)
            genes = self.random.integers(choices, size=shape, dtype=np.int32)
            population = fittest(size, population, self._develop(genes, 0))
        return population

    def _offspring(self, parents: Population) -> Population:
        points = 1 if self.settings.crossover == "one_point" else 2
        genes = cross(parents.genes, self.settings.crossovers, points, self.random)
        mutate(genes, self.settings.mutation, self.random)
        return self._develop(genes, self.chance)

    def _develop(self, genes: Genes, chance: float) -> Population:
        pool, workers = self.pool, len(self.walks)
        improve = self.random.random(len(genes)) < chance
        parts = np.array_split(genes, workers), np.array_split(improve, workers)
        shares = [self._share(*part) for part in zip(*parts, strict=True)]
        jobs = [
            partial(finish, pool, engine, develop, share, walk)
            for engine, share, walk in zip(pool.engines, shares, self.walks, strict=True)
        ]
        pool.run(jobs, lambda: self.generation)
        return Population(
            np.concatenate([share.genes for share in shares]),
            np.concatenate([share.cost for share in shares]),
        )

    def _share(self, genes: Genes, improve: NDArray[np.bool_]) -> Offspring:
        cost = np.full(len(genes), DROPPED)
        return Offspring(genes=genes, improve=improve, cost=cost, order=self.order)


def _refuse_too_many(settings: Breeding, visit_count: int) -> None:
    genes = (settings.population + 2 * settings.crossovers) * visit_count
    if genes > _MAX_GENES:
        raise InputError(
            f"a generation would hold {genes:,} genes, more than the limit of {_MAX_GENES:,}; "
            "lower the options population and crossovers"
        )
