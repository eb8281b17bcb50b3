"""Decides which door each visit gets, and when.

The public names are those in `__all__`, here and in the modules that docs/plugins.md lists. They
load on first use, so that the command line starts at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dockopt.files.inputs import load_problem
    from dockopt.files.plan_file import load_plan, save_plan
    from dockopt.files.problem_file import save_problem
    from dockopt.model.changeover import Changeover
    from dockopt.model.clock import Clock
    from dockopt.model.cost import Cost
    from dockopt.model.door import Door
    from dockopt.model.errors import InputError, PluginError
    from dockopt.model.evaluation import Evaluation
    from dockopt.model.plan import Assignment, Plan
    from dockopt.model.problem import Problem
    from dockopt.model.resource import Resource, Use
    from dockopt.model.rules import Violation
    from dockopt.model.settings import Search
    from dockopt.model.ties import Blocking, Precedence
    from dockopt.model.visit import Visit
    from dockopt.planning.checking import check
    from dockopt.planning.result import Result
    from dockopt.planning.solving import solve
    from dockopt.solvers.task import Progress

_HOMES = {
    "Assignment": "model.plan",
    "Blocking": "model.ties",
    "Changeover": "model.changeover",
    "Clock": "model.clock",
    "Cost": "model.cost",
    "Door": "model.door",
    "Evaluation": "model.evaluation",
    "InputError": "model.errors",
    "Plan": "model.plan",
    "PluginError": "model.errors",
    "Precedence": "model.ties",
    "Problem": "model.problem",
    "Progress": "solvers.task",
    "Resource": "model.resource",
    "Result": "planning.result",
    "Search": "model.settings",
    "Use": "model.resource",
    "Violation": "model.rules",
    "Visit": "model.visit",
    "check": "planning.checking",
    "load_plan": "files.plan_file",
    "load_problem": "files.inputs",
    "save_plan": "files.plan_file",
    "save_problem": "files.problem_file",
    "solve": "planning.solving",
}

__all__ = [
    "Assignment",
    "Blocking",
    "Changeover",
    "Clock",
    "Cost",
    "Door",
    "Evaluation",
    "InputError",
    "Plan",
    "PluginError",
    "Precedence",
    "Problem",
    "Progress",
    "Resource",
    "Result",
    "Search",
    "Use",
    "Violation",
    "Visit",
    "check",
    "load_plan",
    "load_problem",
    "save_plan",
    "save_problem",
    "solve",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'dockopt' has no attribute {name!r}")
    return getattr(import_module(f"dockopt.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
