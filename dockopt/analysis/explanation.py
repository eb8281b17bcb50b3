"""Why a visit has its door: what each other one would cost, or what rules it out."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING

import numpy as np
from attrs import field, frozen

from dockopt.analysis.changes import whereabouts
from dockopt.analysis.traffic import visit_shares
from dockopt.model import values
from dockopt.model.draft import Draft
from dockopt.model.errors import listed
from dockopt.model.objective import Objective, exact_sum
from dockopt.model.plan import Assignment, Plan
from dockopt.model.problem import Problem
from dockopt.model.rules import Violation
from dockopt.model.rules.rule import FOREVER
from dockopt.model.schedule import NO_DOOR, Schedule
from dockopt.model.times import clock_time
from dockopt.output.numbers import rounded, signed
from dockopt.output.text import columns, printable
from dockopt.registry.costing import build_objective
from dockopt.registry.plugins import Registry

if TYPE_CHECKING:
    from dockopt.analysis.shifting import Shifter


@frozen
class Alternative:
    """The visit at `door` from `start`, or with no door if that is None.

    `cost` is the change in the plan's cost and `breakdown` the same by term; `shifted` visits keep
    their doors but start at another time. If the door is `blocked_by` anything, `cost` is None.
    """

    door: str | None
    start: int | None = None
    cost: float | None = None
    breakdown: Mapping[str, float] = field(factory=dict)
    shifted: tuple[str, ...] = ()
    blocked_by: tuple[Violation, ...] = ()


@frozen(repr=False)
class Explanation:
    """`shares` is the visit's part of each cost. `alternatives` come cheapest first."""

    problem: Problem
    assignment: Assignment
    shares: Mapping[str, float]
    violations: tuple[Violation, ...]
    alternatives: tuple[Alternative, ...]

    def __repr__(self) -> str:
        return f"<Explanation of {self.assignment.visit!r}: {len(self.alternatives)} alternatives>"

    def __str__(self) -> str:
        row, problem = self.assignment, self.problem
        parts = [f"{name} {rounded(cost)}" for name, cost in self.shares.items() if cost]
        total = rounded(exact_sum(list(self.shares.values())))
        lines = [
            f"{row.visit} has {whereabouts(problem, row)}",
            f"Its share of the cost: {total}" + (f" ({', '.join(parts)})" if parts else ""),
            *(f"It breaks a rule: {broken}" for broken in self.violations),
            *self._open(),
            *self._blocked(),
        ]
        return "\n".join(map(printable, lines))

    def _open(self) -> Iterator[str]:
        problem, noun = self.problem, self.problem.door_noun
        options = [option for option in self.alternatives if option.cost is not None]
        if not options:
            yield f"No other {noun} can take it unless something else changes {noun} too."
            return
        terms = [name for name in self.shares if any(o.breakdown[name] for o in options)]
        rows = [
            [
                option.door or "(none)",
                "" if option.start is None else clock_time(problem, option.start),
                signed(option.cost or 0),
                *(signed(option.breakdown[name]) for name in terms),
            ]
            for option in options
        ]
        notes = ["", *(f"  shifts {listed(o.shifted, 4)}" if o.shifted else "" for o in options)]
        yield f"What another {noun} would add to the cost:"
        for line, note in zip(
            columns([[noun, "start", "total", *terms], *rows]), notes, strict=True
        ):
            yield f"  {line}{note}"

    def _blocked(self) -> Iterator[str]:
        """Doors that the same rule forbids share a line."""
        blocked = [option for option in self.alternatives if option.cost is None]
        forbidden = [o.door or "" for o in blocked if not self._may_use(o)]
        if len(blocked) > len(forbidden):
            yield "Blocked:"
        for option in filter(self._may_use, blocked):
            yield f"  {'; '.join(map(str, option.blocked_by))}"
        if forbidden:
            visit = self.problem.visits[self.problem.visit_index(self.assignment.visit)]
            pin = visit.pinned_door
            rule = f"It is pinned to {pin}, so it may not use" if pin else "It may not use"
            yield f"{rule}: {', '.join(forbidden)}"

    def _may_use(self, option: Alternative) -> bool:
        visit = self.problem.visit_index(self.assignment.visit)
        return bool(self.problem.allowed[visit, self.problem.door_index(option.door or "")])


def explain(
    problem: Problem,
    plan: Plan,
    visit: str,
    *,
    plugins: Iterable[object] = (),
    disabled_plugins: Iterable[str] = (),
) -> Explanation:
    """Try one visit at every other door. The others keep their doors, but may shift in time."""
    index = values.instance(problem, "problem", Problem).visit_index(visit)
    schedule = Schedule.from_assignments(problem, values.instance(plan, "plan", Plan).assignments)
    objective = build_objective(problem, Registry(plugins, disabled_plugins))
    trials = _Trials(objective, schedule, index)
    doors = [*range(len(problem.doors)), *([] if problem.visits[index].required else [NO_DOOR])]
    options = [trials.at(door) for door in doors if door != schedule.door[index]]
    return Explanation(
        problem,
        schedule.assignments(problem)[index],
        {name: float(shares[index]) for name, shares in visit_shares(objective, schedule).items()},
        tuple(broken for broken in trials.broken if visit in broken.visits),
        tuple(sorted(options, key=lambda option: np.inf if option.cost is None else option.cost)),
    )


class _Trials:
    """Whoever proposes a changed plan, the plain evaluator checks and prices it."""

    def __init__(self, objective: Objective, schedule: Schedule, visit: int) -> None:
        self._objective, self._schedule, self._visit = objective, schedule, visit
        self._problem = problem = objective.problem
        self._breakdown = objective.breakdown(schedule)
        self.broken = list(objective.violations(schedule))
        self._others = Draft(problem, schedule, rules=objective.rules)
        self._others.remove(visit)
        name = problem.visits[visit].id
        self._others_faults = {broken for broken in self.broken if name not in broken.visits}
        self._shifter: Shifter | None = None
        if any(first < last for first, last in map(problem.start_range, problem.visits)):
            from dockopt.analysis import shifting  # Loads Numba, which fixed times do not need.

            self._shifter = shifting.Shifter.of(objective, schedule)

    def at(self, door: int) -> Alternative:
        if door == NO_DOOR:
            return self._priced(self._schedule.moved(self._visit, door, 0))
        own = self._own_start()
        in_the_way = self._in_the_way(door, own)
        starts = dict.fromkeys(
            [*([] if in_the_way else [own]), *self._others.free_starts(self._visit, door)]
        )
        trials = [self._schedule.moved(self._visit, door, start) for start in starts]
        if self._shifter is not None and self._problem.allowed[self._visit, door]:
            trials += self._shifter.best_move(self._visit, door)
        if valid := [trial for trial in trials if not self._new_faults(trial)]:
            return min(map(self._priced, valid), key=lambda option: option.cost or 0)
        blocked_by = in_the_way or self._new_faults(trials[0])
        return Alternative(self._problem.doors[door].id, blocked_by=tuple(blocked_by))

    def _own_start(self) -> int:
        """The start that the visit has, or else its first; inside its window in either case."""
        schedule, visit = self._schedule, self._visit
        first, last = self._problem.start_range(self._problem.visits[visit])
        return (
            max(first, min(int(schedule.start[visit]), last)) if schedule.assigned[visit] else first
        )

    def _in_the_way(self, door: int, start: int) -> list[Violation]:
        """What rules out a door for good makes the rest beside the point."""
        found, visits = (
            self._others.obstacles(self._visit, door, start, start),
            self._problem.visits,
        )
        return [
            Violation(o.kind, tuple(visits[v].id for v in (*o.visits, self._visit)), o.words())
            for o in [o for o in found if (o.begin, o.end) == (-FOREVER, FOREVER)] or found
        ]

    def _new_faults(self, trial: Schedule) -> list[Violation]:
        return [v for v in self._objective.violations(trial) if v not in self._others_faults]

    def _priced(self, trial: Schedule) -> Alternative:
        problem, visit, door = self._problem, self._visit, int(trial.door[self._visit])
        after = self._objective.breakdown(trial)
        change = {name: exact_sum([after[name], -cost]) for name, cost in self._breakdown.items()}
        shifted = np.flatnonzero((trial.start != self._schedule.start) & trial.assigned).tolist()
        return Alternative(
            None if door == NO_DOOR else problem.doors[door].id,
            None if door == NO_DOOR else int(trial.start[visit]),
            exact_sum(list(change.values())),
            change,
            tuple(problem.visits[other].id for other in shifted if other != visit),
        )
