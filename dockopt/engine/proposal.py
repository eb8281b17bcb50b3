"""What a move writes: a list of edits."""

import numpy as np

from dockopt.engine.native.struct import Ints, Struct, padded
from dockopt.engine.random import random_bits

CURRENT_START = SAME_HOLD = -(2**62)


class Proposal(Struct):
    """Edits that the engine takes or refuses together, and the search's random numbers."""

    _visit: Ints
    _door: Ints
    _at: Ints
    _until: Ints
    _random: int
    _count: int = 0
    _held: int = 0  # Only so many of the first edits have a value in `_until`.
    _focus: int = 0

    def send(self, visit: int, door: int, at: int = CURRENT_START) -> None:
        """Ask that `visit` go to `door`, ahead of the visits there that start at `at` or later.

        `at` only decides the order, and defaults to the visit's current start. Visits sent with
        the same `at` keep the order in which they were sent. The engine works out the times.
        """
        count = self._count
        if count < len(self._visit):  # One slot is spare, so a full list repeats a visit.
            self._visit[count] = visit
            self._door[count] = door
            self._at[count] = at
            self._count = count + 1

    def hold(self, until: int) -> None:
        """Let the visit that was sent last start no earlier than this. It replaces any old hold."""
        for edit in range(self._held, self._count):
            self._until[edit] = SAME_HOLD
        if self._count:
            self._until[self._count - 1] = until
        self._held = self._count

    def clear(self) -> None:
        """Take back every edit sent so far."""
        self._count = self._held = 0

    def focus(self) -> int:
        """The visit whose turn it is. Starting from it is faster than drawing one on large days."""
        return self._focus

    def draw(self, count: int) -> int:
        """A random whole number from 0 to `count` - 1."""
        if count > 2**31:
            return int(random_bits(self) / 2**32 * count)
        return (random_bits(self) * int(count)) >> 32

    def chance(self, probability: float) -> bool:
        """True with this probability."""
        return random_bits(self) < probability * 2**32


def empty_proposal(visit_count: int, random_state: int) -> Proposal:
    visit, door, at, until = (padded(visit_count + 1, np.int64) for _ in range(4))
    return Proposal(_visit=visit, _door=door, _at=at, _until=until, _random=random_state)
