"""From what a solver returns to what `solve` may claim. No solver is believed."""

from typing import Literal

from attrs import frozen

from dockopt.analysis.diagnosis import Reason
from dockopt.model.errors import PluginError, blame
from dockopt.model.evaluation import Evaluation
from dockopt.model.objective import Objective, exact_sum
from dockopt.model.plan import Plan, PlanStatus
from dockopt.model.rules.rule import UNFINISHED
from dockopt.model.schedule import Schedule
from dockopt.planning.refusal import ProofSeeker, broken_terms, left_out, partial_plan
from dockopt.planning.replanning import Replanning
from dockopt.solvers.task import Outcome, Task

Status = Literal["optimal", "feasible", "infeasible", "unknown"]

_PLAN_STATUS: dict[Status, PlanStatus] = {"optimal": "optimal", "feasible": "feasible"}


@frozen
class Verdict:
    status: Status
    schedule: Schedule | None
    bound: float | None = None
    reasons: tuple[Reason, ...] = ()

    @property
    def valid(self) -> bool:
        return self.status in _PLAN_STATUS

    def plan(self, objective: Objective) -> Plan | None:
        """Priced as `check` would price it, and so without the cost of changes."""
        if self.schedule is None:
            return None
        breakdown = objective.breakdown(self.schedule)
        return Plan(
            self.schedule.assignments(objective.problem),
            status=_PLAN_STATUS.get(self.status, "partial"),
            cost=exact_sum(list(breakdown.values())),
            breakdown=breakdown,
            bound=self.bound if self.valid else None,
        )


def judge(
    task: Task, outcome: Outcome, author: str, replanning: Replanning, seeker: ProofSeeker
) -> Verdict:
    """The solver's plan, or the earlier one if that is as good, or else a refusal."""
    schedule, found, proven = outcome.schedule, _if_valid(task, outcome, author), outcome.proven
    earlier = replanning.still_valid
    if earlier is not None and (found is None or earlier.cost <= found.cost):
        proven = proven and found is not None and found.cost == earlier.cost
        schedule, found = replanning.start, earlier
    if found is None:
        return _refusal(task, outcome, seeker)
    task.record(found.cost)
    if not replanning.is_plain:  # A proof or a bound is then about another problem.
        return Verdict("feasible", schedule)
    if proven:
        return Verdict("optimal", schedule, found.cost)
    return Verdict(
        "feasible", schedule, None if outcome.bound is None else min(outcome.bound, found.cost)
    )


def _if_valid(task: Task, outcome: Outcome, author: str) -> Evaluation | None:
    if outcome.schedule is None:
        return None
    with blame(author):
        outcome.schedule.check(task.problem)
    found = task.evaluate(outcome.schedule)
    for violation in found.violations:
        if violation.rule not in UNFINISHED:
            raise PluginError(f"{author} returned a plan that breaks a rule: {violation}")
    return found if found.valid else None


def _refusal(task: Task, outcome: Outcome, seeker: ProofSeeker) -> Verdict:
    reasons, schedule = seeker.proofs(), outcome.schedule
    proven = outcome.proven or bool(reasons)
    if schedule is None and proven:
        schedule = partial_plan(task)
    if schedule is not None and not reasons:
        reasons = (*left_out(task.objective, schedule), *broken_terms(task.objective, schedule))
    if proven:
        return Verdict("infeasible", schedule, None, reasons)
    return Verdict("unknown", schedule, outcome.bound, reasons)
