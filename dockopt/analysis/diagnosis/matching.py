"""Whether doors can meet the demands of the visits that fit them (Hall's condition)."""

import numpy as np
from numpy.typing import NDArray

from dockopt.model.arrays import Integers

Mask = NDArray[np.bool_]

_EDGES_PER_SECOND = 20_000  # A low guess, since nothing can interrupt networkx.
_MOST_SETS = 200


def overloaded_doors(
    fits: Mask, demand: Integers, capacity: Integers, seconds: float
) -> Mask | None:
    """A set of doors that holds less than the groups which fit nowhere else demand, if any does.

    `fits` is groups by doors. A group may split its demand, which makes this a maximum flow.
    Where that would take longer than `seconds`, only each group's own set of doors is tried.
    """
    if _greedy_suffices(fits, demand, capacity):
        return None
    if fits.sum() > _EDGES_PER_SECOND * seconds:
        return _overloaded_own_set(fits, demand, capacity)
    import networkx as nx

    network = nx.DiGraph()
    for group, door in np.argwhere(fits).tolist():
        network.add_edge("source", ("group", group), capacity=int(demand[group]))
        network.add_edge(("group", group), door)
        network.add_edge(door, "sink", capacity=int(capacity[door]))
    # Cut in reverse, so that the overloaded side comes out as small as it can be.
    met, (_, overloaded) = nx.minimum_cut(network.reverse(), "sink", "source")
    if met == demand.sum():
        return None
    return np.array([door in overloaded for door in range(len(capacity))], np.bool_)


def _overloaded_own_set(fits: Mask, demand: Integers, capacity: Integers) -> Mask | None:
    sets = np.vstack([fits[np.argsort(fits.sum(axis=1))[:_MOST_SETS]], fits.any(axis=0)])
    confined = (~sets).astype(np.float32) @ fits.T.astype(np.float32) == 0
    overloaded = sets[confined @ demand > sets @ capacity]
    return np.asarray(overloaded[0]) if len(overloaded) else None


def _greedy_suffices(fits: Mask, demand: Integers, capacity: Integers) -> bool:
    """The choosiest groups go first, to the doors that are least wanted."""
    order = np.argsort(demand @ fits, kind="stable")
    left = capacity[order]
    for group in np.argsort(fits.sum(axis=1), kind="stable"):
        offered = left * fits[group, order]
        if offered.sum() < demand[group]:
            return False
        left -= np.clip(demand[group] - (offered.cumsum() - offered), 0, offered)
    return True
