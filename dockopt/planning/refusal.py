"""Watches a search that finds no plan: looks for a proof, and says what is in the way."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import compress

import numpy as np

from dockopt.analysis.diagnosis import Reason, diagnose
from dockopt.analysis.diagnosis.fit import in_the_way
from dockopt.model.draft import Draft
from dockopt.model.errors import InputError, listed
from dockopt.model.objective import Objective
from dockopt.model.problem import Problem
from dockopt.model.rules.hard_terms import HardTerm
from dockopt.model.rules.rule import HARD
from dockopt.model.schedule import Schedule
from dockopt.solvers.budget import Budget
from dockopt.solvers.task import Progress, StopReason, Task

_PATIENCE_SECONDS = 0.5  # Most searches have a plan by then, and never pay for a diagnosis.
_PROOF_SECONDS = 0.15, 2.0  # The least and the most.
_PARTIAL_PLAN_SECONDS = 1.5
_PARTIAL_PLAN_ITERATIONS = 200  # For each visit.


class ProofSeeker:
    """A progress callback that ends the search early once no plan can exist.

    It leaves one that is not `timed`, but counts iterations, to repeat exactly.
    """

    def __init__(
        self,
        problem: Problem,
        budget: Budget,
        progress: Callable[[Progress], None] | None,
        timed: bool,
    ) -> None:
        self._problem, self._budget, self._progress, self._timed = problem, budget, progress, timed
        self._proofs: tuple[Reason, ...] | None = None
        self._stop_at = math.inf
        self._cut_short = False

    def __call__(self, now: Progress) -> None:
        limit = math.inf if self._budget.time_limit is None else self._budget.time_limit
        if now.cost is None and self._timed:
            if self._proofs is None and now.seconds >= min(_PATIENCE_SECONDS, limit / 4):
                self._stop_at = now.seconds + _PARTIAL_PLAN_SECONDS
                self._proofs = self._diagnose(self._budget.remaining / 4)
            if self._proofs and self._stop_at < limit:
                self._budget.time_limit, self._cut_short = self._stop_at, True
        if self._progress is not None:
            self._progress(now)

    def stop_reason(self, given: StopReason) -> StopReason:
        """A limit that the seeker brought forward is not the user's."""
        return "finished" if self._cut_short and given == "time_limit" else given

    def proofs(self) -> tuple[Reason, ...]:
        """For a search that has ended without a plan."""
        return self._proofs or self._diagnose(self._budget.remaining)

    def _diagnose(self, seconds: float) -> tuple[Reason, ...]:
        return diagnose(self._problem, time_limit=float(np.clip(seconds, *_PROOF_SECONDS)))


def partial_plan(task: Task) -> Schedule | None:
    """A solver that proves that there is no plan may return nothing; the default one fills in."""
    from dockopt.solvers.assistance import good_plan

    spent = task.elapsed + _PARTIAL_PLAN_SECONDS
    task.budget.time_limit = spent if task.time_limit is None else min(task.time_limit, spent)
    with suppress(InputError):  # Its moves may be switched off.
        schedule = good_plan(task, _PARTIAL_PLAN_ITERATIONS * len(task.problem.visits), 1)
        if schedule is not None and not task.evaluate(schedule).valid:
            return schedule
    return None


def left_out(objective: Objective, partial: Schedule, most: int = 20) -> Iterator[Reason]:
    """For the first few required visits without a door, who and what is in their way."""
    problem = objective.problem
    draft = Draft(problem, partial, rules=objective.rules)
    missing = np.flatnonzero(~partial.assigned & [visit.required for visit in problem.visits])
    unhindered = "the search ended before it came to it"
    if any(isinstance(rule, HardTerm) for rule in objective.rules):
        unhindered = "no visit is in its way, so a limit among the costs may be, or time ran out"
    for index in missing[:most].tolist():
        visit, (span, causes) = problem.visits[index], in_the_way(draft, index)
        doors = tuple(door.id for door in compress(problem.doors, problem.allowed[index]))
        told = listed(causes, 6) or unhindered
        message = f"{visit.id} found no {problem.door_noun} {span}: {told}"
        yield Reason("left_out", (visit.id,), doors, message)


def broken_terms(objective: Objective, schedule: Schedule) -> Iterator[Reason]:
    """The hard terms that the best plan found still breaks, in their authors' words."""
    for broken in objective.violations(schedule):
        if broken.rule == HARD:
            yield Reason(HARD, broken.visits, (), broken.message)
