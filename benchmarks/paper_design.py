"""The instances, methods and caps on time of the paper's three experiments."""

from collections.abc import Sequence
from math import inf
from random import Random
from typing import NamedTuple

METHODS = {
    "IP": ("mip", {}),
    "exact": ("exact", {}),
    "TS": ("tabu", {}),
    "MA1": ("memetic", {"crossover": "one_point"}),
    "MA2": ("memetic", {"crossover": "two_point"}),
    "GA1": ("genetic", {"crossover": "one_point"}),
    "GA2": ("genetic", {"crossover": "two_point"}),
    "default": ("anneal", {}),
}
HEURISTICS = "TS", "MA1", "MA2", "GA1", "GA2"

SMALL = (12, 3), (12, 3), (12, 4), (13, 3), (13, 4), (14, 3), (14, 4), (15, 3), (15, 4), (15, 4)
MEDIUM = tuple((flights, gates) for flights in range(20, 29, 2) for gates in (5, 6))
LARGE = (40, 8), (50, 10), (60, 10), (60, 12), (80, 12), (80, 15), (100, 15), (100, 20)
GROUP = 5


class Instance(NamedTuple):
    size: tuple[int, int]
    seed: int
    des: float = 0.7


class Experiment(NamedTuple):
    title: str
    groups: list[list[Instance]]
    caps: dict[str, float]  # Seconds, by method.

    @property
    def instances(self) -> list[Instance]:
        return [instance for group in self.groups for instance in group]


class Run(NamedTuple):
    cost: float | None
    seconds: float
    proven: bool
    history: Sequence[tuple[float, float]]

    def seconds_to(self, cost: float) -> float:
        """When it had a plan that good, to a twentieth of a second; infinite if it never had."""
        return next((at for at, best in self.history if best <= cost), inf)


Runs = dict[tuple[Instance, str], Run]


def experiments(quick: bool, scale: float) -> list[Experiment]:
    """Small, medium and large. The quick setting takes some of the full one's instances."""
    small = [[Instance(size, 1 + index)] for index, size in enumerate(SMALL)]
    medium = [[Instance(size, 11 + index)] for index, size in enumerate(MEDIUM)]
    large = [
        [_large(size, 21 + GROUP * index + member) for member in range(GROUP)]
        for index, size in enumerate(LARGE)
    ]
    if quick:
        small, medium, large = small[::3], medium[::4], [group[:2] for group in large[1::3]]
        scale /= 2

    def caps(searches: float, **provers: float) -> dict[str, float]:
        every = provers | dict.fromkeys((*HEURISTICS, "default"), searches)
        return {method: scale * seconds for method, seconds in every.items()}

    return [
        Experiment("Small instances", small, caps(1, IP=12, exact=30)),
        Experiment("Medium instances", medium, caps(1.5, IP=14)),
        Experiment("Large instances", large, caps(2)),
    ]


def _large(size: tuple[int, int], seed: int) -> Instance:
    return Instance(size, seed, round(0.6 + 0.2 * Random(f"des {seed}").random(), 2))
