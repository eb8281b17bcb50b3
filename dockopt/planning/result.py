"""What `solve` returns."""

from collections.abc import Iterator, Mapping, Sequence

from attrs import frozen

from dockopt.analysis.changes import describe, typical_cost
from dockopt.analysis.diagnosis import Reason
from dockopt.model.changes import Changes, compare
from dockopt.model.counts import MoveCounts
from dockopt.model.errors import capped, listed
from dockopt.model.plan import Assignment, Plan
from dockopt.model.problem import Problem
from dockopt.model.times import clock_time
from dockopt.output.numbers import amount, counted, distance_from_best, size_of
from dockopt.output.summary import summarise
from dockopt.output.text import printable
from dockopt.planning.verdict import Status
from dockopt.solvers.task import StopReason

__all__ = ["Result", "Status"]

_HEADLINES: dict[Status, str] = {
    "optimal": "optimal plan",
    "feasible": "valid plan",
    "infeasible": "no valid plan exists",
    "unknown": "no valid plan was found, though one may exist",
}
_REASONS: dict[StopReason, str] = {
    "time_limit": "at the time limit",
    "iterations": "at the iteration limit",
    "interrupted": "on Ctrl-C",
    "no_improvement": "when it no longer improved",
    "finished": "with nothing left to try",
}
_MOST_REASONS = 20
_FEW_CHANGES = 10


@frozen(kw_only=True, repr=False)
class Result:
    """`plan` is valid, or None; `partial_plan` then holds as many visits as could be placed.

    `status` is "optimal" or "infeasible" only when proven. No plan costs less than `bound`.
    `figures` are the domain's lines for the summary. `history` holds
    (seconds, cost) for the best valid plan as it improved, with the cost of its changes.
    `reasons` say why there is no plan. `initial`, `now` and the costs of change are as `solve` got
    them. The visits that are `held` by hand in `initial` start no earlier than there.
    """

    problem: Problem
    status: Status
    plan: Plan | None
    partial_plan: Plan | None
    figures: Mapping[str, str]
    bound: float | None
    solver: str
    stop_reason: StopReason
    seconds: float
    iterations: int
    moves: Mapping[str, MoveCounts]
    history: Sequence[tuple[float, float]]
    reasons: tuple[Reason, ...] = ()
    initial: Plan | None = None
    now: int | None = None
    change_cost: float = 0
    start_change_cost: float = 0
    held: tuple[Assignment, ...] = ()

    @property
    def cost(self) -> float | None:
        return None if self.plan is None else self.plan.cost

    @property
    def gap(self) -> float | None:
        return None if self.plan is None else self.plan.gap

    @property
    def changes(self) -> Changes | None:
        """How the plan, or the partial plan, differs from `initial`."""
        plan = self.plan or self.partial_plan
        return None if plan is None or self.initial is None else compare(self.initial, plan)

    def __repr__(self) -> str:
        return f"<Result: {self.status}, cost {self.cost}, {self.stop_reason}>"

    def __str__(self) -> str:
        problem = self.problem
        size = size_of(problem)
        lines = [printable(f"{problem.name or 'Problem'} ({size}): {_HEADLINES[self.status]}")]
        lines += map(printable, self._refusal())
        if self.partial_plan is not None:
            lines.append("The best partial plan follows. It is not valid as it stands.")
        if (plan := self.plan or self.partial_plan) is not None:
            lines += summarise(problem, plan, plan.breakdown, self.figures)
        lines += map(printable, self._replanning())
        if self.bound is not None and self.status != "optimal":
            meaning = f": {distance_from_best(self.gap)}" if self.plan else ""
            lines.append(f"No plan costs less than {amount(self.bound)}{meaning}")
        effort = f" and {counted(self.iterations, 'iteration')}" if self.iterations else ""
        why = _REASONS[self.stop_reason]
        if self.stop_reason == "finished" and self.status in ("optimal", "infeasible"):
            why = "once that was proven"
        stop = f"stopped {why}, after {self.seconds:.1f} s{effort}"
        return "\n".join([*lines, printable(f"The {self.solver} solver {stop}")])

    def _refusal(self) -> Iterator[str]:
        if self.reasons:
            yield "Proven impossible:" if self.reasons[0].is_proof else "What stood in the way:"
        yield from (f"  {reason}" for reason in capped(self.reasons, _MOST_REASONS))
        if self.now is not None and any(reason.kind == "pins" for reason in self.reasons):
            yield "If the day went otherwise than planned, put the real times or pins in the input."
        if self.status == "unknown":
            other = "the default solver" if self.solver == "exact" else "the exact solver"
            yield f"Nothing proves it impossible. Allow more time, or try {other}."

    def _replanning(self) -> Iterator[str]:
        if self.now is not None:
            effect = "only pins start earlier" if self.initial is None else "what has started stays"
            yield f"Now: {clock_time(self.problem, self.now)}; {effect}"
        if self.held:
            holds = (
                f"{row.visit} until {clock_time(self.problem, row.start or 0)}" for row in self.held
            )
            yield f"Held as in the earlier plan: {listed(holds)}; clear a start there to lift it"
        if (changes := self.changes) is None:
            return
        yield from describe(self.problem, changes)
        if self.start_change_cost:
            price = amount(self.start_change_cost)
            yield f"The search weighed each new start at {price}, apart from the cost above"
        if self.change_cost:
            price = amount(self.change_cost)
            yield f"The search weighed each change at {price}, which is not part of the cost above"
        elif len(changes.moved) > _FEW_CHANGES and self.plan is not None:
            typical = typical_cost(self.problem, self.plan.breakdown)
            yield f"For fewer changes, give each a cost, such as --change-cost {typical:.15g}"
