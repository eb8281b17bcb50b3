"""The public names for authors of cost models, solvers and domains; moves have `dockopt.moves`."""

from dockopt.model.arrays import rounded_up
from dockopt.model.curve import Curve
from dockopt.model.draft import Draft
from dockopt.model.errors import listed
from dockopt.model.limits import MAX_DOORS, MAX_PAIRS
from dockopt.model.pairs import Pairs
from dockopt.model.schedule import NO_DOOR, Schedule
from dockopt.model.terms import (
    Constant,
    Custom,
    Delay,
    DoorUse,
    Flow,
    Hard,
    IdleGap,
    Largest,
    Load,
    Placement,
    StartCurve,
    Successor,
    Term,
    TimedPair,
    Usage,
)
from dockopt.output.notices import warn
from dockopt.output.numbers import rounded
from dockopt.registry.checks import door_to_door, not_negative, per_door, positive
from dockopt.registry.hooks import CostModel, Domain, Solver, hookimpl
from dockopt.registry.options import Matrix, Rows
from dockopt.scenario.attributes import attribute_numbers, attribute_times, attribute_values
from dockopt.scenario.costs import Time
from dockopt.scenario.scenario import Scenario
from dockopt.solvers.task import Outcome, Task

__all__ = [
    "MAX_DOORS",
    "MAX_PAIRS",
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
    "Hard",
    "IdleGap",
    "Largest",
    "Load",
    "Matrix",
    "Outcome",
    "Pairs",
    "Placement",
    "Rows",
    "Scenario",
    "Schedule",
    "Solver",
    "StartCurve",
    "Successor",
    "Task",
    "Term",
    "Time",
    "TimedPair",
    "Usage",
    "attribute_numbers",
    "attribute_times",
    "attribute_values",
    "door_to_door",
    "hookimpl",
    "listed",
    "not_negative",
    "per_door",
    "positive",
    "rounded",
    "rounded_up",
    "warn",
]
