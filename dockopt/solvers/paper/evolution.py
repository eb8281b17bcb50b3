"""The generations of the memetic and the genetic algorithm. Workers share out the offspring."""

from functools import partial

import numpy as np
from numpy.typing import NDArray

from dockopt.engine.construction import urgency_order
from dockopt.engine.native.jit import prepare
from dockopt.model.errors import InputError
from dockopt.solvers.crew import Crew
from dockopt.solvers.paper import Breeding, Tabu
from dockopt.solvers.paper.decoder import DROPPED, Brood, develop
from dockopt.solvers.paper.operators import Genes, Population, cross, fittest, mutate
from dockopt.solvers.paper.start import MOVES, finish, start
from dockopt.solvers.paper.walk import new_walk
from dockopt.solvers.task import Outcome, StopReason, Task

_MAX_GENES = 100_000_000
_FOUNDING_ROUNDS = 10


class Evolution:
    """With this `chance`, an offspring gets `local.patience` iterations of that search."""

    def __init__(self, task: Task, settings: Breeding, local: Tabu, chance: float) -> None:
        visit_count = len(task.problem.visits)
        _refuse_too_many(settings, visit_count)
        self.task, self.settings, self.chance = task, settings, chance
        self.crew = crew = Crew(task, MOVES)
        self.order = urgency_order(crew.tables)
        self.random = np.random.default_rng(task.seed)
        self.walks = [
            new_walk(local, local.patience, visit_count, len(crew.moves)) for _ in crew.engines
        ]
        self.generation = 0
        nobody = self._brood(np.empty((0, visit_count), np.int32), np.empty(0, np.bool_))
        with task._budget.paused():
            prepare(develop, crew.engines[0].state, nobody, self.walks[0], 0)

    def run(self, limit: int) -> Outcome:
        crew, idle = self.crew, 0
        if not start(crew):
            return crew.outcome("finished", 0)
        population = self._founders()
        while self.generation < limit and idle < self.settings.patience and not crew.must_stop():
            record = population.cost[0]
            population = fittest(self.settings.population, population, self._offspring(population))
            improved = population.cost[0] < record - 1e-12 * abs(record) - 1e-9
            idle = 0 if improved else idle + 1
            self.generation += not crew.must_stop()  # One that was cut short does not count.
        for engine in crew.engines:
            crew.keep(engine.best())
        own_stop: StopReason = "iterations" if self.generation >= limit else "no_improvement"
        return crew.outcome(self.task.stop_reason(self.generation) or own_stop, self.generation)

    def _founders(self) -> Population:
        """The first plan, and random chromosomes. Where few of those decode, it starts small."""
        best, size, problem = self.crew.best, self.settings.population, self.task.problem
        assert best is not None
        no_door = len(problem.doors)
        first = np.where(best.schedule.assigned, best.schedule.door, no_door).astype(np.int32)
        # A plan that lacks a required visit may breed, but any valid one is fitter.
        population = Population(first[None], np.array([1e300 if best.missing else best.cost]))
        choices = np.array([no_door + (not visit.required) for visit in problem.visits])
        for _ in range(_FOUNDING_ROUNDS):
            if len(population.cost) == size or self.crew.must_stop():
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
        crew, workers = self.crew, len(self.walks)
        improve = self.random.random(len(genes)) < chance
        shares = np.array_split(genes, workers), np.array_split(improve, workers)
        broods = [self._brood(*share) for share in zip(*shares, strict=True)]
        jobs = [
            partial(finish, crew, engine, develop, brood, walk)
            for engine, brood, walk in zip(crew.engines, broods, self.walks, strict=True)
        ]
        crew.run(jobs, lambda: self.generation)
        return Population(
            np.concatenate([brood.genes for brood in broods]),
            np.concatenate([brood.cost for brood in broods]),
        )

    def _brood(self, genes: Genes, improve: NDArray[np.bool_]) -> Brood:
        cost = np.full(len(genes), DROPPED)
        return Brood(genes=genes, improve=improve, cost=cost, order=self.order)


def _refuse_too_many(settings: Breeding, visit_count: int) -> None:
    genes = (settings.population + 2 * settings.crossovers) * visit_count
    if genes > _MAX_GENES:
        raise InputError(
            f"a generation would hold {genes:,} genes, more than the limit of {_MAX_GENES:,}; "
            "lower the options population and crossovers"
        )
