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
from dockopt.engine.tables.aims import ABSOLUTE, NO_LAGS, Aims
from dockopt.engine.tables.doors import Doors
from dockopt.engine.tables.visits import Visits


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

    hold: Ints

    _aims: Aims
    _visits: Visits
    _doors: Doors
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

    def duration_at(self, visit: int, door: int) -> int:
        """How long the visit would hold this door."""
        visits = self._visits
        return int(visits.door_duration[visit, door] if visits.by_door else visits.duration[visit])

    def gap(self, ahead: int, behind: int, door: int) -> int:
        """The least time between these two, if they were neighbours at this door."""
        if self.continues[behind] == ahead:
            return 0
        kind = self._visits.gap_kind
        return int(self._doors.gap[self._doors.gap_group[door], kind[ahead], kind[behind]])

    def telling_start(self, visit: int, proposal: Proposal) -> int:
        """A random one of the starts at which some cost of the visit changes its slope."""
        aims, door = self._aims, self.door[visit]
        own = aims.first[visit + 1] - aims.first[visit]
        pick = proposal.draw(own + 2 * len(aims.gaps) + 1)
        if pick < own:
            aim = aims.first[visit] + pick
            other, time = (
                aims.other[aim],
                aims.offset[aim] - aims.own_end[aim] * self.duration[visit],
            )
            if other != ABSOLUTE:
                time += self.start[other] + aims.other_end[aim] * self.duration[other]
                if aims.lags[aim] != NO_LAGS and max(door, self.door[other]) < self.no_door:
                    time += aims.lag_matrices[aims.lags[aim], door, self.door[other]]
            return int(time)
        place, behind = self.position[visit], (pick - own) % 2 == 1
        if pick == own + 2 * len(aims.gaps) or self.unlimited[door]:
            return int(aims.wish[visit])
        gap = aims.gaps[(pick - own) // 2]
        if behind and place + 1 < self.count[door]:
            return int(self.start[self.queue[door, place + 1]] - gap - self.duration[visit])
        if place == 0:
            return int(self.earliest_start[visit] if behind else self.latest_start[visit])
        ahead = self.queue[door, place - 1]
        return int(self.start[ahead] + self.duration[ahead] + gap)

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
