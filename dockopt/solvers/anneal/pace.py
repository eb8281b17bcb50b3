"""Whether effort is counted in proposals or read off the clock, and how much of it is left."""

from dockopt.solvers.anneal.team import Team
from dockopt.solvers.task import Task

_REACH = 20  # How far the survey's pace may understate the search's.
_POLISH_SHARE = 0.005


class Pace:
    """With a limit on iterations that is within reach, the clock steers nothing."""

    def __init__(self, task: Task, team: Team, survey_rate: float) -> None:
        self._task, self._team = task, team
        reach = _REACH * survey_rate * task.budget.remaining
        counted = task.iterations is not None and task.iterations < reach
        self._rate = None if counted else self._measure()

    @property
    def left(self) -> float:
        """The proposals that each worker can still make."""
        if self._rate is None:
            return (self._task.iterations or 0) - self._team.effort
        return self._rate * self._task.budget.remaining

    def trial(self, share: float, ample: int) -> float:
        """The effort of a contest that takes at most this share of what is left."""
        if share * self.left < ample:
            self._use_clock()
        return max(min(share * self.left, ample), 1)

    def next_contest(self, ample: int) -> tuple[float, bool]:
        """Its effort, and whether it is the last. Only the last has to end on time."""
        if self.left > (1.5 if self._rate is None else 3) * ample:
            return ample, False
        self._use_clock()
        return max((1 - _POLISH_SHARE) * self.left, 1), True

    def _use_clock(self) -> None:
        for worker in self._team.workers:
            worker.rate = self._rate

    def _measure(self) -> float:
        """The survey's own pace is too low, since hot runs commit more than a search does."""
        worker, since = self._team.workers[0], self._task.elapsed
        before = worker.heat.proposals
        worker.spend(20_000, since + 0.01)
        return (worker.heat.proposals - before + 1) / (self._task.elapsed - since + 1e-6)
