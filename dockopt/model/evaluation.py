"""The plain evaluator: the rules that a plan breaks, and what it truly costs."""

from collections import Counter
from collections.abc import Iterator, Mapping

from attrs import field, frozen

from dockopt.model.objective import Objective, exact_sum
from dockopt.model.plan import Plan
from dockopt.model.problem import Problem
from dockopt.model.rules import Violation
from dockopt.model.schedule import Schedule
from dockopt.model.standing import stacked, without_times


@frozen
class Evaluation:
    """A plan's true cost, the rules that it breaks, and its domain's lines for the summary."""

    cost: float
    breakdown: Mapping[str, float]
    violations: tuple[Violation, ...]
    figures: Mapping[str, str] = field(factory=dict)

    @property
    def valid(self) -> bool:
        return not self.violations


def evaluate_schedule(objective: Objective, schedule: Schedule) -> Evaluation:
    breakdown = objective.breakdown(schedule)
    broken = tuple(objective.violations(schedule))
    return Evaluation(exact_sum(list(breakdown.values())), breakdown, broken)


def evaluate_plan(objective: Objective, plan: Plan) -> Evaluation:
    problem = objective.problem
    schedule = Schedule.from_assignments(problem, plan.assignments)
    if not problem.timed:
        schedule = stacked(problem, schedule)
    found, misstated = evaluate_schedule(objective, schedule), _misstated(problem, plan, schedule)
    broken = without_times(problem, schedule, found.violations)
    return Evaluation(found.cost, found.breakdown, (*misstated, *broken))


def _misstated(problem: Problem, plan: Plan, schedule: Schedule) -> Iterator[Violation]:
    """Faults that a plan can have and a schedule cannot."""
    rows = Counter(row.visit for row in plan.assignments)
    for visit, end in zip(problem.visits, schedule.ends(problem).tolist(), strict=True):
        if rows[visit.id] != 1:
            message = f"{visit.id} is listed {rows[visit.id]} times, not once"
            yield Violation("listing", (visit.id,), message)
        elif problem.timed and plan[visit.id].end not in (None, end):
            message = f"{visit.id} must end at {problem.time_text(end)} to last its duration"
            yield Violation("duration", (visit.id,), message)
