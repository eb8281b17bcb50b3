"""Questions about a plan: why this door, what changed, what if visits run late, why is there none.

docs/replanning.md shows each.
"""

from dockopt.analysis.diagnosis import Reason, diagnose
from dockopt.analysis.explanation import Alternative, Explanation, explain
from dockopt.analysis.simulation import Simulation, simulate
from dockopt.files.plan_file import load_earlier_plan
from dockopt.model.changes import Change, Changes, compare

__all__ = [
    "Alternative",
    "Change",
    "Changes",
    "Explanation",
    "Reason",
    "Simulation",
    "compare",
    "diagnose",
    "explain",
    "load_earlier_plan",
    "simulate",
]
