"""A plan as charts: one HTML file that works offline, or Plotly figures for a notebook."""

from collections.abc import Iterable
from pathlib import Path
from typing import Self

import attrs
from plotly.graph_objects import Figure

from dockopt.files.writing import PathLike, write_bytes
from dockopt.model import values
from dockopt.model.plan import Plan
from dockopt.model.problem import Problem
from dockopt.model.rules import Violation
from dockopt.planning.result import Result
from dockopt.registry.costing import build_objective
from dockopt.registry.plugins import Registry
from dockopt.report import charts, floor, gantt, page
from dockopt.report.view import View

__all__ = ["Report"]


class Report:
    """Checks and prices `plan` afresh. With a plan to hold it `against`, it shows the changes."""

    def __init__(
        self,
        problem: Problem,
        plan: Plan,
        *,
        against: Plan | None = None,
        plugins: Iterable[object] = (),
        disabled_plugins: Iterable[str] = (),
    ) -> None:
        values.instance(problem, "problem", Problem)
        values.instance(plan, "plan", Plan)
        if against is not None:
            values.instance(against, "against", Plan)
        registry = Registry(plugins, disabled_plugins)
        self._view = View.of(build_objective(problem, registry), registry, plan, against)

    @classmethod
    def of(
        cls, result: Result, *, plugins: Iterable[object] = (), disabled_plugins: Iterable[str] = ()
    ) -> Self:
        """With what only a result knows: the progress, the initial plan, and why there is none."""
        values.instance(result, "result", Result)
        report = cls(
            result.problem,
            result.plan or result.partial_plan or Plan([]),
            against=result.initial,
            plugins=plugins,
            disabled_plugins=disabled_plugins,
        )
        report._view = attrs.evolve(report._view, result=result, given_now=result.now)
        return report

    @property
    def violations(self) -> tuple[Violation, ...]:
        """The rules that the plan breaks."""
        return self._view.evaluation.violations

    def gantt(self) -> Figure:
        """Doors against time."""
        return gantt.gantt(self._view)

    def occupancy(self) -> Figure:
        """Doors in use against doors open."""
        return charts.occupancy(self._view)

    def resources(self) -> Figure | None:
        """Each resource's use against its capacity; None if the problem has none."""
        return charts.resources(self._view)

    def floor_plan(self) -> Figure | None:
        """The doors with the heaviest flows between them; None if no door has a position."""
        return floor.floor_plan(self._view)

    def costs(self) -> Figure:
        """The cost by term."""
        return charts.costs(self._view)

    def costliest(self) -> Figure:
        """The visits that cost most, by term."""
        return charts.costliest(self._view)

    def progress(self) -> Figure | None:
        """The best cost as the search went on; None unless the report is `of` a result."""
        return charts.progress(self._view)

    def html(self) -> str:
        """The whole page."""
        return page.render(self._view)

    def save(self, path: PathLike) -> None:
        """Write the page."""
        write_bytes(Path(path), self.html().encode())
