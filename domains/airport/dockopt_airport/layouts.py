"""Standard terminal shapes, for a planner who has no distances. Gates go in the table's order."""

from collections.abc import Sequence
from itertools import pairwise
from math import ceil, dist
from typing import Any

from dockopt_airport.settings import Layout

Point = tuple[float, float]
ENTRANCE: Point = (0.0, 0.0)


def terminal(layout: Layout, gates: Sequence[str]) -> tuple[Any, dict[str, Point]]:
    """A networkx graph whose nodes are the gates and points on corridors, and each gate's place."""
    import networkx

    graph, positions = networkx.Graph(), {}
    piers = 1 if layout.shape == "linear" else min(layout.piers, max(len(gates), 1))
    each = ceil(len(gates) / piers)
    roots = [_root(layout, pier, piers) for pier in range(piers)]
    _corridor(graph, [ENTRANCE, (0, layout.approach)])
    _corridor(graph, [(0, layout.approach), *roots])
    for pier, root in enumerate(roots):
        members = gates[pier * each : (pier + 1) * each]
        spots = [_spot(layout, root, number, len(members)) for number in range(len(members))]
        _corridor(graph, [root, *(corridor for corridor, _ in spots)])
        for gate, (corridor, position) in zip(members, spots, strict=True):
            graph.add_edge(gate, corridor, distance=dist(corridor, position))
            positions[gate] = position
    return graph, positions


def _root(layout: Layout, pier: int, piers: int) -> Point:
    """Piers stand side by side along the hall; satellites one behind the other."""
    if layout.shape == "satellite":
        return 0, layout.approach + pier * layout.pier_spacing
    return (pier - (piers - 1) / 2) * layout.pier_spacing, layout.approach


def _spot(layout: Layout, root: Point, number: int, count: int) -> tuple[Point, Point]:
    """Where a gate leaves the corridor, and where it is."""
    x, y = root
    if layout.shape == "linear":
        x += (number - (count - 1) / 2) * layout.spacing
        return (x, y), (x, y + layout.width / 2)
    aside = layout.width / 2 * (1 if number % 2 else -1)
    if layout.shape == "pier":
        y += (number // 2 + 1) * layout.spacing
        return (x, y), (x + aside, y)
    x += (number // 2 - (ceil(count / 2) - 1) / 2) * layout.spacing
    return (x, y), (x, y + aside)


def _corridor(graph: Any, points: Sequence[Point]) -> None:
    """The points lie on one straight line."""
    graph.add_nodes_from(points)
    for one, other in pairwise(sorted(set(points))):
        graph.add_edge(one, other, distance=dist(one, other))
