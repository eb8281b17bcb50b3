"""What a domain has made of a scenario so far, for dockopt to finish."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from pathlib import Path
from typing import Any

from dockopt.model import values
from dockopt.model.clock import Clock
from dockopt.model.errors import InputError, shown, within
from dockopt.registry.options import structure
from dockopt.scenario.sheets.reader import Reader
from dockopt.scenario.sheets.source import SHARED_KEYS, Source, texts_in
from dockopt.scenario.times.stamps import Stamps
from dockopt.scenario.times.timeline import Timeline


class ScenarioState:
    """`supplies` holds options by cost model, and under None those for any model.

    The settings in `for_problem` become fields of the problem, unless the domain declares them.
    `notes` are the domain's lines for `dockopt inspect`. `Reader` explains `bad`.
    """

    def __init__(
        self,
        settings: Mapping[str, Any],
        folder: Path,
        for_problem: Iterable[str] = (),
        bad: dict[str, dict[int, str]] | None = None,
    ) -> None:
        shared = {key: settings[key] for key in SHARED_KEYS if key in settings}
        structure(Source, {"file": "", **shared})
        self.reader = Reader(folder, _timeline(settings), shared, bad={} if bad is None else bad)
        self.reader.mentioned.update(texts_in([settings.get("rules"), settings.get("costs")]))
        entries = values.items(settings.get("costs", ()), "costs (write each as [[costs]])")
        self.costs = [values.mapping(entry, "each of costs") for entry in entries]
        self.supplies: dict[str | None, dict[str, Any]] = {}
        self.notes: list[tuple[str, str]] = []
        self.rules_unread = bool(settings.get("rules"))
        self.for_problem = set(for_problem)


def _timeline(settings: Mapping[str, Any]) -> Timeline:
    timeline = Timeline(
        Clock(datetime(2000, 1, 15, 12), timezone=settings.get("timezone")).timezone
    )
    timeline.date_order = settings.get("date_order")
    stamps = Stamps((), settings.get("date_order"), None)
    if "date" in settings:
        with within("date"):
            timeline.day = stamps.read(settings["date"]).day
            if timeline.day is None:
                raise InputError(f"write it like 2026-03-14, not {shown(settings['date'])}")
    if "day_starts" in settings:
        with within("day_starts"):
            timeline.day_starts = stamps.read(settings["day_starts"]).clock
    return timeline
