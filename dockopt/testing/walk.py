"""An engine that is driven by hand, and held against the plain evaluator after every edit."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
from numba.extending import is_jitted

from dockopt.engine.blueprint import Blueprint
from dockopt.engine.debugging import nonsense, verify
from dockopt.engine.engine import Engine
from dockopt.engine.move import ChosenMove
from dockopt.model.errors import InputError, PluginError
from dockopt.model.objective import Objective


class Walk:
    def __init__(self, objective: Objective, seed: int, moves: Sequence[ChosenMove] = ()) -> None:
        if not (objective.problem.visits and objective.problem.doors):
            raise InputError("the problem has no plans to try; give it visits and doors")
        self.engine = Engine(Blueprint(objective), moves, seed)
        self._board, self._proposal = self.engine.state.board, self.engine.state.proposal
        self.engine.place(np.arange(self._board.visit_count))
        self._rota = cycle(range(self._board.visit_count))
        verify(self.engine)

    def wander(self) -> None:
        """Send a visit or two to any door at any time, whatever that costs."""
        board, proposal = self._board, self._proposal
        proposal.clear()
        for _ in range(1 + proposal.draw(2)):
            visit = proposal.draw(board.visit_count)
            door = board.no_door if proposal.chance(0.05) else board.random_door(visit, proposal)
            first, last = int(board.earliest_start[visit]), int(board.latest_start[visit])
            at = first + proposal.draw(max(last - first, 0) + 1)
            proposal.send(visit, door, at)
            proposal.hold(at if proposal.chance(0.5) else first)
        self.take_proposal()

    def ask(self, move: ChosenMove) -> bool:
        """Whether the move proposes anything, with the focus on the next visit."""
        proposal, propose = self._proposal, move.propose
        proposal.clear()
        proposal._focus, random = next(self._rota), proposal._random
        if is_jitted(propose):
            try:
                propose(self._board, proposal, *move.data)
            except Exception:
                proposal._random = random
                move.run_in_python(self._board, proposal)
        else:
            move.run_in_python(self._board, proposal)
        if fault := nonsense(self.engine):
            raise PluginError(f"{move.author} {fault}")
        return self._proposal._count > 0

    def take_proposal(self) -> float | None:
        """The change that the proposal makes, or None if the engine refuses it."""
        proposal, sent = self._proposal, slice(self._proposal._count)
        edits = proposal._visit[sent].copy(), proposal._door[sent].copy(), proposal._at[sent].copy()
        change = self.engine.offer(
            *edits, keep=True, holds=proposal._until[: proposal._held].copy()
        )
        verify(self.engine)
        return change
