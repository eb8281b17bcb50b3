"""People and goods that travel between doors, priced by distance."""

from collections.abc import Iterator, Mapping

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from dockopt import InputError, Problem
from dockopt.plugin import Flow, Matrix, Pairs, Placement, Rows, Term, door_to_door, per_door
from dockopt_costs.options import option


@frozen
class Passengers:
    """How far passengers walk: between doors, from the entrance and to the exit."""

    transfers: Rows | None = option("[from visit, to visit, passengers] for each", default=None)
    distances: Matrix | None = option("the walk between doors, doors by doors", default=None)
    arriving: dict[str, float] | None = option("by visit, those who walk out", default=None)
    departing: dict[str, float] | None = option("by visit, those who walk in", default=None)
    exit_distances: list[float] | None = option("from each door to the exit", default=None)
    entrance_distances: list[float] | None = option("from the entrance to each door", default=None)

    def terms(self, problem: Problem) -> Iterator[Term]:
        if self.transfers is None and self.arriving is None and self.departing is None:
            raise InputError("there are no passengers; give transfers, arriving or departing")
        if self.transfers:
            transfers = Pairs.from_ids(problem, self.transfers, "transfers", signed=False)
            yield Flow(transfers, door_to_door(problem, self.distances))
        if self.arriving:
            walks = per_door(problem, self.exit_distances, "exit_distances")
            yield Placement(np.outer(_counts(problem, self.arriving, "arriving"), walks))
        if self.departing:
            walks = per_door(problem, self.entrance_distances, "entrance_distances")
            yield Placement(np.outer(_counts(problem, self.departing, "departing"), walks))


@frozen
class Baggage:
    """Transfer bags times the distance between their two doors."""

    transfers: Rows = option("[from visit, to visit, bags] for each transfer")
    distances: Matrix = option("the way that bags take, doors by doors")

    def terms(self, problem: Problem) -> Iterator[Term]:
        bags = Pairs.from_ids(problem, self.transfers, "transfers", signed=False)
        yield Flow(bags, door_to_door(problem, self.distances))


@frozen
class Pallets:
    """Pallets times the distance between their two doors."""

    shipments: Rows = option("[from visit, to visit, pallets] for each shipment")
    distances: Matrix = option("the way that forklifts take, doors by doors")

    def terms(self, problem: Problem) -> Iterator[Term]:
        pallets = Pairs.from_ids(problem, self.shipments, "shipments", signed=False)
        yield Flow(pallets, door_to_door(problem, self.distances))


def _counts(problem: Problem, by_visit: Mapping[str, float], name: str) -> NDArray[np.float64]:
    counts = np.zeros(len(problem.visits))
    for visit, count in by_visit.items():
        try:
            counts[problem.visit_index(visit)] = count
        except InputError as error:
            raise error.at(name) from None
        if count < 0:
            raise InputError(f"{name}.{visit} must be at least 0, not {count:g}")
    return counts
