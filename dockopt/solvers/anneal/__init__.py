"""The default solver."""

from collections.abc import Sequence

from attrs import frozen

from dockopt.model.objective import Charge, Objective
from dockopt.model.terms import Custom
from dockopt.solvers.task import Outcome, Task

DEFAULT_SECONDS = 10
_COMPILED_SHARE = 0.75


@frozen
class Anneal:
    """Simulated annealing that sets its own temperatures. The default, and the best."""

    def solve(self, task: Task) -> Outcome:
        task.limit_by_default(DEFAULT_SECONDS)
        with task.paused():
            from dockopt.solvers.anneal.campaign import search
        custom = [c for c in task.objective.charges if isinstance(c.term, Custom) and c.weight]
        if custom:
            _solve_without(task, custom)
        return search(task)


def _solve_without(task: Task, custom: Sequence[Charge]) -> None:
    """Python is so slow that the search first does without it, and then starts from that plan."""
    compiled = Objective(task.problem, [c for c in task.objective.charges if c not in custom])
    with task.budget.portion(_COMPILED_SHARE):
        found = Anneal().solve(task.errand(compiled, task.initial, task.iterations)).schedule
    known = [plan for plan in (found, task.initial) if plan is not None]
    ranks = [(len(found.violations), found.cost) for found in map(task.evaluate, known)]
    task.initial = known[ranks.index(min(ranks))] if known else None
