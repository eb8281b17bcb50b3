"""Distances along links, and between points."""

from collections import Counter
from collections.abc import Collection, Hashable, Sequence
from itertools import compress
from typing import Any, Literal

import numpy as np

from dockopt.model.arrays import Floats
from dockopt.model.errors import InputError, listed, shown
from dockopt.output.notices import warn
from dockopt.scenario.names import Names, folded
from dockopt.scenario.sheets.column import Column
from dockopt.scenario.sheets.reader import Reader
from dockopt.scenario.sheets.table import Table

LINKS = (
    Column("from"),
    Column("to"),
    Column("distance", "number", aliases=("length", "metres", "meters")),
    Column("one_way", "flag", default=False),
)


def shortest_paths(graph: Any, nodes: Sequence[Hashable], weight: str = "distance") -> Floats:
    """Between these nodes of a networkx graph; NaN where there is no way."""
    import networkx

    found = np.full((len(nodes), len(nodes)), np.nan)
    for row, node in zip(found, nodes, strict=True):
        if node in graph:
            lengths = networkx.single_source_dijkstra_path_length(graph, node, weight=weight)
            row[:] = [lengths.get(other, np.nan) for other in nodes]
    return found


def point_distances(
    points: Sequence[tuple[float, float]], metric: Literal["straight", "grid"] = "straight"
) -> Floats:
    """Between (x, y) points, in a straight line or along the two axes."""
    xy = np.array(points, np.float64).reshape(-1, 2)
    return np.asarray(np.linalg.norm(xy[:, None] - xy, 2 if metric == "straight" else 1, axis=2))


def read_network(
    reader: Reader,
    name: str,
    setting: Any,
    ids: Sequence[str],
    noun: str,
    optional: Collection[str],
) -> Floats:
    """Every id that is not `optional` must have a way to every other."""
    import networkx

    if isinstance(setting, networkx.Graph):
        setting = [
            {"from": one, "to": other, "distance": link.get("distance", link.get("weight"))}
            | {"one_way": setting.is_directed()}
            for one, other, link in setting.edges(data=True)
        ]
    known = len(reader.faults)
    table = reader.table(name, setting, LINKS)
    names, graph = Names(ids, noun), networkx.MultiDiGraph()
    for row in table:
        ends = [names.get(row[end]) or (folded(row[end]),) for end in ("from", "to")]
        graph.add_edge(*ends, distance=row["distance"])
        if not row["one_way"]:
            graph.add_edge(*reversed(ends), distance=row["distance"])
    found = shortest_paths(graph, ids)
    if len(reader.faults) == known:  # A faulty link explains a missing way.
        _warn_of_dead_ends(table, names)
        if cut_off := _cut_off(found, ids, optional, graph):
            raise InputError(
                f"{table.place}: no way leads to and from {noun} {cut_off}; add a link"
            )
    return found


def _cut_off(found: Floats, ids: Sequence[str], optional: Collection[str], graph: Any) -> str:
    """An optional place may have a way in or a way out alone, but if it is linked it needs one."""
    needed = np.array([name not in optional for name in ids], np.bool_)
    if not needed.any():
        return ""
    gaps = np.isnan(found)
    hub = int(np.where(needed, (gaps | gaps.T)[:, needed].sum(axis=1), len(ids) + 1).argmin())
    linked = np.array([name in graph for name in ids], np.bool_)
    there, back = gaps[hub], gaps[:, hub]
    return listed(compress(ids, np.where(needed, there | back, linked & there & back)))


def _warn_of_dead_ends(table: Table, names: Names) -> None:
    """A misspelt junction breaks a corridor, and the way round it would count in silence."""
    ends = [row[end] for row in table for end in ("from", "to") if names.get(row[end]) is None]
    counts = Counter(map(folded, ends))
    if dead := [shown(end) for end in ends if counts[folded(end)] == 1]:
        warn(f"{table.place}: only one link has {listed(dead)}; check the spelling")
