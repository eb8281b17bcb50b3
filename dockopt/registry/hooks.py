"""What a plugin may offer. Hooks only register things by name; none is called during a search."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Protocol

import pluggy

from dockopt.model.problem import Problem
from dockopt.model.terms import Term
from dockopt.solvers.task import Outcome, Task

if TYPE_CHECKING:
    from dockopt.engine.move import Move
    from dockopt.scenario.scenario import Scenario

hookspec = pluggy.HookspecMarker("dockopt")
hookimpl = pluggy.HookimplMarker("dockopt")


class CostModel(Protocol):
    """An attrs class whose fields are its options."""

    def terms(self, problem: Problem) -> Iterable[Term]:
        """Called once for each solve or check."""


class Solver(Protocol):
    """An attrs class whose fields are its options."""

    def solve(self, task: Task) -> Outcome:
        """Search until `task.stop_reason()` gives one. dockopt checks the plan that comes back."""


class Domain(Protocol):
    """Turns a planner's own tables into a problem.

    It may also have `figures(problem, plan, check)`, which returns lines for the summary as
    {label: text}; `check(plan)` evaluates any other plan that it wants to compare with.
    Its `example`, if it has one, is the folder that `dockopt init` copies, with a scenario.toml.
    """

    def load(self, scenario: "Scenario") -> Problem: ...


class Hooks:
    @hookspec
    def dockopt_cost_models(self) -> Mapping[str, type[CostModel]]:
        """Cost models, by the name that a cost's `model` gives."""
        raise NotImplementedError

    @hookspec
    def dockopt_moves(self) -> Mapping[str, "Move"]:
        """Moves, by the name that `--move` gives."""
        raise NotImplementedError

    @hookspec
    def dockopt_solvers(self) -> Mapping[str, type[Solver]]:
        """Solvers, by the name that `--solver` gives."""
        raise NotImplementedError

    @hookspec
    def dockopt_domains(self) -> Mapping[str, Domain]:
        """Domains, by the name that a scenario's `domain` gives."""
        raise NotImplementedError
