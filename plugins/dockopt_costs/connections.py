"""People and goods that may not reach their onward visit in time.

Whole lags keep the time to spare whole, so a curve from -1 to 0 is an exact step.
"""

from collections.abc import Iterator

from attrs import field, frozen

from dockopt import Problem
from dockopt.plugin import (
    Curve,
    Matrix,
    Pairs,
    Rows,
    Term,
    TimedPair,
    door_to_door,
    not_negative,
    positive,
    rounded_up,
)


@frozen
class Connections:
    """Passengers whose transfer is tight or missed, given the walk between the two doors."""

    transfers: Rows = field(
        metadata={"help": "[from visit, to visit, passengers] for each transfer"}
    )
    distances: Matrix = field(metadata={"help": "the walk between doors, doors by doors"})
    walking_speed: float = field(
        default=75, validator=positive, metadata={"help": "distance per unit of time"}
    )
    minimum_time: float = field(
        default=20,
        validator=not_negative,
        metadata={"help": "what a transfer takes besides the walk"},
    )
    margin: float = field(
        default=15,
        validator=not_negative,
        metadata={"help": "with less time to spare, a transfer is tight"},
    )
    tight_cost: float = field(
        default=500,
        validator=not_negative,
        metadata={"help": "per passenger with no time to spare; falls to 0 at the margin"},
    )
    missed_cost: float = field(
        default=5000,
        validator=not_negative,
        metadata={"help": "per passenger who misses the transfer"},
    )

    def terms(self, problem: Problem) -> Iterator[Term]:
        walks = door_to_door(problem, self.distances) / self.walking_speed
        tight = [(0, self.tight_cost)] if self.margin else []
        yield TimedPair(
            _between_visits(Pairs.from_ids(problem, self.transfers, "transfers", signed=False)),
            "start_to_end",
            Curve([(-1, self.missed_cost), *tight, (self.margin, 0)]),
            lags=rounded_up(self.minimum_time + walks),
        )


@frozen
class MissedPallets:
    """Pallets that reach the outbound door after their truck has started."""

    shipments: Rows = field(metadata={"help": "[from visit, to visit, pallets] for each shipment"})
    distances: Matrix = field(metadata={"help": "the way that forklifts take, doors by doors"})
    transfer_speed: float | None = field(
        default=None,
        validator=positive,
        metadata={"help": "distance per unit of time; without it, crossing takes no time"},
    )
    cost: float = field(
        default=100, validator=not_negative, metadata={"help": "per pallet that misses its truck"}
    )

    def terms(self, problem: Problem) -> Iterator[Term]:
        distances, speed = door_to_door(problem, self.distances), self.transfer_speed
        yield TimedPair(
            _between_visits(Pairs.from_ids(problem, self.shipments, "shipments", signed=False)),
            "end_to_start",
            Curve([(-1, self.cost), (0, 0)]),
            lags=None if speed is None else rounded_up(distances / speed),
        )


def _between_visits(pairs: Pairs) -> Pairs:
    """What stays on board cannot miss anything."""
    return pairs.only(pairs.source != pairs.target)
