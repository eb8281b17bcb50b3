"""Each door's closures, cost of use and neighbours."""

import numpy as np
from numpy.typing import NDArray

from dockopt.engine.native.struct import Flags, Floats, IndexGrid, Indices, Ints, IntStack, Struct
from dockopt.engine.tables.flows import Flows
from dockopt.engine.tables.grouping import group, terms_of
from dockopt.engine.tables.visits import Visits
from dockopt.model.objective import Objective
from dockopt.model.terms import DoorUse

_SAMPLED_VISITS = 256


class Doors(Struct, read_only=True):
    """Arrays have one more entry, at index `count`, for visits without a door."""

    count: int
    buffer: int  # The least gap, where there are changeovers.
    has_changeovers: bool
    gap: IntStack  # By a door's `gap_group` and the `gap_kind` of two visits.
    gap_group: Indices
    unlimited: Flags
    has_use_cost: bool
    use_cost: Floats
    nearby: IndexGrid  # For each door, the other doors, those most like it in cost first.

    denies_starts: bool  # Whether a free door may still make a visit wait. See `first_open`.
    first_closure: Ints  # Each door's closures are sorted by when they begin.
    closes: Ints
    reopens: Ints


def build_doors(objective: Objective, visits: Visits, flows: Flows) -> Doors:
    doors, gaps = objective.problem.doors, objective.problem.gaps
    closures = [(k, *times) for k, door in enumerate(doors) for times in sorted(door.closures)]
    closed_door, closes, reopens = np.array(closures, np.int64).reshape(-1, 3).T
    use_cost = np.zeros(len(doors) + 1)
    for weight, term in terms_of(objective, DoorUse):
        use_cost[:-1] += weight * term.costs
    return Doors(
        count=len(doors),
        buffer=int(gaps.least.min()),
        has_changeovers=bool(np.ptp(gaps.least)),
        gap=gaps.least,
        gap_group=np.append(gaps.group, 0),
        unlimited=np.array([door.unlimited for door in doors] + [True]),
        has_use_cost=bool(use_cost.any()),
        use_cost=use_cost,
        nearby=_nearby(len(doors), visits, flows),
        denies_starts=bool(closures) or visits.start_step > 1,
        first_closure=group(closed_door, len(doors) + 1)[0],
        closes=closes,
        reopens=reopens,
    )


def _nearby(count: int, visits: Visits, flows: Flows) -> NDArray[np.int32]:
    """Two doors are alike if a typical visit's cost differs little between them.

    That serves better than the distance between them, which may be missing or mean nothing, as
    between two inbound doors of a cross-dock.
    """
    volume = np.bincount(flows.column // flows.stride, np.abs(flows.amount), flows.channels)
    scale = np.repeat(volume / max(visits.count, 1) / max(count, 1) ** 0.5, flows.stride)
    distances = flows.distance[:count] * scale
    sample = visits.placement[:: 1 + visits.count // _SAMPLED_VISITS, :count]
    profile = np.hstack([distances, sample.T / max(len(sample), 1) ** 0.5])
    products = profile @ profile.T
    unlike = products.diagonal() + products.diagonal()[:, None] - 2 * products
    np.fill_diagonal(unlike, np.inf)
    apart = np.abs(np.arange(count) - np.arange(count)[:, None])
    return np.lexsort((apart, unlike.astype(np.float32)))[:, :-1].astype(np.int32)
