"""Why a visit has its door: what each other one would cost, or what rules it out."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

import numpy as np
from attrs import frozen

from dockopt.analysis.changes import whereabouts
from dockopt.analysis.traffic import visit_shares
from dockopt.analysis.trials import Alternative, Trials
from dockopt.model import values
from dockopt.model.errors import listed
from dockopt.model.objective import exact_sum
from dockopt.model.plan import Assignment, Plan
from dockopt.model.problem import Problem
from dockopt.model.rules import Violation
from dockopt.model.schedule import NO_DOOR, Schedule
from dockopt.model.standing import stacked
from dockopt.model.times import clock_time
from dockopt.output.numbers import rounded, signed
from dockopt.output.text import columns, printable
from dockopt.registry.costing import build_objective
from dockopt.registry.plugins import Registry
from dockopt.scenario.attributes import StayNames

__all__ = ["Alternative", "Explanation", "explain"]


@frozen(repr=False)
class Explanation:
    """`shares` is the visit's part of each cost. `alternatives` come cheapest first.

    For a stay in several parts, `assignment` is that of the first, and `later_parts` has the rest.
    """

    problem: Problem
    assignment: Assignment
    shares: Mapping[str, float]
    violations: tuple[Violation, ...]
    alternatives: tuple[Alternative, ...]
    later_parts: tuple[Assignment, ...] = ()

    def __repr__(self) -> str:
        return f"<Explanation of {self.assignment.visit!r}: {len(self.alternatives)} alternatives>"

    def __str__(self) -> str:
        rows, problem = (self.assignment, *self.later_parts), self.problem
        parts = [f"{name} {rounded(cost)}" for name, cost in self.shares.items() if cost]
        total = rounded(exact_sum(list(self.shares.values())))
        lines = [
            *(f"{row.visit} has {whereabouts(problem, row)}" for row in rows),
            *["Below, they move together; name one to move it alone."] * (len(rows) > 1),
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
        rows = [[noun, "start", "total", *terms]] + [
            [
                option.door or "(none)",
                "" if option.start is None else clock_time(problem, option.start),
                signed(option.cost or 0),
                *(signed(option.breakdown[name]) for name in terms),
            ]
            for option in options
        ]
        if not problem.timed:
            rows = [[door, *costs] for door, _, *costs in rows]
        notes = ["", *(f"  shifts {listed(o.shifted, 4)}" if o.shifted else "" for o in options)]
        yield f"What another {noun} would add to the cost:"
        for line, note in zip(columns(rows), notes, strict=True):
            yield f"  {line}{note}"

    def _blocked(self) -> Iterator[str]:
        """Doors that are forbidden for the same reason share a line."""
        lines, forbidden = [], defaultdict(list)
        for option in (option for option in self.alternatives if option.cost is None):
            if reason := self._forbidding(option.door):
                forbidden[reason].append(str(option.door))
            else:
                door, why = option.door or "(none)", "; ".join(map(str, option.blocked_by))
                lines.append(f"  {why}" if f" {door} " in f" {why} " else f"  {door}: {why}")
        yield from ["Blocked:", *lines] if lines else []
        for reason, doors in forbidden.items():
            yield f"It may not use: {', '.join(doors)} ({reason})"

    def _forbidding(self, door: str | None) -> str | None:
        problem = self.problem
        for row in (self.assignment, *self.later_parts) if door else ():
            index = problem.visit_index(row.visit)
            if door and not problem.allowed[index, problem.door_index(door)]:
                visit = problem.visits[index]
                if visit.pinned_door is not None:
                    return f"it is pinned to {visit.pinned_door}"
                return visit.reason_against(door) or f"not on its list of {problem.door_noun}s"
        return None


def explain(
    problem: Problem,
    plan: Plan,
    visit: str,
    *,
    plugins: Iterable[object] = (),
    disabled_plugins: Iterable[str] = (),
) -> Explanation:
    """Try a visit or a whole stay at every other door. The others keep theirs, but may shift."""
    values.instance(problem, "problem", Problem)
    stay = StayNames(problem).find(values.text(visit, "visit"))
    parts = [problem.visit_index(part.id) for part in stay]
    schedule = Schedule.from_assignments(problem, values.instance(plan, "plan", Plan).assignments)
    schedule = schedule if problem.timed else stacked(problem, schedule)
    objective = build_objective(problem, Registry(plugins, disabled_plugins))
    trials = Trials(objective, schedule, parts)
    doors = [*range(len(problem.doors)), *([] if any(v.required for v in stay) else [NO_DOOR])]
    options = [trials.at(door) for door in doors if (schedule.door[parts] != door).any()]
    first, *later = (_assignment(problem, schedule, part) for part in parts)
    return Explanation(
        problem,
        first,
        {name: float(own[parts].sum()) for name, own in visit_shares(objective, schedule).items()},
        trials.faults,
        tuple(sorted(options, key=lambda option: np.inf if option.cost is None else option.cost)),
        tuple(later),
    )


def _assignment(problem: Problem, schedule: Schedule, visit: int) -> Assignment:
    name, door, start = problem.visits[visit].id, schedule.door[visit], int(schedule.start[visit])
    if door == NO_DOOR:
        return Assignment(name)
    return Assignment(name, problem.doors[door].id, start, int(schedule.ends(problem)[visit]))
