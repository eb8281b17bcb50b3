"""The terms that cost models are made of, each with the plain definition of its price."""

from dockopt.model.terms.doors import DoorUse, Flow, Load, Placement
from dockopt.model.terms.neighbours import IdleGap, Successor
from dockopt.model.terms.term import Items, Measure, Term
from dockopt.model.terms.times import Delay, StartCurve, TimedPair
from dockopt.model.terms.usage import Usage
from dockopt.model.terms.whole import Constant, Custom, Hard, Largest, unwrapped

TERMS = (
    Flow,
    Placement,
    DoorUse,
    Load,
    Delay,
    StartCurve,
    TimedPair,
    IdleGap,
    Successor,
    Usage,
    Largest,
    Hard,
    Constant,
    Custom,
)

__all__ = [
    "TERMS",
    "Constant",
    "Custom",
    "Delay",
    "DoorUse",
    "Flow",
    "Hard",
    "IdleGap",
    "Items",
    "Largest",
    "Load",
    "Measure",
    "Placement",
    "StartCurve",
    "Successor",
    "Term",
    "TimedPair",
    "Usage",
    "unwrapped",
]
