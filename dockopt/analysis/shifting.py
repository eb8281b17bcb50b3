"""One visit's move to another door, with the engine shifting the others in time to suit."""

from typing import Self

import numpy as np

from dockopt.engine.blueprint import Blueprint
from dockopt.engine.engine import Engine
from dockopt.model.objective import Objective
from dockopt.model.schedule import Schedule

_AIMS = 32


class Shifter:
    def __init__(self, engine: Engine, schedule: Schedule) -> None:
        self._engine, self._schedule = engine, schedule

    @classmethod
    def of(cls, objective: Objective, schedule: Schedule) -> Self | None:
        """None unless the engine times the plan as it stands; its gains are not the move's."""
        engine = Engine(Blueprint(objective))
        placed = schedule.assigned
        if (
            engine.load(schedule, release=False)
            and (engine.schedule().start == schedule.start)[placed].all()
        ):
            return cls(engine, schedule)
        return None

    def best_move(self, visit: int, door: int) -> list[Schedule]:
        """The plan with the visit at its cheapest place in the door's order, if it has one."""
        engine, schedule = self._engine, self._schedule
        starts = schedule.start[schedule.door == door].tolist()
        places = [min(starts, default=0) - 1, *(start + 1 for start in starts)]
        if engine.state.holding:
            places += self._telling_starts(visit, door)
        prices = {at: self._offer(visit, door, at, keep=False) for at in places}
        priced = [(price, at) for at, price in prices.items() if price is not None]
        if not priced:
            return []
        self._offer(visit, door, min(priced)[1], keep=True)
        found = engine.schedule()
        engine.load(schedule, release=False)
        return [found]

    def _telling_starts(self, visit: int, door: int) -> list[int]:
        """Starts that it could be held for: all of them, or in a long window an even choice."""
        board = self._engine.state.board
        first, last = int(board.earliest_start[visit]), int(board.latest_start[visit])
        aims = [board.telling_start(visit, self._engine.state.proposal) for _ in range(_AIMS)]
        return [*range(first, last + 1, 1 + (last - first) // _AIMS), *aims]

    def _offer(self, visit: int, door: int, at: int, keep: bool) -> float | None:
        """Where visits can be held, `at` is also its hold."""
        edit = np.array([visit]), np.array([door]), np.array([at])
        return self._engine.offer(*edit, keep, holds=edit[2])
