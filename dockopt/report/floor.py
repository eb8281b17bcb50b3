"""The doors where they stand, and the heaviest flows between them."""

from collections.abc import Iterator
from itertools import cycle

import numpy as np
from plotly.graph_objects import Figure

from dockopt.analysis.traffic import traffic
from dockopt.model.arrays import Floats
from dockopt.output.numbers import counted, rounded
from dockopt.report import style
from dockopt.report.style import Spec, label, plain
from dockopt.report.view import View

_FLOWS = 25  # For each cost.
_MOST_NAMED = 120
_BEND = 0.12  # Lines along a pier would hide each other if they were straight.


def floor_plan(view: View) -> Figure | None:
    doors = view.problem.doors
    drawn = [index for index, door in enumerate(doors) if door.position is not None]
    if not drawn:
        return None
    places = np.array([door.position or (np.nan, np.nan) for door in doors])
    traces: list[Spec] = []
    for (name, amounts), colour in zip(_amounts(view).items(), cycle(style.SERIES[1:])):
        traces += _flows(view, places, name, amounts, colour, visible=not traces)
    width, depth = np.ptp(places[drawn], axis=0)
    return style.figure(
        [*traces, _doors(view, places, drawn)],
        int(np.clip(160 + 1000 * depth / (width or 1), 340, 640)),
        hovermode="closest",
        showlegend=bool(traces),
        xaxis={"visible": False},
        yaxis={"visible": False, "scaleanchor": "x"},
    )


def _amounts(view: View) -> dict[str, Floats]:
    """By cost, doors by doors: what travels between each two, both ways together."""
    count, door = len(view.problem.doors), view.schedule.door
    found: dict[str, Floats] = {}
    for name, source, target, amount in traffic(view.objective, view.schedule):
        ends = np.minimum(door[source], door[target]), np.maximum(door[source], door[target])
        np.add.at(found.setdefault(name, np.zeros((count, count))), ends, amount)
    return found


def _flows(
    view: View, places: Floats, name: str, amounts: Floats, colour: str, visible: bool
) -> Iterator[Spec]:
    known = ~np.isnan(places[:, 0])
    amounts = np.triu(amounts, 1) * np.outer(known, known)
    heaviest = np.argsort(-amounts, axis=None, kind="stable")[: min(_FLOWS, (amounts > 0).sum())]
    for rank, cell in enumerate(heaviest.tolist()):
        one, other = divmod(cell, len(places))
        ends = " and ".join(view.problem.doors[door].id for door in (one, other))
        x, y = _arc(places[one], places[other]).T.round(3).tolist()
        yield {
            "type": "scatter",
            "mode": "lines",
            "x": x,
            "y": y,
            "name": label(name),
            "legendgroup": plain(name),
            "showlegend": rank == 0,
            "visible": visible or "legendonly",
            "opacity": 0.6,
            "line": {"color": colour, "width": 1 + 7 * float(amounts[one, other] / amounts.max())},
            "hovertext": plain(f"{name}: {rounded(float(amounts[one, other]))} between {ends}"),
            "hoverinfo": "text",
        }


def _arc(one: Floats, other: Floats) -> Floats:
    along = np.linspace(0, 1, 17)[:, None]
    sideways = (other - one)[::-1] * (-1, 1)
    return np.asarray(one + along * (other - one) + 4 * _BEND * along * (1 - along) * sideways)


def _doors(view: View, places: Floats, drawn: list[int]) -> Spec:
    problem, schedule = view.problem, view.schedule
    served = np.bincount(schedule.door[schedule.assigned], minlength=len(places))[drawn]
    names, (x, y) = [problem.doors[door].id for door in drawn], places[drawn].T
    return {
        "type": "scatter",
        "mode": "markers+text" if len(drawn) <= _MOST_NAMED else "markers",
        "x": x.tolist(),
        "y": y.tolist(),
        "text": [label(name, 10) for name in names],
        "textposition": np.where(y < y.mean(), "bottom center", "top center").tolist(),
        "textfont": {"size": 10},
        "cliponaxis": False,
        "marker": {
            "size": (7 + 9 * np.sqrt(served / max(served.max(), 1))).round(1).tolist(),
            "color": np.where(served > 0, style.NAVY, style.GREY).tolist(),
            "line": {"color": "white", "width": 1},
            "opacity": 1,
        },
        "hovertext": [
            plain(f"{name}: {counted(count, problem.visit_noun)}")
            for name, count in zip(names, served.tolist(), strict=True)
        ],
        "hoverinfo": "text",
        "showlegend": False,
    }
