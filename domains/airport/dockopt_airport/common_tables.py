"""The tables whose rows select flights and gates, with the airport's columns to select by."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from attrs import evolve

from dockopt import InputError, Problem, Visit
from dockopt.tables import Scenario
from dockopt_airport import sizes
from dockopt_airport.durations import with_durations
from dockopt_airport.settings import TABLES, Settings
from dockopt_airport.stays import FlightVisit


def with_common_tables(
    scenario: Scenario, settings: Settings, problem: Problem, stays: Sequence[FlightVisit]
) -> Problem:
    if not set(scenario.settings["tables"]).difference(TABLES):
        return problem
    # Tugs with no row in `uses` are only for tows, and not one for each flight's stay.
    tugs = settings.towing.tugs if settings.towing else None
    visits = [_selectable(stay, {tugs: 0} if isinstance(tugs, str) else {}) for stay in stays]
    selector = scenario.selector(visits, problem.doors, ("flight", "gate"))
    if scenario.has("durations"):
        problem = with_durations(problem, selector.durations())
    return scenario.with_common_tables(problem, selector)


def _selectable(stay: FlightVisit, more: dict[str, Any]) -> Visit:
    """With its times, and with its code letter as its size, however that was written."""
    own, turn = stay.visit.attributes, stay.turn
    known = {"arrival": turn.arrival and turn.start, "departure": turn.departure and turn.end}
    letter = {}
    with suppress(InputError):  # Sizes of the user's own, such as "wide", stay as they are.
        written = next(filter(None, map(own.get, ("wingspan", "size", "aircraft"))), "")
        span = sizes.wingspan(written) if isinstance(written, str) else written
        letter = {"size": sizes.letter(span), "wingspan": span}
    return evolve(stay.visit, attributes={"part": None, **more, **known, **own, **letter})
