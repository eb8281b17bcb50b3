"""Why a visit has its door: what each other one would cost, or what rules it out."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING

import numpy as np
from attrs import field, frozen

from dockopt.analysis.changes import whereabouts
from dockopt.analysis.obstacles import moved, obstacles, own_start
from dockopt.analysis.traffic import visit_shares
from dockopt.model import values
from dockopt.model.errors import listed
from dockopt.model.objective import Objective, exact_sum
from dockopt.model.plan import Assignment, Plan
from dockopt.model.problem import Problem
from dockopt.model.rules import Violation, violations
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
        width = max((len(o.door or "") for o in blocked if self._may_use(o)), default=0)
        if len(blocked) > len(forbidden):
            yield "Blocked:"
        for option in filter(self._may_use, blocked):
            yield f"  {option.door:<{width}}  {'; '.join(map(str, option.blocked_by))}"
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
        self.broken = list(violations(problem, schedule))
        name = problem.visits[visit].id
        self._others_faults = {broken for broken in self.broken if name not in broken.visits}
        self._shifter: Shifter | None = None
        if any(first < last for first, last in map(problem.start_range, problem.visits)):
            from dockopt.analysis import shifting  # Loads Numba, which fixed times do not need.

            self._shifter = shifting.Shifter.of(objective, schedule)

    def at(self, door: int) -> Alternative:
        problem, visit = self._problem, self._visit
        plain = moved(self._schedule, visit, door, own_start(problem, self._schedule, visit))
        if door == NO_DOOR:
            return self._priced(plain)
        trials = [plain, *self._retimed(door)] if problem.allowed[visit, door] else []
        valid = [trial for trial in trials if not self._new_faults(trial)]
        if valid:
            return min(map(self._priced, valid), key=lambda option: option.cost or 0)
        blocked_by = obstacles(problem, plain, visit) or self._new_faults(plain)
        return Alternative(problem.doors[door].id, blocked_by=tuple(blocked_by))

    def _retimed(self, door: int) -> Iterator[Schedule]:
        if self._shifter is None:
            for start in self._free_starts(door):
                yield moved(self._schedule, self._visit, door, start)
        elif (shifted := self._shifter.best_move(self._visit, door)) is not None:
            yield shifted

    def _free_starts(self, door: int) -> list[int]:
        """The moments in the window at which something stops being in the way."""
        problem, schedule, visit = self._problem, self._schedule, self._problem.visits[self._visit]
        first, last = problem.start_range(visit)
        ends = schedule.start + problem.durations
        waits = {(problem.doors[door].id, gap) for gap in (0, problem.buffer)}
        for rule in problem.blockings:
            if problem.doors[door].id in (rule.door, rule.other_door):
                waits |= {(rule.door, rule.buffer), (rule.other_door, rule.buffer)}
        starts = {first, *(reopens for _, reopens in problem.doors[door].closures)}
        for name, gap in waits:
            starts.update((ends[schedule.door == problem.door_index(name)] + gap).tolist())
        for arc in problem.precedences:
            if (
                arc.after == visit.id
                and schedule.assigned[ahead := problem.visit_index(arc.before)]
            ):
                travel = (
                    problem.travel_times[arc.travel][schedule.door[ahead], door]
                    if arc.travel
                    else 0
                )
                starts.add(int(ends[ahead] + arc.lag + travel))
        starts.discard(own_start(problem, schedule, self._visit))
        return sorted(start for start in starts if first <= start <= last)

    def _new_faults(self, trial: Schedule) -> list[Violation]:
        return [v for v in violations(self._problem, trial) if v not in self._others_faults]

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
