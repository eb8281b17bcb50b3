"""What a move reads: the problem and the current plan, by index."""

import numpy as np
from numpy.typing import NDArray

from dockopt.engine.native.struct import (
    FlagGrid,
    Flags,
    FloatGrid,
    Floats,
    IndexGrid,
    Indices,
    Ints,
    Struct,
)
from dockopt.engine.proposal import Proposal


class Board(Struct, read_only=True):
    """A read-only view that follows the search. docs/plugins.md describes each public field.

    Unassigned visits wait at one more door, `no_door`, which is unlimited.
    """

    visit_count: int
    door_count: int
    no_door: int
    buffer: int

    earliest_start: Ints
    latest_start: Ints
    duration: Ints
    required: Flags
    continues: Indices
    door: Indices
    start: Ints
    last_start: Ints
    position: Indices

    unlimited: Flags
    count: Indices
    queue: IndexGrid
    nearby: IndexGrid

    _kind: Indices
    _allowed: FlagGrid
    _choices: IndexGrid
    _choice_count: Indices
    _first_partner: Ints
    _partner: Indices
    _placement: FloatGrid
    _cheapest: Floats

    def visits_at(self, door: int) -> NDArray[np.int32]:
        """The visits at a door: in order of service, or in no order if it is unlimited."""
        return self.queue[door, : self.count[door]]

    def allows(self, visit: int, door: int) -> bool:
        """Whether the visit may use the door, if nothing else were there."""
        return bool(self._allowed[self._kind[visit], door])

    def regret(self, visit: int, door: int) -> float:
        """How much more the visit's placement terms cost at this door than at its cheapest."""
        if len(self._placement) == 0 or door == self.no_door:
            return 0.0
        return float(self._placement[visit, door] - self._cheapest[visit])

    def random_door(self, visit: int, proposal: Proposal) -> int:
        """One of the doors that the visit may use, or `no_door` if there is none."""
        kind = self._kind[visit]
        return int(self._choices[kind, proposal.draw(self._choice_count[kind])])

    def random_partner(self, visit: int, proposal: Proposal) -> int:
        """A visit that shares a flow with this one, or this one if there is none."""
        first = self._first_partner[visit]
        count = self._first_partner[visit + 1] - first
        return int(self._partner[first + proposal.draw(count)]) if count else int(visit)
