"""A third party's domain, cost and move, from public names alone. The tests install this file."""

import attrs
import numpy as np

import dockopt
from dockopt.moves import Move
from dockopt.plugin import Placement, hookimpl
from dockopt.tables import Column


@attrs.frozen
class Settings:
    buffer: int = 0


class Harbour:
    def load(self, scenario):
        settings = scenario.declare(Settings, ["ships", "berths"])
        times = [Column("arrival", "time"), Column("departure", "time", after="arrival")]
        ships = scenario.table("ships", [Column("ship", "id"), *times])
        berths = scenario.table("berths", [Column("berth", "id")])
        scenario.raise_errors()
        doors = [dockopt.Door(row["berth"], attributes=row.attributes) for row in berths]
        return dockopt.Problem(doors, [visit_of(row) for row in ships], buffer=settings.buffer)

    def figures(self, problem, plan, check):
        return {"Berths in use": len({row.door for row in plan.assignments})}


def visit_of(row):
    start, end = row["arrival"], row["departure"]
    return dockopt.Visit(row["ship"], start, end, end - start, attributes=row.attributes)


@attrs.frozen
class Tariff:
    berth: str
    per_ton: float


@attrs.frozen
class Dues:
    tariffs: list[Tariff]

    def terms(self, problem):
        rates = np.zeros(len(problem.doors))
        for tariff in self.tariffs:
            rates[problem.door_index(tariff.berth)] = tariff.per_ton
        yield Placement(np.outer([visit.attributes["tons"] for visit in problem.visits], rates))


def shift(board, proposal):
    visit = proposal.draw(board.visit_count)
    proposal.send(visit, board.random_door(visit, proposal))


@hookimpl
def dockopt_domains():
    return {"harbour": Harbour()}


@hookimpl
def dockopt_cost_models():
    return {"dues": Dues}


@hookimpl
def dockopt_moves():
    return {"shift": Move(shift)}
