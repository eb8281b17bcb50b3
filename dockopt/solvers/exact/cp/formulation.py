"""A whole problem as a CP-SAT model, and plans into it and out of it."""

from collections.abc import Callable, Sequence

from dockopt.model.objective import Charge, Objective
from dockopt.model.rules.blockings import Blockings
from dockopt.model.rules.closures import Closures
from dockopt.model.rules.precedences import Precedences
from dockopt.model.rules.resources import Resources
from dockopt.model.schedule import NO_DOOR, Schedule
from dockopt.model.terms import Hard, Largest
from dockopt.solvers.exact.coverage import check_rules, covered_charges
from dockopt.solvers.exact.cp.costs import Costs
from dockopt.solvers.exact.cp.linear import total
from dockopt.solvers.exact.cp.parts import Parts
from dockopt.solvers.exact.cp.resources import add_resource
from dockopt.solvers.exact.cp.terms import COVERED
from dockopt.solvers.exact.cp.ties import add_blocking, add_precedence
from dockopt.solvers.exact.cp.turns import add_turns

_NAME = "the exact solver"
_MANY_CHOICES = 2_000  # Of a door for a visit.


def stated_charges(objective: Objective) -> list[Charge]:
    return covered_charges(objective, (*COVERED, Largest, Hard), _NAME)


class Formulation:
    """`model` is ready to solve. Building calls `poll` often, which may raise to give up."""

    def __init__(self, objective: Objective, poll: Callable[[], object] = lambda: None) -> None:
        charges, problem = stated_charges(objective), objective.problem
        check_rules(problem, (Closures, Blockings, Precedences, Resources), _NAME)
        self._parts = parts = Parts(problem, poll)
        self.model = parts.model
        self.is_whole_day = parts.spacing.form == "sets" and problem.allowed.sum() > _MANY_CHOICES
        add_turns(parts)
        for blocking in problem.blockings:
            add_blocking(parts, blocking)
            poll()
        for precedence in problem.precedences:
            add_precedence(parts, precedence)
            poll()
        for resource in problem.resources:
            add_resource(parts, resource)
        self.costs = Costs(parts, charges)
        self.model.minimize(self.costs.objective)

    def hint(self, schedule: Schedule) -> None:
        rows = zip(self._parts.stays, schedule.door.tolist(), schedule.start.tolist(), strict=True)
        for stay, door, start in rows:
            self.model.add_hint(stay.wait, 0 if door == NO_DOOR else start - stay.first)
            for other, chosen in stay.at.items():
                self.model.add_hint(chosen, other == door)

    def hint_all(self, solution: Sequence[int]) -> None:
        """From the values of all the model's variables."""
        self.model.proto.clear_solution_hint()
        self.model.proto.solution_hint.vars.extend(range(len(solution)))
        self.model.proto.solution_hint.values.extend(solution)

    def minimise_waiting(self, objective: int) -> None:
        """From now on, among the plans whose objective is at most this."""
        waiting = total(stay.delay for stay in self._parts.stays)
        self.model.add(self.costs.objective <= objective)
        self.model.minimize(self._parts.algebra.expression(waiting))

    def schedule(self, solution: Sequence[int]) -> Schedule:
        """From the values of all the model's variables."""
        stays = self._parts.stays
        doors = [
            next((door for door, chosen in stay.at.items() if solution[chosen.index]), NO_DOOR)
            for stay in stays
        ]
        return Schedule(doors, [stay.first + solution[stay.wait.index] for stay in stays])
