"""The six standard floor plans: where the doors are, and how far a forklift drives between them.

A building is a set of overlapping wings of one width. Doors stand along the wings' long walls.
Forklifts drive along an aisle beside each such wall, and may cross to the other aisle anywhere.
"""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise
from math import dist
from typing import Any, NamedTuple

import numpy as np

from dockopt.tables import shortest_paths
from dockopt_freight.settings import Floor, Shape
from dockopt_freight.traffic import Floats

Point = tuple[float, float]

_HAIR = 1e-6


class Wing(NamedTuple):
    """A rectangle. `along` is the span of its long walls, and `across` says where they are."""

    upright: bool
    along: tuple[float, float]
    across: tuple[float, float]

    def point(self, along: float, across: float) -> Point:
        """Rounded, so that two wings name the crossing of their aisles alike."""
        along, across = round(along, 6), round(across, 6)
        return (across, along) if self.upright else (along, across)

    def overlaps(self, other: "Wing") -> bool:
        turned = other.upright != self.upright
        theirs = (other.across, other.along) if turned else (other.along, other.across)
        return all(
            min(one[1], two[1]) - max(one[0], two[0]) > _HAIR
            for one, two in zip((self.along, self.across), theirs, strict=True)
        )


class Bay(NamedTuple):
    """The place for one door: `side` 0 or 1 of its wing, `along` that wall."""

    wing: Wing
    side: int
    along: float

    @property
    def position(self) -> Point:
        return self.wing.point(self.along, self.wing.across[self.side])


def build_floor(floor: Floor, count: int) -> tuple[list[Point], Floats]:
    """The positions of `count` doors, and the distances between them."""
    wings, bays = smallest_building(floor, count)
    stops = [bay.wing.point(bay.along, _aisles(bay.wing, floor)[bay.side]) for bay in bays]
    distances = shortest_paths(_aisle_graph(wings, bays, floor), stops) + 2 * floor.offset
    return [bay.position for bay in bays], distances.round(6)


def smallest_building(floor: Floor, count: int) -> tuple[list[Wing], list[Bay]]:
    """Arms grow a door at a time until all fit. Spare bays are the farthest from the middle."""
    shortest = 0 if floor.shape == "I" else floor.corner_clearance

    def wings_with(steps: int) -> list[Wing]:
        return _wings(floor.shape, shortest + steps * floor.door_spacing, floor.width)

    def fits(steps: int) -> bool:
        bays = _bays(wings_with(steps), floor)
        return any(number == count for number, _ in enumerate(bays, 1))

    enough = count + int((floor.width + 2 * floor.corner_clearance) / floor.door_spacing) + 2
    wings = wings_with(bisect_left(range(enough), True, lo=1, key=fits))
    bays = list(_bays(wings, floor))
    middle = np.mean([bay.position for bay in bays], axis=0)
    nearest = sorted(range(len(bays)), key=lambda i: round(dist(bays[i].position, middle), 6))
    return wings, [bays[index] for index in sorted(nearest[:count])]


def _wings(shape: Shape, arm: float, width: float) -> list[Wing]:
    """`arm` is how far a wing reaches beyond a junction."""
    first, second = (0, width), (arm, arm + width)
    one_arm, two_arms, bridge = (0, arm + width), (0, 2 * arm + width), (0, arm + 2 * width)
    last = (arm + width, arm + 2 * width)
    return {
        "I": [Wing(False, (0, arm), first)],
        "L": [Wing(True, one_arm, first), Wing(False, one_arm, first)],
        "T": [Wing(False, two_arms, second), Wing(True, one_arm, second)],
        "U": [Wing(True, one_arm, first), Wing(False, bridge, first), Wing(True, one_arm, last)],
        "H": [Wing(True, two_arms, first), Wing(False, bridge, second), Wing(True, two_arms, last)],
        "X": [Wing(False, two_arms, second), Wing(True, two_arms, second)],
    }[shape]


def _bays(wings: list[Wing], floor: Floor) -> Iterator[Bay]:
    """Wing by wing, up one wall and back down the other."""
    spacing = floor.door_spacing
    for wing in wings:
        start, end = wing.along
        room = end - start - 2 * max(floor.offset, spacing / 2)
        count = int(room / spacing + _HAIR) + 1 if room > -_HAIR else 0
        first = (start + end - (count - 1) * spacing) / 2
        for side, order in enumerate((range(count), reversed(range(count)))):
            for number in order:
                bay = Bay(wing, side, first + number * spacing)
                if not any(map(_apron(bay, floor).overlaps, wings)):
                    yield bay


def _apron(bay: Bay, floor: Floor) -> Wing:
    """The ground that a trailer needs to reach the bay, which inside corners lack."""
    reach, wall = max(floor.corner_clearance, floor.door_spacing / 2), bay.wing.across[bay.side]
    outside = (wall, wall + reach) if bay.side else (wall - reach, wall)
    return Wing(bay.wing.upright, (bay.along - reach, bay.along + reach), outside)


def _aisles(wing: Wing, floor: Floor) -> tuple[float, float]:
    return wing.across[0] + floor.offset, wing.across[1] - floor.offset


def _aisle_graph(wings: list[Wing], bays: list[Bay], floor: Floor) -> Any:
    """A ladder for each wing, with a rung at each door and where another wing's aisle crosses."""
    import networkx

    graph = networkx.Graph()
    for wing in wings:
        crossing = [other for other in wings if other != wing and other.overlaps(wing)]
        places = {bay.along for bay in bays if bay.wing == wing}
        places.update(aisle for other in crossing for aisle in _aisles(other, floor))
        rungs = [[wing.point(at, aisle) for aisle in _aisles(wing, floor)] for at in sorted(places)]
        rails = [link for rail in zip(*rungs, strict=True) for link in pairwise(rail)]
        for one, other in (*rungs, *rails):
            graph.add_edge(one, other, distance=dist(one, other))
    return graph
