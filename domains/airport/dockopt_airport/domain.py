"""From an airport scenario to its problem, step by step."""

from collections.abc import Callable
from importlib.resources import files

from dockopt import Evaluation, Plan, Problem
from dockopt.tables import Scenario
from dockopt_airport import costs, summary
from dockopt_airport.distances import read_distances
from dockopt_airport.gates import read_gates
from dockopt_airport.neighbours import blockings
from dockopt_airport.settings import TABLES, Settings
from dockopt_airport.stays import stays_of
from dockopt_airport.suitability import Suitability
from dockopt_airport.timetable import read_timetable
from dockopt_airport.transfers import read_transfers


class Airport:
    """Gates for flights, from a planner's tables of flights, gates and transfers."""

    example = files(__package__) / "example"

    def load(self, scenario: Scenario) -> Problem:
        settings = scenario.declare(Settings, TABLES)
        timetable = read_timetable(scenario, settings)
        gates = read_gates(scenario, settings)
        suitability = Suitability(scenario, settings, timetable, gates)
        stays = [stay for turn in timetable.turns for stay in stays_of(turn, settings, suitability)]
        transfers = read_transfers(scenario, settings, timetable)
        distances = read_distances(scenario, settings, gates)
        neighbours = blockings(scenario, settings, gates, stays)
        scenario.raise_errors()
        costs.supply(scenario, stays, transfers, distances)
        scenario.raise_errors()
        return Problem(
            [gate.door(distances.positions.get(gate.id)) for gate in gates],
            [stay.visit for stay in stays],
            list(costs.own_costs(settings, gates, stays)),
            buffer=settings.buffer,
            blockings=neighbours,
            attributes={"move_noun": "tow"},
            visit_noun="flight",
            door_noun="gate",
        )

    def figures(
        self, problem: Problem, plan: Plan, check: Callable[[Plan], Evaluation]
    ) -> dict[str, str]:
        return summary.figures(problem, plan)
