"""Doors against time as a Plotly figure, for notebooks. The page draws the same marks itself."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from plotly.graph_objects import Figure

from dockopt.report import marks, style
from dockopt.report.style import Spec, TimeAxis, label, plain
from dockopt.report.view import DrawnVisit, View

_DARK_TEXT = "Starts late", "Moved", "Unassigned", "Cancelled"
_MOST_LABELS = 3_000  # A browser draws more only slowly.
_LEAST_ROW = 23  # Pixels. In less, Plotly hides the names on the bars.
_MOST_OUTLINES = 80
_BAR, _STRIP, _STRIP_OFFSET = 0.78, 0.11, 0.46  # In rows. Windows lie in a strip under the bars.
_TOP, _BOTTOM = 84, 48
_ALSO_ON_TOP = {
    "matches": "x",
    "overlaying": "x",
    "side": "top",
    "tickmode": "auto",
    "showgrid": False,
    "title": None,
}


class _Rows(NamedTuple):
    """A door has one row, or as many as its visits need if it is unlimited."""

    of_door: dict[str | None, range]
    of_stay: dict[int, int]
    total: int


def gantt(view: View) -> Figure:
    rows, axis = _rows(view), TimeAxis(view.problem, view.span)
    row_height = min(34, max(_LEAST_ROW if rows.total <= 400 else 12, 760 // max(rows.total, 1)))
    traces = [
        *_visits(view, rows, axis),
        *_windows(view, rows, axis),
        *_closures(view, rows, axis),
        *_earlier_places(view, rows, axis),
    ]
    height = max(rows.total, 1) * row_height
    return style.figure(
        [*traces, {"type": "scatter", "xaxis": "x2", "x": [], "y": [], "showlegend": False}],
        height + _TOP + _BOTTOM,
        barmode="overlay",
        hovermode="closest",
        showlegend=True,
        legend={"y": 1 + (_TOP - 30) / height},
        margin={**style.TIME_MARGINS, "t": _TOP, "b": _BOTTOM},
        uniformtext={"minsize": 9, "mode": "hide"},
        xaxis=axis.spec(),
        xaxis2=axis.spec() | _ALSO_ON_TOP,
        yaxis={
            "range": [max(rows.total, 1) - 0.4, -0.5],
            "tickvals": [lanes[0] for lanes in rows.of_door.values()],
            "ticktext": [label(door or "Unassigned", 13) for door in rows.of_door],
            "tickfont": {"size": min(12, row_height - 3)},
            "ticklabelstandoff": 4,
            "showgrid": False,
            "fixedrange": True,
            "automargin": False,
        },
        shapes=[*_stripes(rows), *_now(view, axis)],
    )


def _rows(view: View) -> _Rows:
    lanes, of_door, total = marks.lanes(view), {}, 0
    for door in sorted(lanes.of_door, key=lambda door: door is not None):  # The unassigned on top.
        of_door[door] = range(total, total + lanes.of_door[door])
        total = of_door[door].stop
    of_stay = {s.number: of_door[s.door][lanes.of_stay[s.number]] for s in view.stays}
    return _Rows(of_door, of_stay, total)


def _bars(name: str, axis: TimeAxis, spans: list[tuple[float, int, int]], **more: object) -> Spec:
    """From (row, begin, end)."""
    return {
        "type": "bar",
        "orientation": "h",
        "name": name,
        "y": [row for row, _, _ in spans],
        "base": [axis.at(begin) for _, begin, _ in spans],
        "x": [axis.length(end - begin) for _, begin, end in spans],
        "hoverinfo": "skip",
        "textposition": "none",
    } | more


def _visits(view: View, rows: _Rows, axis: TimeAxis) -> Iterator[Spec]:
    kinds = defaultdict(list)
    for stay in view.stays:
        kinds[marks.kind(view, stay)].append(stay)
    for kind, colour in marks.COLOURS.items():
        if stays := kinds[kind]:
            yield _bars(
                f"{kind} ({len(stays):,})",
                axis,
                [(rows.of_stay[stay.number], stay.start, stay.end) for stay in stays],
                width=_BAR,
                marker={
                    "color": colour,
                    "line": {"color": "white", "width": 0.5},
                    "cornerradius": 2,
                },
                customdata=[stay.number for stay in stays],
                text=[label(stay.visit.id) for stay in stays],
                textposition="inside" if len(view.stays) <= _MOST_LABELS else "none",
                textangle=0,
                insidetextanchor="middle",
                textfont={"color": style.INK if kind in _DARK_TEXT else "white", "size": 11},
                hovertext=[_hover(view, stay) for stay in stays],
                hoverinfo="text",
                unselected={"marker": {"opacity": 0.22}},
            )


def _hover(view: View, stay: DrawnVisit) -> str:
    lines = [f"{plain(name)}: {label(text, 120)}" for name, text in view.details(stay)]
    return "<br>".join([f"<b>{plain(stay.visit.id)}</b>", *lines])


def _windows(view: View, rows: _Rows, axis: TimeAxis) -> Iterator[Spec]:
    windows, waits = [], []
    for stay in view.stays:
        visit, row = stay.visit, rows.of_stay[stay.number] + _STRIP_OFFSET
        if stay.end - stay.start < visit.latest_end - visit.earliest_start and view.problem.timed:
            windows.append((row, visit.earliest_start, visit.latest_end))
        if stay.waited:
            waits.append((row, visit.earliest_start, stay.start))
    for name, spans, colour in (("Window", windows, "#c3cedb"), ("Waiting", waits, "#b36b00")):
        if spans:
            yield _bars(name, axis, spans, width=_STRIP, marker={"color": colour, "line_width": 0})


def _closures(view: View, rows: _Rows, axis: TimeAxis) -> Iterator[Spec]:
    shaded = [(row, shade) for shade in marks.closures(view) for row in rows.of_door[shade.door]]
    spans: list[tuple[float, int, int]] = [(row, s.start, s.end) for row, s in shaded]
    if spans:
        hatched = {"shape": "/", "fgcolor": style.MUTED, "size": 6, "solidity": 0.25}
        marker = {"color": "#e8ecf1", "pattern": hatched | {"fillmode": "overlay"}}
        yield _bars(
            "Closed" if view.problem.timed else "Beyond capacity",
            axis,
            spans,
            width=0.9,
            marker=marker,
            hovertext=[plain(shade.text) for _, shade in shaded],
            hoverinfo="text",
            zorder=-1,
        )


def _earlier_places(view: View, rows: _Rows, axis: TimeAxis) -> Iterator[Spec]:
    spans: list[tuple[float, int, int]] = [
        (rows.of_door[was.door][0], was.start, was.end) for was in marks.earlier_places(view)
    ]
    if spans:
        outline = {"color": "rgba(0,0,0,0)", "line": {"color": style.VIOLET, "width": 1}}
        visible = len(spans) <= _MOST_OUTLINES or "legendonly"
        yield _bars("Moved from", axis, spans, width=0.88, marker=outline, visible=visible)


def _stripes(rows: _Rows) -> Iterator[Spec]:
    for lanes in list(rows.of_door.values())[::2]:
        yield {
            "type": "rect",
            "xref": "paper",
            "x0": 0,
            "x1": 1,
            "y0": lanes.start - 0.5,
            "y1": lanes.stop - 0.5,
            "fillcolor": "rgba(100,116,139,0.07)",
            "line_width": 0,
            "layer": "below",
        }


def _now(view: View, axis: TimeAxis) -> Iterator[Spec]:
    if view.now is not None and view.span[0] <= view.now <= view.span[1]:
        place = {
            "x0": axis.at(view.now),
            "x1": axis.at(view.now),
            "y0": 0,
            "y1": 1,
            "yref": "paper",
        }
        line = {"color": style.RED, "width": 1.5, "dash": "dot"}
        yield {"type": "line", "line": line, "name": "Now", "showlegend": True, **place}
