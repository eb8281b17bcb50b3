"""How far passengers walk and bags travel, from whichever description the planner has.

While it is built, a matrix runs over the gates and then `_PLACES`, with NaN for what is unknown.
"""

from collections.abc import Mapping, Sequence
from itertools import compress

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from dockopt.tables import Scenario, door_positions, point_distances, shortest_paths
from dockopt_airport import layouts
from dockopt_airport.gates import Gate, Gates
from dockopt_airport.layouts import Point
from dockopt_airport.settings import Layout, Settings

Floats = NDArray[np.float64]

_PLACES = ("entrance", "exit", "bus")
_ENTRANCE, _EXIT, _BUS = -3, -2, -1


@frozen(eq=False)
class Distances:
    """Each is None where the scenario does not give it."""

    positions: Mapping[str, Point]
    walks: Floats | None = None
    from_entrance: Floats | None = None
    to_exit: Floats | None = None
    ramp: Floats | None = None


def read_distances(scenario: Scenario, settings: Settings, gates: Gates) -> Distances:
    *points, entrance, exit_ = door_positions(gates.table, settings.entrance, settings.exit)
    positions = {row["gate"]: at for row, at in zip(gates.table, points, strict=True) if at}
    walks = _from_table(scenario, gates, network="walkways", matrix="distances")
    ramp = _from_table(scenario, gates, network="roads", matrix="ramp")
    if not gates.whole:
        return Distances({})
    if settings.layout is not None:
        if walks is not None:
            scenario.report("there are both a [layout] and a table of walks; keep one")
        walks, placed = _from_layout(settings.layout, gates)
        positions = placed | positions
    elif walks is None and positions:
        walks = _from_points(settings, gates, positions, [entrance, exit_, None])
    walks = _with_own_columns(_unknown(gates) if walks is None else walks, gates)
    between, way_in, way_out = _completed(scenario, walks, gates.members, "walking")
    on_ramp = None if ramp is None else _completed(scenario, ramp, gates.members, "ramp")[0]
    return Distances(positions, between, way_in, way_out, on_ramp)


def _ids(gates: Gates) -> list[str]:
    return [*(gates.names or ()), *_PLACES]


def _unknown(gates: Gates) -> Floats:
    return np.full((len(_ids(gates)),) * 2, np.nan)


def _from_table(scenario: Scenario, gates: Gates, network: str, matrix: str) -> Floats | None:
    if scenario.has(network) and scenario.has(matrix):
        scenario.report(f"there are both {network} and {matrix}; keep one of the two tables")
    if not (scenario.has(network) or scenario.has(matrix)) or gates.names is None:
        return None
    needed = {gate.id for gate in gates if not gate.remote and gate.part_of is None}
    optional = set(_ids(gates)) - needed
    if scenario.has(network):
        return scenario.network(network, _ids(gates), "gate", optional=optional)
    return scenario.matrix(matrix, _ids(gates), "gate", optional=optional)


def _from_layout(layout: Layout, gates: Gates) -> tuple[Floats, dict[str, Point]]:
    contact = [gate.id for gate in gates if not gate.remote and gate.part_of is None]
    graph, positions = layouts.terminal(layout, contact)
    return shortest_paths(graph, [*_ids(gates)[:_ENTRANCE], *[layouts.ENTRANCE] * 3]), positions


def _from_points(
    settings: Settings, gates: Gates, positions: Mapping[str, Point], places: list[Point | None]
) -> Floats:
    """Nobody walks to a stand that has a bus."""
    points = [positions.get(gate.id) if gate.bus_distance is None else None for gate in gates]
    points += places
    return point_distances([point or (np.nan, np.nan) for point in points], settings.metric)


def _with_own_columns(matrix: Floats, gates: Gates) -> Floats:
    """Where only one of entrance and exit is known, it serves as both."""
    for index, row in enumerate(gates.table):
        if row["entrance_distance"] is not None:
            matrix[_ENTRANCE, index] = row["entrance_distance"]
        if row["exit_distance"] is not None:
            matrix[index, _EXIT] = row["exit_distance"]
    for place, other in ((_ENTRANCE, _EXIT), (_EXIT, _ENTRANCE), (_BUS, _ENTRANCE)):
        if np.isnan(matrix[place, :_ENTRANCE]).all() and np.isnan(matrix[:_ENTRANCE, place]).all():
            matrix[place], matrix[:, place] = matrix[other], matrix[:, other]
            matrix[place, place] = matrix[place, other] = matrix[other, place] = 0
    for place in (_ENTRANCE, _EXIT, _BUS):
        there, back = matrix[place].copy(), matrix[:, place].copy()
        matrix[place] = np.where(np.isnan(there), back, there)
        matrix[:, place] = np.where(np.isnan(back), there, back)
    return matrix


def _completed(
    scenario: Scenario, matrix: Floats, gates: Sequence[Gate], kind: str
) -> tuple[Floats | None, Floats | None, Floats | None]:
    """Between gates, from the entrance and to the exit. Each is known for all gates or none."""
    count = len(gates)
    given = [not np.isnan(part).all() for part in _parts(matrix, count)]
    matrix = _by_bus(_like_whole_stands(matrix, gates), gates)
    between, entrance, exit_ = _parts(matrix, count)
    unknown = np.isnan(between).sum(axis=0) + np.isnan(between).sum(axis=1)
    gaps = (unknown > 0) & (unknown == unknown.max()), np.isnan(entrance), np.isnan(exit_)
    for is_given, missing, way in zip(given, gaps, ("other gates", *_PLACES), strict=False):
        for gate in compress(gates, missing & is_given):
            _report_gap(scenario, gate, kind, way)
    return (
        between if given[0] else None,
        entrance if given[1] else None,
        exit_ if given[2] else None,
    )


def _parts(matrix: Floats, count: int) -> tuple[Floats, Floats, Floats]:
    return matrix[:count, :count], matrix[_ENTRANCE, :count], matrix[:count, _EXIT]


def _like_whole_stands(matrix: Floats, gates: Sequence[Gate]) -> Floats:
    """A part of a split stand is where the whole stand is, unless it has distances of its own."""
    index = {gate.id: number for number, gate in enumerate(gates)}
    whole = [*(index[gate.part_of or gate.id] for gate in gates), _ENTRANCE, _EXIT, _BUS]
    for stand_in in (matrix[whole], matrix[:, whole], matrix[whole][:, whole]):
        matrix = np.where(np.isnan(matrix), stand_in, matrix)
    return matrix


def _by_bus(matrix: Floats, gates: Sequence[Gate]) -> Floats:
    """What is unknown of a remote stand is its bus ride, plus the way on from the bus gate."""
    rides = np.array([*(gate.bus_distance for gate in gates), None, None, None], np.float64)
    remote = np.array([*(gate.remote for gate in gates), False, False, False])
    to_bus = np.where(remote, rides, np.nan_to_num(matrix[:, _BUS]))
    from_bus = np.where(remote, rides, np.nan_to_num(matrix[_BUS]))
    by_bus = np.isnan(matrix) & (remote[:, None] | remote)
    return np.where(by_bus, to_bus[:, None] + from_bus, matrix)


def _report_gap(scenario: Scenario, gate: Gate, kind: str, way: str) -> None:
    mend = "give it a bus_distance" if gate.remote else "add it"
    message = f"{gate.id!r} has no {kind} distance to {way if ' ' in way else 'the ' + way}; {mend}"
    if gate.row is None:
        scenario.report(f"apron: {message}")
    else:
        gate.row.report(message)
