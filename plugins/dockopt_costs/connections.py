"""People and goods that may not reach their onward visit in time.

Whole lags keep the time to spare whole, so a curve from -1 to 0 is an exact step.
"""

from collections.abc import Iterator

from attrs import frozen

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
from dockopt_costs.options import option


@frozen
class Connections:
    """Passengers whose transfer is tight or missed, given the walk between the two doors."""

    transfers: Rows = option("[from visit, to visit, passengers] for each transfer")
    distances: Matrix = option("the walk between doors, doors by doors")
    walking_speed: float = option("distance per unit of time", default=75, validator=positive)
    minimum_time: float = option(
        "what a transfer takes besides the walk", default=20, validator=not_negative
    )
    margin: float = option(
        "with less time to spare, a transfer is tight", default=15, validator=not_negative
    )
    tight_cost: float = option(
        "per passenger with no time to spare; falls to 0 at the margin",
        default=500,
        validator=not_negative,
    )
    missed_cost: float = option(
        "per passenger who misses the transfer", default=5000, validator=not_negative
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

    shipments: Rows = option("[from visit, to visit, pallets] for each shipment")
    distances: Matrix = option("the way that forklifts take, doors by doors")
    transfer_speed: float | None = option(
        "distance per unit of time; without it, crossing takes no time",
        default=None,
        validator=positive,
    )
    cost: float = option("per pallet that misses its truck", default=100, validator=not_negative)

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
