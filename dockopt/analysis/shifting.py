"""One visit's move to another door, with the engine shifting the others in time to suit."""

from typing import Self

import numpy as np

from dockopt.engine.engine import Engine
from dockopt.engine.tables import build_tables
from dockopt.model.objective import Objective
from dockopt.model.schedule import Schedule


class Shifter:
    def __init__(self, engine: Engine, schedule: Schedule) -> None:
        self._engine, self._schedule = engine, schedule

    @classmethod
    def of(cls, objective: Objective, schedule: Schedule) -> Self | None:
        """None unless the engine times the plan as it stands; its gains are not the move's."""
        engine = Engine(objective, build_tables(objective))
        placed = schedule.assigned
        if engine.load(schedule) and (engine.schedule().start == schedule.start)[placed].all():
            return cls(engine, schedule)
        return None

    def best_move(self, visit: int, door: int) -> list[Schedule]:
        """The plan with the visit at its cheapest place in the door's order, if it has one."""
        engine, schedule = self._engine, self._schedule
        starts = schedule.start[schedule.door == door].tolist()
        places = [min(starts, default=0) - 1, *(start + 1 for start in starts)]
        prices = {at: self._offer(visit, door, at, keep=False) for at in places}
        priced = [(price, at) for at, price in prices.items() if price is not None]
        if not priced:
            return []
        self._offer(visit, door, min(priced)[1], keep=True)
        found = engine.schedule()
        engine.load(schedule)
        return [found]

    def _offer(self, visit: int, door: int, at: int, keep: bool) -> float | None:
        return self._engine.offer(np.array([visit]), np.array([door]), np.array([at]), keep)
