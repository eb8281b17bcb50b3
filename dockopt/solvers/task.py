"""What a solver is given, and what it returns."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, Literal, Protocol, get_args

from attrs import field, frozen

from dockopt.model import values
from dockopt.model.counts import MoveCounts
from dockopt.model.errors import unknown
from dockopt.model.evaluation import Evaluation, evaluate_schedule
from dockopt.model.limits import MAX_TOTAL_COST
from dockopt.model.objective import Objective
from dockopt.model.problem import Problem
from dockopt.model.schedule import Schedule
from dockopt.model.settings import Search
from dockopt.solvers.budget import Budget

StopReason = Literal["time_limit", "iterations", "interrupted", "no_improvement", "finished"]


class Offers(Protocol):
    """What a solver needs of the plugin registry, which lies above it."""

    def offers(self, kind: Literal["move"]) -> list[Any]: ...

    def find(self, kind: Literal["move"], name: str) -> Any: ...

    def setup(self, offer: Any) -> Any: ...


@frozen
class Progress:
    """`fraction` of the search is done, if that is known. `cost` is None until a plan is valid.

    No plan costs less than `bound`. Both include the cost of changes.
    """

    seconds: float
    fraction: float | None
    cost: float | None
    bound: float | None = None


@frozen
class Outcome:
    """A solver's answer. The schedule may lack visits or break hard terms, but no other rule.

    `proven` claims that a complete schedule is optimal, or else that no valid plan exists.
    """

    schedule: Schedule | None
    stop_reason: StopReason = "finished"
    proven: bool = field(default=False, kw_only=True)
    bound: float | None = field(default=None, kw_only=True)
    iterations: int = field(default=0, kw_only=True)

    def __attrs_post_init__(self) -> None:
        values.settle_optional(self, "schedule", values.instance, Schedule)
        values.settle_optional(self, "bound", values.number, -MAX_TOTAL_COST, MAX_TOTAL_COST)
        if self.stop_reason not in get_args(StopReason):
            raise unknown("stop_reason", self.stop_reason, get_args(StopReason))


class Task:
    """One search. `initial` is a plan to start from, which may no longer be valid.

    docs/plugins.md lists the members that a plugin's solver can rely on.
    """

    def __init__(
        self,
        objective: Objective,
        offers: Offers,
        search: Search,
        budget: Budget,
        initial: Schedule | None = None,
        progress: Callable[[Progress], None] | None = None,
        debug: bool = False,
    ) -> None:
        self.problem: Problem = objective.problem
        self.seed: int = search.seed or 0
        self.workers: int = search.workers or 1
        self.iterations: int | None = search.iterations
        self.waiting: bool = search.waiting is not False
        self.initial = initial
        self.objective = objective
        self.offers = offers
        self.move_weights = search.moves
        self.budget = budget
        self._progress = progress
        self.debug = debug
        self.bound: float | None = None
        self.history: list[tuple[float, float]] = []
        self.move_counts: dict[str, MoveCounts] = {}

    @property
    def time_limit(self) -> float | None:
        return self.budget.time_limit

    @property
    def elapsed(self) -> float:
        """Seconds since the search began."""
        return self.budget.elapsed

    def stop_reason(self, iterations: int = 0) -> StopReason | None:
        """Why a search that has done this many iterations must stop now, if it must."""
        if self.budget.interrupted:
            return "interrupted"
        if self.iterations is not None and iterations >= self.iterations:
            return "iterations"
        return "time_limit" if self.budget.remaining <= 0 else None

    def evaluate(self, schedule: Schedule) -> Evaluation:
        """The cost and the broken rules, by the plain evaluator."""
        schedule.check(self.problem)
        return evaluate_schedule(self.objective, schedule)

    def report(self, cost: float | None, iterations: int = 0) -> None:
        """Tell the progress bar and the history the cost of the best valid plan, if any."""
        if cost is not None:
            self.record(cost)
        if self._progress is not None:
            limits = (self.elapsed, self.time_limit), (iterations, self.iterations)
            fraction = max((min(done / limit, 1) for done, limit in limits if limit), default=None)
            best = self.history[-1][1] if self.history else None
            self._progress(Progress(self.elapsed, fraction, best, self.bound))

    def limit_by_default(self, seconds: float) -> None:
        """Set a time limit, if the user gave no limit of either kind."""
        if self.time_limit is None and self.iterations is None:
            self.budget.time_limit = seconds

    def paused(self) -> AbstractContextManager[None]:
        """A block that the clock does not count, for one-time work such as compiling."""
        return self.budget.paused()

    def errand(
        self, objective: Objective, initial: Schedule | None, iterations: int | None
    ) -> "Task":
        """A search within this one, on its clock. Costs of another objective are not reported."""

        def report(now: Progress) -> None:
            self.report(now.cost if objective is self.objective else None)

        search = Search(
            iterations=iterations,
            seed=self.seed,
            workers=self.workers,
            moves=self.move_weights,
            waiting=self.waiting,
        )
        return Task(objective, self.offers, search, self.budget, initial, report, self.debug)

    def record(self, cost: float) -> None:
        """Note a valid plan's cost in the history, if it is the best so far."""
        if not self.history or cost < self.history[-1][1]:
            self.history.append((self.elapsed, cost))
