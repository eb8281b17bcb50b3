"""Occupancy, resources, costs and the search's progress."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import accumulate, cycle

import numpy as np
from plotly.graph_objects import Figure

from dockopt.model.door import Door
from dockopt.model.rules.resources import Uses
from dockopt.output.numbers import rounded
from dockopt.output.summary import told_costs
from dockopt.report import style
from dockopt.report.style import Spec, TimeAxis, label, plain
from dockopt.report.view import View

_COSTLIEST = 15
_RESOURCES_SHOWN = 4
_COST_HEIGHT = 380

_Steps = list[tuple[int, int]]  # From each time on, a count.


def steps(spans: Iterable[tuple[int, int]], within: tuple[int, int]) -> _Steps:
    """How many of the spans cover each moment."""
    change = Counter(dict.fromkeys(within, 0))
    for begin, end in spans:
        change[min(max(begin, within[0]), within[1])] += 1
        change[min(max(end, within[0]), within[1])] -= 1
    times = sorted(change)
    counts = list(accumulate(change[time] for time in times[:-1]))
    return list(zip(times, [*counts, counts[-1]], strict=True))


def doors_in_use(view: View) -> _Steps:
    limited = {door.id for door in view.problem.doors if not door.unlimited}
    return steps(((s.start, s.end) for s in view.stays if s.door in limited), view.span)


def occupancy(view: View) -> Figure:
    problem, stays, span = view.problem, view.stays, view.span
    axis, nouns = TimeAxis(problem, span), plain(f"{problem.door_noun.capitalize()}s")
    limited = [door for door in problem.doors if not door.unlimited]
    unlimited = {door.id for door in problem.doors if door.unlimited}
    closed = steps((closure for door in limited for closure in _merged(door)), span)

    line = partial(_step_line, axis)
    others = {
        ("Waiting", style.AMBER): [(s.visit.earliest_start, s.start) for s in stays if s.waited],
        ("In overflow", style.VIOLET): [(s.start, s.end) for s in stays if s.door in unlimited],
        ("Unassigned", style.RED): [(s.start, s.end) for s in view.unassigned],
    }
    shaded = {"fill": "tozeroy", "fillcolor": "rgba(0,114,178,0.16)"}
    traces = [
        line(f"{nouns} in use", doors_in_use(view), style.BLUE) | shaded,
        line(f"{nouns} open", [(t, len(limited) - shut) for t, shut in closed], style.INK, "dash"),
        *(
            line(name, steps(spans, span), colour)
            for (name, colour), spans in others.items()
            if spans
        ),
    ]
    return _over_time(traces, axis, tick=1 if len(limited) < 6 else None)


def resources(view: View) -> Figure | None:
    """Beyond the first few, a resource is drawn once it is clicked in the legend."""
    problem, (begin, end) = view.problem, view.span
    if not problem.resources:
        return None
    axis, traces = TimeAxis(problem, view.span), []
    for number, (resource, colour) in enumerate(zip(problem.resources, cycle(style.SERIES))):
        uses = Uses(problem, resource)
        times, *levels = uses.levels(view.schedule, view.schedule.ends(problem), (begin, end))
        shown = {"legendgroup": str(number), "visible": number < _RESOURCES_SHOWN or "legendonly"}
        for what, dash, level in zip(
            ("in use", "capacity"), ("solid", "dash"), levels, strict=True
        ):
            points = list(
                zip(times.tolist(), [*level.tolist(), *level[-1:].tolist()], strict=False)
            )
            name = f"{label(resource.id)}: {what}"
            traces.append(_step_line(axis, name, points, colour, dash) | shown)
    return _over_time(traces, axis)


def costs(view: View) -> Figure:
    plans = {"This plan": (view.evaluation.breakdown, list(_colours(view).values()))}
    if view.earlier is not None:
        now, before = view.evaluation.breakdown, view.earlier.breakdown
        plans = {
            "This plan": (now, [style.BLUE] * len(now)),
            "Earlier": (before, [style.GREY] * len(now)),
        }
    names = list(told_costs(view.problem, view.evaluation.breakdown))
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": title,
            "y": list(range(len(names))),
            "x": [breakdown[name] for name in names],
            "text": [rounded(breakdown[name]) for name in names],
            "textposition": "outside",
            "cliponaxis": False,
            "hovertext": [f"{plain(name)}: {rounded(breakdown[name])}" for name in names],
            "hoverinfo": "text",
            "marker": {"color": colours},
        }
        for title, (breakdown, colours) in plans.items()
    ]
    height = min(_COST_HEIGHT, 100 + 44 * len(names) * len(plans))
    layout = {
        "bargap": 0.35,
        "dragmode": False,
        "margin": {"r": 96},
        "xaxis": {"rangemode": "tozero"},
    }
    return style.figure(traces, height, yaxis=_named(names), **layout)


def costliest(view: View) -> Figure:
    total = np.sum(list(view.shares.values()), axis=0)
    top = [v for v in np.argsort(-total, kind="stable")[:_COSTLIEST].tolist() if total[v] > 0]
    names = [view.problem.visits[visit].id for visit in top]
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": label(term),
            "y": list(range(len(top))),
            "x": shares.tolist(),
            "customdata": top,
            "hovertext": [
                f"<b>{plain(name)}</b><br>{plain(term)}: {rounded(share)}"
                for name, share in zip(names, shares.tolist(), strict=True)
            ],
            "hoverinfo": "text",
            "marker": {"color": colour},
        }
        for term, colour in _colours(view).items()
        if (shares := view.shares[term][top]).any()
    ]
    layout = {"barmode": "relative", "showlegend": True, "dragmode": False}
    return style.figure(
        traces, min(_COST_HEIGHT, 110 + 30 * len(top)), yaxis=_named(names), **layout
    )


def progress(view: View) -> Figure | None:
    result = view.result
    if result is None or not result.history:
        return None
    seconds, best = zip(*result.history, (result.seconds, result.history[-1][1]), strict=True)
    trace = {
        "type": "scatter",
        "mode": "lines+markers",
        "x": seconds,
        "y": best,
        "line": {"shape": "hv", "color": style.BLUE},
        "marker": {"size": 4},
        "hovertemplate": "%{y:,.2~f} after %{x:.2f} s<extra></extra>",
    }
    title = (
        "Best cost, with changes" if result.change_cost or result.start_change_cost else "Best cost"
    )
    return style.figure(
        [trace],
        260,
        xaxis={"title": {"text": "Seconds"}, "rangemode": "tozero"},
        yaxis={"title": {"text": title, "standoff": 12}},
    )


def _over_time(traces: list[Spec], axis: TimeAxis, tick: int | None = None) -> Figure:
    return style.figure(
        traces,
        260,
        hovermode="x unified",
        margin=style.TIME_MARGINS,
        xaxis=axis.spec(),
        yaxis={"rangemode": "tozero", "fixedrange": True, "dtick": tick},
    )


def _step_line(
    axis: TimeAxis, name: str, levels: Sequence[tuple[int, float]], colour: str, dash: str = "solid"
) -> Spec:
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": [axis.at(time) for time, _ in levels],
        "y": [level for _, level in levels],
        "line": {"shape": "hv", "color": colour, "width": 1.5, "dash": dash},
    }


def _colours(view: View) -> dict[str, str]:
    """The same for a term in both charts. The largest term gets the first."""
    breakdown = told_costs(view.problem, view.evaluation.breakdown)
    by_size = dict(zip(sorted(breakdown, key=lambda name: -breakdown[name]), cycle(style.SERIES)))
    return {name: by_size[name] for name in breakdown}


def _named(names: list[str]) -> Spec:
    """Rows by number, since Plotly would read some names as numbers or dates."""
    return {
        "tickvals": list(range(len(names))),
        "ticktext": [label(name) for name in names],
        "ticklabelstandoff": 6,
        "autorange": "reversed",
        "showgrid": False,
    }


def _merged(door: Door) -> list[tuple[int, int]]:
    """A door that is closed twice over is still one door."""
    merged: list[tuple[int, int]] = []
    for closes, reopens in sorted(door.closures):
        if merged and closes <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(merged[-1][1], reopens)
        else:
            merged.append((closes, reopens))
    return merged
