"""Crossover, mutation and selection, on whole generations. A row is a chromosome of doors."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Genes = NDArray[np.int32]


class Population(NamedTuple):
    genes: Genes
    cost: NDArray[np.float64]


def cross(parents: Genes, crossovers: int, points: int, random: np.random.Generator) -> Genes:
    """Two offspring from each random pair of parents, who trade the genes between two cuts.

    With one point, the second cut is the chromosome's end.
    """
    count, length = parents.shape
    first, second = (parents[rows] for rows in _two_different(count, crossovers, random))
    cut, other_cut = (gap[:, None] + 1 for gap in _two_different(length - 1, crossovers, random))
    traded = np.arange(length) >= cut
    if points == 2 and length > 2:
        traded ^= np.arange(length) >= other_cut
    return np.concatenate([np.where(traded, second, first), np.where(traded, first, second)])


def mutate(genes: Genes, chance: float, random: np.random.Generator) -> None:
    """Swap the genes at two random positions, in each row with this chance."""
    rows = np.flatnonzero(random.random(len(genes)) < chance)
    one, other = _two_different(genes.shape[1], len(rows), random)
    genes[rows, one], genes[rows, other] = genes[rows, other], genes[rows, one]


def fittest(size: int, *groups: Population) -> Population:
    """The cheapest individuals with a finite cost, best first."""
    genes, cost = (np.concatenate(parts) for parts in zip(*groups, strict=True))
    kept = np.argsort(cost, kind="stable")[: min(size, np.isfinite(cost).sum())]
    return Population(genes[kept], cost[kept])


def _two_different(
    choices: int, count: int, random: np.random.Generator
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """So many pairs of numbers below `choices`, different wherever there is a choice."""
    choices = max(choices, 1)
    one = random.integers(choices, size=count)
    return one, (one + random.integers(1, max(choices, 2), size=count)) % choices
