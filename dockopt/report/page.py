"""The HTML page. The template escapes all text, and the script only ever sets text content."""

from collections.abc import Iterator
from functools import partial
from importlib.resources import files
from typing import Any, NamedTuple

import jinja2
from plotly.offline import get_plotlyjs

from dockopt.analysis.changes import whereabouts
from dockopt.model.errors import capped
from dockopt.model.times import clock_time
from dockopt.output.numbers import counted, distance_from_best, length_of_time, rounded, size_of
from dockopt.output.summary import resource_figures
from dockopt.output.text import printable
from dockopt.report import charts, floor, gantt
from dockopt.report.style import TimeAxis
from dockopt.report.view import DrawnVisit, View
from dockopt.scenario.times.timeline import NO_DATE

_ASSETS = files("dockopt.report") / "assets"
_MOST_FAULTS = 100


class Tile(NamedTuple):
    label: str
    value: str
    note: str = ""


def render(view: View) -> str:
    problem, axis = view.problem, TimeAxis(view.problem, view.span)
    figures = {
        "gantt": gantt.gantt(view),
        "occupancy": charts.occupancy(view) if problem.timed else None,
        "resources": charts.resources(view),
        "floor": floor.floor_plan(view),
        "costs": charts.costs(view),
        "costliest": charts.costliest(view),
        "progress": charts.progress(view),
    }
    drawn = {name: f.to_plotly_json() for name, f in figures.items() if f is not None and f.data}
    environment = jinja2.Environment(
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    return environment.from_string(_asset("page.html")).render(
        view=view,
        problem=problem,
        headline=_headline(view),
        day=_day(view),
        notes=[*resource_figures(problem, view.plan).items(), *view.figures.items()],
        tiles=list(_tiles(view)),
        faults=capped(view.evaluation.violations, _MOST_FAULTS),
        reasons=capped(view.result.reasons if view.result else (), _MOST_FAULTS),
        charts=list(drawn),
        data={"figures": drawn, "visits": [_searchable(view, axis, stay) for stay in view.stays]},
        counted=counted,
        size_of=size_of,
        whereabouts=partial(whereabouts, problem),
        style=_asset("page.css"),
        script=_asset("page.js"),
        plotly=get_plotlyjs(),
    )


def _asset(name: str) -> str:
    return (_ASSETS / name).read_text(encoding="utf-8")


def _day(view: View) -> str:
    """Tables whose times have no date get a made-up one, which is not worth showing."""
    clock = view.problem.clock
    return "" if clock is None or clock.origin.date() == NO_DATE else str(clock.origin.date())


def _headline(view: View) -> str:
    status, broken = view.result and view.result.status, view.evaluation.violations
    if status == "infeasible":
        return "Partial plan: no valid plan exists"
    if status == "unknown":
        return "Partial plan: no valid plan was found in time, though one may exist"
    if broken and all(fault.rule == "unassigned" for fault in broken):
        return "Partial plan: not valid as it stands"
    if broken:
        return f"Breaks {counted(len(broken), 'rule')}"
    return "Optimal plan" if status == "optimal" else "Valid plan"


def _tiles(view: View) -> Iterator[Tile]:
    problem, stays, cost = view.problem, view.stays, view.evaluation.cost
    yield Tile("Cost", rounded(cost))
    # A bound from a plan's file is for the input as it was, which another cost shows to be gone.
    if view.plan.bound is not None and view.evaluation.valid and view.plan.cost == cost:
        yield Tile(
            "No plan costs less than", rounded(view.plan.bound), distance_from_best(view.plan.gap)
        )
    if view.earlier is not None and view.changes is not None:
        saved = view.earlier.cost - cost
        share = f"{abs(saved / view.earlier.cost):.1%} of " if view.earlier.cost else "against "
        note = f"{share}{rounded(view.earlier.cost)} before"
        if view.evaluation.valid:  # What a broken plan saves is no saving.
            yield Tile("Saved" if saved >= 0 else "Costs more", rounded(abs(saved)), note)
        yield Tile(f"Changed {problem.door_noun}", f"{len(view.changes.moved):,}")
    if problem.timed:
        waits = [stay.waited for stay in stays if stay.waited]
        in_all = f"{length_of_time(problem, sum(waits))} in all" if waits else ""
        yield Tile("Delayed", f"{len(waits):,}", in_all)
    yield Tile("Unassigned", f"{sum(stay.door is None for stay in stays):,}")
    time, peak = max(charts.doors_in_use(view), key=lambda step: step[1])
    doors = sum(not door.unlimited for door in problem.doors)
    if problem.timed:
        when = f"at {clock_time(problem, time)}"
        yield Tile(f"Most {problem.door_noun}s in use", f"{peak:,} of {doors:,}", when)
    else:
        yield Tile(f"{problem.door_noun.capitalize()}s in use", f"{peak:,} of {doors:,}")


def _searchable(view: View, axis: TimeAxis, stay: DrawnVisit) -> dict[str, Any]:
    """`range` is what the chart zooms to: the stay, with some of the day around it."""
    begin, end = view.span
    around = max(stay.end - stay.start, (end - begin) // 8)
    return {
        "id": stay.visit.id,
        "range": [axis.at(max(stay.start - around, begin)), axis.at(min(stay.end + around, end))],
        "details": list(view.details(stay)),
        "columns": list(view.columns(stay)),
    }
