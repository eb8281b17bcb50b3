"""Two real days, read by their scenarios and then priced as their reference costs are."""

import os
from collections import Counter, defaultdict
from datetime import date, timedelta
from pathlib import Path
from unittest.mock import patch

from attrs import evolve
from python_calamine import CalamineWorkbook

import dockopt
from dockopt import Cost, Problem
from dockopt.output.notices import held_warnings

SCENARIOS = Path(__file__).parents[1] / "scenarios"
DAY = 1_440

PUDONG_FIRST_DAY = date(2018, 1, 19)
PUDONG_REMOTE_COST = 1_000_000
# The contest's minutes for formalities and trains, by the arrival's type and the departure's
# (domestic or international), and then by their halls (terminal or satellite).
PUDONG_FORMALITIES = {
    "DD": {"TT": 15, "TS": 28, "ST": 28, "SS": 15},
    "DI": {"TT": 35, "TS": 48, "ST": 48, "SS": 35},
    "ID": {"TT": 35, "TS": 48, "ST": 48, "SS": 61},
    "II": {"TT": 20, "TS": 38, "ST": 38, "SS": 20},
}


def dfw(folder: Path, transfers: bool = True) -> Problem:
    """Arrivals after midnight go to the start of the day, as in the table's own minutes."""
    problem = _scenario("dfw", folder)
    visits = [
        evolve(v, earliest_start=v.earliest_start - DAY, latest_end=v.latest_end - DAY)
        if v.earliest_start >= DAY
        else v
        for v in problem.visits
    ]
    dropped = () if transfers else ("transfers", "distances")
    options = {key: value for key, value in problem.costs[0].options.items() if key not in dropped}
    return evolve(problem, visits=visits, costs=[Cost("passengers", **options)])


def pudong(workbook: Path) -> Problem:
    """As many turns as possible at gates, and then the fewest minutes for transfer passengers."""
    problem, book = _scenario("pudong", workbook.parent), CalamineWorkbook.from_path(workbook)
    tickets, gates = (book.get_sheet_by_name(name).to_python()[1:] for name in ("Tickets", "Gates"))
    places = [(hall, zone) for _, hall, zone, *_ in gates]
    costs = [
        Cost(
            "flow",
            name=f"transfers {types}",
            flows=[[*pair, count] for pair, count in passengers.items()],
            distances=[[transfer_minutes(types, a, b) for b in places] for a in places],
        )
        for types, passengers in _transfers(problem, tickets).items()
    ]
    visits = [evolve(visit, unassigned_cost=PUDONG_REMOTE_COST) for visit in problem.visits]
    return evolve(problem, visits=visits, costs=costs)


def transfer_minutes(types: str, one: tuple[str, str], other: tuple[str, str]) -> int:
    """Between two (hall, zone) at Pudong. A walk to another zone leads through the centres."""
    (hall, zone), (other_hall, other_zone) = one, other
    legs = (zone != "Center") + (hall != other_hall) + (other_zone != "Center")
    return PUDONG_FORMALITIES[types][hall + other_hall] + 10 + (0 if one == other else 5 * legs)


def _transfers(problem: Problem, tickets: list[list]) -> dict[str, Counter[tuple[str, str]]]:
    def day(time: int) -> date:
        return PUDONG_FIRST_DAY + timedelta(days=time // DAY)

    visits = problem.visits
    arriving = {(v.attributes["arrival_flight"], day(v.earliest_start)): v for v in visits}
    departing = {(v.attributes["departure_flight"], day(v.latest_end)): v for v in visits}
    found: dict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
    for _, count, inbound, arrives, outbound, departs in tickets:
        source, target = arriving.get((inbound, arrives)), departing.get((outbound, departs))
        if source and target:
            types = source.attributes["arrival_type"] + target.attributes["departure_type"]
            found[types][source.id, target.id] += count
    return found


def _scenario(name: str, folder: Path) -> Problem:
    """Its warnings are of known flaws in the tables, and of costs that are added here."""
    with patch.dict(os.environ, DOCKOPT_DATA=str(folder.absolute().parent)), held_warnings():
        return dockopt.load_problem(SCENARIOS / f"{name}.toml")
