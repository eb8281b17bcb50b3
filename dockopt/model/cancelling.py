"""A cancelled visit keeps its place in every cost's data, but gets no door and pays for none."""

import attrs

from dockopt.model.visit import Visit

_REASON = "it is cancelled"


def cancelled(visit: Visit) -> Visit:
    unpinned = attrs.evolve(visit, pinned_door=None, pinned_start=None)
    return attrs.evolve(unpinned, doors=(), why_not={_REASON: ()}, unassigned_cost=0)


def is_cancelled(visit: Visit) -> bool:
    return _REASON in visit.why_not
