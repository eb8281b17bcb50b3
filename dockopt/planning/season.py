"""A season's plan as it grows: each day's problem goes out, and its plan comes back."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from attrs import evolve

from dockopt.analysis.diagnosis import Reason, diagnose
from dockopt.model.arrays import Integers
from dockopt.model.objective import Objective, exact_sum
from dockopt.model.plan import Plan
from dockopt.model.problem import Problem
from dockopt.model.schedule import NO_DOOR, Schedule
from dockopt.model.terms import Placement
from dockopt.output.numbers import amount, counted
from dockopt.planning.days import Day, Days
from dockopt.planning.excerpts import Excerpts, ready_cost

_CHANGES = "changes"
_SHARE_OF_A_VISIT = 0.1  # The default change cost, of what a visit costs on the first day.
_PROOF_SECONDS = 2


class Season:
    """Without a `change_cost`, the first plan that is kept sets one."""

    def __init__(self, objective: Objective, change_cost: float | None) -> None:
        self.problem, self.change_cost = objective.problem, change_cost
        self.excerpts = Excerpts(objective)
        self.days = Days(objective, self.excerpts.ties)
        self.schedule = Schedule.from_assignments(self.problem, ())

    def problem_of(self, day: Day) -> tuple[Problem, Plan | None]:
        """With a plan to start from, if any of its visits has a usual door."""
        schedule, visits = self.schedule, self.problem.visits
        free = np.concatenate([day.own, day.ahead])
        carried = day.carried[schedule.assigned[day.carried]]
        pinned = [
            evolve(
                visits[at],
                pinned_door=self.problem.doors[schedule.door[at]].id,
                pinned_start=schedule.start.item(at),
            )
            for at in carried.tolist()
        ]
        chosen = np.concatenate([free, carried])
        problem = self.excerpts.problem(chosen, [*(visits[at] for at in free.tolist()), *pinned])
        if not (usual := dict(self._usual_doors(free))):
            return problem, None
        changes = np.zeros((len(chosen), len(problem.doors)))
        start = Schedule(schedule.door[chosen], [problem.start_range(v)[0] for v in problem.visits])
        start.door[: len(free)] = NO_DOOR
        for place, doors in usual.items():
            changes[place] = self.change_cost or 0
            changes[place, doors] = 0
            start.door[place] = doors[0]
        costs = [*problem.costs, ready_cost(_CHANGES, Placement(changes))]
        return evolve(problem, costs=costs), Plan(start.assignments(problem))

    def keep(self, day: Day, plan: Plan) -> None:
        for visit in day.own.tolist():
            row = plan[self.problem.visits[visit].id]
            self.schedule.door[visit] = (
                NO_DOOR if row.door is None else self.problem.door_index(row.door)
            )
            self.schedule.start[visit] = row.start or 0
        if self.change_cost is None:
            costs = [abs(cost) for name, cost in plan.breakdown.items() if name != "unassigned"]
            typical = _SHARE_OF_A_VISIT * exact_sum(costs) / len(plan.assignments)
            self.change_cost = float(f"{typical:.1g}") or 1

    def proofs(self, day: Day) -> tuple[Reason, ...]:
        """That the day has no plan, whatever is chosen on the others."""
        chosen = np.concatenate([day.own, day.ahead, day.carried])
        visits = [self.problem.visits[at] for at in chosen.tolist()]
        return diagnose(self.excerpts.problem(chosen, visits), time_limit=_PROOF_SECONDS)

    def figures(self) -> dict[str, str]:
        """A stay in parts counts once, and only if each part has its usual door."""
        stays: dict[str, bool] = defaultdict(lambda: True)
        for index, usual in self._usual_doors(np.arange(len(self.problem.visits))):
            visit = self.problem.visits[index]
            if self.schedule.door[index] != NO_DOOR:
                stays[visit.part_of or visit.id] &= self.schedule.door[index] in usual
        if not (stayed := list(stays.values())):
            return {}
        share = f"{sum(stayed):,} of {counted(len(stayed), self.problem.visit_noun)}"
        return {
            f"At the same {self.problem.door_noun} as on their first day": (
                f"{share} ({sum(stayed) / len(stayed):.0%}); the search weighed each other at "
                f"{amount(self.change_cost or 0)}, apart from the cost above"
            )
        }

    def _usual_doors(self, visits: Integers) -> Iterator[tuple[int, list[int]]]:
        """Places in `visits`, with the doors that their series had, unless unlimited."""
        for place, visit in enumerate(visits.tolist()):
            had = map(self.schedule.door.item, self.days.models.get(visit, ()))
            if doors := [
                at for at in had if at != NO_DOOR and not self.problem.doors[at].unlimited
            ]:
                yield place, doors
