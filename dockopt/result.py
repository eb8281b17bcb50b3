"""What `solve` returns."""

from collections.abc import Mapping, Sequence
from typing import Literal

from attrs import frozen

from dockopt.model.counts import MoveCounts
from dockopt.model.plan import Plan
from dockopt.model.problem import Problem
from dockopt.solvers.task import StopReason
from dockopt.summary import summarise
from dockopt.text import amount, counted, printable

Status = Literal["optimal", "feasible", "infeasible", "unknown"]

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


@frozen(kw_only=True, repr=False)
class Result:
    """`plan` is valid, or None; `partial_plan` then holds as many visits as could be placed.

    `status` is "optimal" or "infeasible" only when proven. No plan costs less than `bound`.
    `figures` are the domain's lines for the summary. `history` holds
    (seconds, cost) for the best valid plan as it improved.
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

    @property
    def cost(self) -> float | None:
        return None if self.plan is None else self.plan.cost

    def __repr__(self) -> str:
        return f"<Result: {self.status}, cost {self.cost}, {self.stop_reason}>"

    def __str__(self) -> str:
        problem = self.problem
        size = counted(len(problem.visits), problem.visit_noun)
        size += f", {counted(len(problem.doors), problem.door_noun)}"
        lines = [printable(f"{problem.name or 'Problem'} ({size}): {_HEADLINES[self.status]}")]
        if self.partial_plan is not None:
            lines.append("The best partial plan follows. It is not valid as it stands.")
        if (plan := self.plan or self.partial_plan) is not None:
            lines += summarise(problem, plan, plan.breakdown, self.figures)
        if self.bound is not None and self.status != "optimal":
            lines.append(f"No plan costs less than {amount(self.bound)}")
        effort = f" and {counted(self.iterations, 'iteration')}" if self.iterations else ""
        stop = f"stopped {_REASONS[self.stop_reason]}, after {self.seconds:.1f} s{effort}"
        return "\n".join([*lines, printable(f"The {self.solver} solver {stop}")])
