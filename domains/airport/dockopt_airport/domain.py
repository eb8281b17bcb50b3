"""From an airport scenario to its problem, step by step."""

from collections.abc import Callable
from importlib.resources import files

from dockopt import Evaluation, Plan, Problem
from dockopt.tables import COMMON_TABLES, Scenario
from dockopt_airport import costs, summary
from dockopt_airport.common_tables import with_common_tables
from dockopt_airport.distances import read_distances
from dockopt_airport.gates import read_gates
from dockopt_airport.lanes import read_lanes
from dockopt_airport.neighbours import blockings
from dockopt_airport.settings import TABLES, Settings
from dockopt_airport.stays import stays_of
from dockopt_airport.suitability import Suitability
from dockopt_airport.timetable import read_timetable
from dockopt_airport.transfers import read_transfers
from dockopt_airport.tugs import with_tugs


class Airport:
    """Gates for flights, from a planner's tables of flights, gates and transfers."""

    example = files(__package__) / "example"

    def load(self, scenario: Scenario) -> Problem:
        settings = scenario.declare(Settings, [*TABLES, "durations", *COMMON_TABLES])
        timetable = read_timetable(scenario, settings)
        gates = read_gates(scenario, settings)
        suitability = Suitability(scenario, settings, timetable, gates)
        stays = list(stays_of(timetable.turns, settings, suitability))
        transfers = read_transfers(scenario, settings, timetable)
        distances = read_distances(scenario, settings, gates)
        neighbours = blockings(scenario, settings, gates, stays)
        lanes, lane_costs = read_lanes(scenario, gates, stays)
        scenario.raise_errors()
        costs.supply(scenario, stays, transfers, distances)
        scenario.raise_errors()
        problem = Problem(
            [gate.door(distances.positions.get(gate.id)) for gate in gates],
            [stay.visit for stay in stays],
            [*costs.own_costs(settings, gates, stays), *lane_costs],
            buffer=settings.buffer,
            blockings=neighbours,
            resources=lanes,
            attributes={"move_noun": "tow"},
            visit_noun="flight",
            door_noun="gate",
        )
        problem = with_common_tables(scenario, settings, problem, stays)
        if settings.towing is not None and settings.towing.tugs is not None:
            with scenario.checking("towing.tugs"):
                problem = with_tugs(problem, settings.towing.tugs, settings.towing.minutes)
        return problem

    def figures(
        self, problem: Problem, plan: Plan, check: Callable[[Plan], Evaluation]
    ) -> dict[str, str]:
        return summary.figures(problem, plan)
