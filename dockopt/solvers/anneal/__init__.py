"""The default solver."""

from attrs import frozen

from dockopt.solvers.task import Outcome, Task

DEFAULT_SECONDS = 10


@frozen
class Anneal:
    """Simulated annealing that sets its own temperatures. The default, and the best."""

    def solve(self, task: Task) -> Outcome:
        if task.time_limit is None and task.iterations is None:
            task._budget.time_limit = DEFAULT_SECONDS
        with task._budget.paused():
            from dockopt.solvers.anneal.campaign import search
        return search(task)
