"""The HTML page. The template escapes all text, and the script only ever sets text content."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from plotly.offline import get_plotlyjs

from dockopt.analysis.changes import whereabouts
from dockopt.model.errors import capped
from dockopt.model.times import clock_time
from dockopt.output.numbers import counted, distance_from_best, length_of_time, rounded, size_of
from dockopt.output.summary import resource_figures
from dockopt.report import charts, floor, scene, templates
from dockopt.report.view import View

_MOST_FAULTS = 100


class Tile(NamedTuple):
    label: str
    value: str
    note: str = ""


def render(view: View) -> str:
    problem = view.problem
    figures = {
        "occupancy": charts.occupancy(view) if problem.timed else None,
        "resources": charts.resources(view),
        "floor": floor.floor_plan(view),
        "costs": charts.costs(view),
        "costliest": charts.costliest(view),
        "progress": charts.progress(view),
    }
    drawn = {name: f.to_plotly_json() for name, f in figures.items() if f is not None and f.data}
    facts = [scene.facts(view, stay.number) for stay in view.stays]
    return templates.filled(
        "dockopt.report",
        "page.html",
        view=view,
        problem=problem,
        headline=headline(view),
        subtitle=subtitle(view),
        notes=notes(view),
        tiles=list(tiles(view)),
        faults=map(view.brief, capped(view.evaluation.violations, _MOST_FAULTS)),
        reasons=capped(view.result.reasons if view.result else (), _MOST_FAULTS),
        charts=list(drawn),
        data={"figures": drawn, "scene": scene.scene(view), "facts": facts},
        counted=counted,
        whereabouts=partial(whereabouts, problem),
        plotly=get_plotlyjs(),
    )


def subtitle(view: View) -> str:
    problem, size = view.problem, size_of(view.problem)
    return (
        f"{problem.clock.origin.date()} · {size}"
        if scene.is_dated(problem) and problem.clock
        else size
    )


def notes(view: View) -> list[tuple[str, str]]:
    """The summary's lines on resources, and the domain's own."""
    return [*resource_figures(view.problem, view.plan).items(), *view.figures.items()]


def headline(view: View) -> str:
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


def tiles(view: View) -> Iterator[Tile]:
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
    yield Tile("Unassigned", f"{len(view.unassigned):,}")
    time, peak = max(charts.doors_in_use(view), key=lambda step: step[1])
    doors = sum(not door.unlimited for door in problem.doors)
    if problem.timed:
        when = f"at {clock_time(problem, time)}"
        yield Tile(f"Most {problem.door_noun}s in use", f"{peak:,} of {doors:,}", when)
    else:
        yield Tile(f"{problem.door_noun.capitalize()}s in use", f"{peak:,} of {doors:,}")
