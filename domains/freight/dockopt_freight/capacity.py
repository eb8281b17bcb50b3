"""Doors of limited capacity, in a model that knows only time.

Volume takes the place of time: a lane holds its door for as long as it has pallets, and a door
closes when it is full.
"""

from collections.abc import Sequence
from math import ceil, floor
from typing import Self

from attrs import frozen

_STEPS = (1, 10, 100, 1000)


@frozen
class Scale:
    """`steps` units of time stand for a pallet, and the largest door is full at `end`."""

    steps: int
    end: int

    @classmethod
    def fitting(cls, volumes: Sequence[float], capacities: Sequence[float]) -> Self:
        """The coarsest that counts every volume exactly, or else in thousandths."""
        exact = (n for n in _STEPS if all(round(volume * n, 6) % 1 == 0 for volume in volumes))
        steps = next(exact, _STEPS[-1])
        return cls(steps, floor(round(max(capacities, default=0) * steps, 6)))

    def duration(self, volume: float) -> int:
        return max(ceil(round(volume * self.steps, 6)), 1)

    def closures(self, capacity: float) -> list[tuple[int, int]]:
        full = floor(round(capacity * self.steps, 6))
        return [(full, self.end)] if full < self.end else []
