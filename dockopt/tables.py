"""The public names for reading a scenario's tables in a domain. docs/scenarios.md shows how."""

from dockopt.scenario.common import COMMON_TABLES
from dockopt.scenario.common.durations import Durations
from dockopt.scenario.names import Names
from dockopt.scenario.networks import point_distances, shortest_paths
from dockopt.scenario.positions import door_positions
from dockopt.scenario.rules import Match, fits, misspellings, permitted
from dockopt.scenario.scenario import Scenario
from dockopt.scenario.sheets.column import Column
from dockopt.scenario.sheets.table import Row, Table

__all__ = [
    "COMMON_TABLES",
    "Column",
    "Durations",
    "Match",
    "Names",
    "Row",
    "Scenario",
    "Table",
    "door_positions",
    "fits",
    "misspellings",
    "permitted",
    "point_distances",
    "shortest_paths",
]
