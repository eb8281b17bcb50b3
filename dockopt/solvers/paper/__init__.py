"""The heuristics of Lim, Rodrigues and Zhu (2005). Their defaults are the paper's settings."""

from typing import Any, Literal

from attrs import field, frozen

from dockopt.model import values
from dockopt.solvers.task import Outcome, Task

_MOST = 10**6
_ENDLESS = 2**62


def _option(default: Any, explanation: str) -> Any:
    return field(default=default, metadata={"help": explanation})


@frozen(kw_only=True)
class Tabu:
    """The paper's tabu search (TS). It runs for at most 1,000,000 iterations unless told."""

    neighbours: int = _option(100, "feasible neighbours drawn in each iteration")
    tenure: int = _option(10, "how many of the latest assignments are forbidden")
    aspiration: bool = _option(True, "allow a forbidden neighbour that beats the best plan")
    patience: int = _option(10_000, "stop after this many iterations without a better plan")

    def __attrs_post_init__(self) -> None:
        values.settle(self, "neighbours", values.whole, 1, _MOST)
        values.settle(self, "tenure", values.whole, 0, _MOST)
        values.settle(self, "patience", values.whole, 1, _ENDLESS)

    def solve(self, task: Task) -> Outcome:
        with task.paused():
            from dockopt.solvers.paper.tabu import search
        return search(task, self, 10**6 if task.iterations is None else task.iterations)


@frozen(kw_only=True)
class Breeding:
    """The options that the genetic and the memetic algorithm share."""

    crossover: Literal["one_point", "two_point"] = _option(
        "two_point", "one_point gives the paper's MA1 and GA1, two_point MA2 and GA2"
    )
    population: int = _option(300, "individuals that survive each generation")
    crossovers: int = _option(500, "in each generation; each has two offspring")
    mutation: float = _option(0.2, "the chance that two genes of an offspring are swapped")
    patience: int = _option(500, "stop after this many generations without a better plan")

    def __attrs_post_init__(self) -> None:
        values.settle(self, "population", values.whole, 1, _MOST)
        values.settle(self, "crossovers", values.whole, 1, _MOST)
        values.settle(self, "mutation", values.number, 0, 1)
        values.settle(self, "patience", values.whole, 1, _ENDLESS)

    def _evolve(self, task: Task, generations: int, local: Tabu, chance: float) -> Outcome:
        with task.paused():
            from dockopt.solvers.paper.evolution import Evolution
        limit = generations if task.iterations is None else task.iterations
        return Evolution(task, self, local, chance).run(limit)


@frozen(kw_only=True)
class Genetic(Breeding):
    """The paper's genetic algorithm (GA). It runs for at most 100,000 generations unless told."""

    def solve(self, task: Task) -> Outcome:
        return self._evolve(task, 10**5, Tabu(), 0)


@frozen(kw_only=True)
class Memetic(Breeding):
    """The paper's memetic algorithm (MA). It runs for at most 10,000 generations unless told."""

    patience: int = _option(50, "stop after this many generations without a better plan")
    local_search: float = _option(0.2, "the chance that tabu search improves an offspring")
    local_iterations: int = _option(20, "iterations of that search")
    neighbours: int = _option(20, "feasible neighbours drawn in each of them")
    tenure: int = _option(10, "how many of its latest assignments are forbidden")

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        values.settle(self, "local_search", values.number, 0, 1)
        values.settle(self, "local_iterations", values.whole, 1, _ENDLESS)
        values.settle(self, "neighbours", values.whole, 1, _MOST)
        values.settle(self, "tenure", values.whole, 0, _MOST)

    def solve(self, task: Task) -> Outcome:
        local = Tabu(neighbours=self.neighbours, tenure=self.tenure, patience=self.local_iterations)
        return self._evolve(task, 10**4, local, self.local_search)
