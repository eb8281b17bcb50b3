"""What the figures share: colours, the time axis, and text that Plotly will not interpret."""

import html
from datetime import timedelta
from typing import Any

from plotly.graph_objects import Figure

from dockopt.model.problem import Problem
from dockopt.output.text import printable

Spec = dict[str, Any]

INK, MUTED, GRID = "#1c2733", "#64748b", "#e2e8f0"
# After Okabe and Ito, so that the colour-blind can tell them apart.
BLUE, AMBER, VIOLET, RED, GREEN = "#0072b2", "#e69f00", "#cc79a7", "#c43e00", "#009e73"
NAVY, GREY = "#14304f", "#94a3b8"
SERIES = BLUE, AMBER, GREEN, VIOLET, "#56b4e9", RED, "#f0e442", NAVY
FONT = "system-ui, -apple-system, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif"
TIME_MARGINS = {"l": 104, "r": 16}  # The same for all charts of time, so that they line up.

_LONGEST_LABEL = 28
_LONG_DAY_SECONDS = 30 * 3600  # Up to this, an axis needs no dates.


def plain(text: str) -> str:
    """Plotly reads tags and entities in any text, and TeX between dollar signs."""
    return html.escape(printable(text), quote=False).replace("$", "&#36;")


def label(text: str, most: int = _LONGEST_LABEL) -> str:
    return plain(text if len(text) <= most else f"{text[: most - 1]}…")


def figure(traces: list[Spec], height: int, **layout: Any) -> Figure:
    axis = {"gridcolor": GRID, "linecolor": GRID, "zeroline": False, "automargin": True}
    theme = {
        "font": {"family": FONT, "size": 12, "color": INK},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "margin": {"l": 16, "r": 16, "t": 32, "b": 32},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"},
        "hoverlabel": {
            "bgcolor": "white",
            "bordercolor": GREY,
            "font": {"color": INK},
            "align": "left",
        },
        "xaxis": axis,
        "yaxis": axis,
    }
    return Figure(traces, {"template": {"layout": theme}, "height": height, **layout})


class TimeAxis:
    """With a clock, wall time at the origin's UTC offset, so that a bar's length is real time."""

    def __init__(self, problem: Problem, span: tuple[int, int]) -> None:
        self._clock, self._timed, self._span = problem.clock, problem.timed, span

    def at(self, time: int) -> int | str:
        if self._clock is None:
            return time
        moment = self._clock.origin + timedelta(seconds=time * self._clock.unit)
        return moment.replace(tzinfo=None).isoformat(" ", "seconds")

    def length(self, time: int) -> int:
        return time if self._clock is None else time * self._clock.unit * 1000

    def spec(self) -> Spec:
        begin, end = self._span
        margin = (end - begin) // 100
        spec: Spec = {"range": [self.at(begin - margin), self.at(end + margin)], "nticks": 24}
        if self._clock is None:
            return spec | {"type": "linear", "tickformat": ",~f", "visible": self._timed}
        origin = self._clock.origin
        if any(self._clock.moment(time).utcoffset() != origin.utcoffset() for time in self._span):
            spec["title"] = {"text": f"The clocks change; this axis stays at {origin.tzname()}"}
        if (end - begin) * self._clock.unit <= _LONG_DAY_SECONDS:
            spec["tickformat"] = "%H:%M"
        return spec | {"type": "date"}
