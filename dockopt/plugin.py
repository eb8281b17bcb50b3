"""The public names for authors of cost models, solvers and domains; moves have `dockopt.moves`."""

from dockopt.model.curve import Curve
from dockopt.model.draft import Draft
from dockopt.model.pairs import Pairs
from dockopt.model.schedule import NO_DOOR, Schedule
from dockopt.model.terms import (
    Constant,
    Custom,
    Delay,
    DoorUse,
    Flow,
    IdleGap,
    Placement,
    Term,
    TimedPair,
)
from dockopt.registry.hooks import CostModel, Domain, Solver, hookimpl
from dockopt.registry.options import Matrix, Rows
from dockopt.scenario.costs import Time
from dockopt.scenario.scenario import Scenario
from dockopt.solvers.task import Outcome, Task

__all__ = [
    "NO_DOOR",
    "Constant",
    "CostModel",
    "Curve",
    "Custom",
    "Delay",
    "Domain",
    "DoorUse",
    "Draft",
    "Flow",
    "IdleGap",
    "Matrix",
    "Outcome",
    "Pairs",
    "Placement",
    "Rows",
    "Scenario",
    "Schedule",
    "Solver",
    "Task",
    "Term",
    "Time",
    "TimedPair",
    "hookimpl",
]
