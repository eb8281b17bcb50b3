"""The public names for reading a scenario's tables in a domain. docs/scenarios.md shows how."""

from dockopt.io.scenario import Scenario
from dockopt.io.tables.cells import Names
from dockopt.io.tables.column import Column
from dockopt.io.tables.matching import Match, fits
from dockopt.io.tables.networks import point_distances, shortest_paths
from dockopt.io.tables.table import Row, Table

__all__ = [
    "Column",
    "Match",
    "Names",
    "Row",
    "Scenario",
    "Table",
    "fits",
    "point_distances",
    "shortest_paths",
]
