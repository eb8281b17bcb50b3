"""The default solver."""

from attrs import frozen

from dockopt.solvers.task import Outcome, Task

DEFAULT_SECONDS = 10


@frozen
class Anneal:
    """Simulated annealing that sets its own temperatures. The default, and the best."""

    def solve(self, task: Task) -> Outcome:
        task.limit_by_default(DEFAULT_SECONDS)
        with task.paused():
            from dockopt.solvers.anneal.campaign import search
        return search(task)
