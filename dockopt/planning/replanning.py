"""A search that starts from an earlier plan, keeps what has started, and pays for each change."""

from typing import Any

import attrs
import numpy as np

from dockopt.model import values
from dockopt.model.curve import Curve
from dockopt.model.errors import InputError, listed, shown, within
from dockopt.model.evaluation import evaluate_schedule
from dockopt.model.objective import Charge, Objective
from dockopt.model.plan import Assignment, Plan
from dockopt.model.problem import Problem
from dockopt.model.rules import rules_of, violations
from dockopt.model.schedule import Schedule
from dockopt.model.terms import Constant, Placement, StartCurve
from dockopt.model.times import clock_time
from dockopt.model.visit import Visit
from dockopt.output.notices import warn
from dockopt.planning.holds import held_by_hand, with_holds
from dockopt.scenario.times.typed import read_time


class Replanning:
    """`objective` is what the solver gets: the problem's own, with the freeze and the changes.

    Its rules only ever add to the problem's, so a plan that keeps them passes `check`.
    `start` is the earlier plan, and `still_valid` its evaluation if it keeps them all.
    """

    def __init__(
        self,
        own: Objective,
        earlier: Plan | None,
        now: Any,
        change_cost: float,
        start_change_cost: float,
        waiting: bool,
    ) -> None:
        problem, charges = own.problem, list(own.charges)
        self.change_cost = values.number(change_cost, "change_cost", 0)
        self.start_change_cost = values.number(start_change_cost, "start_change_cost", 0)
        with within("now"):
            self.now = None if now is None else read_time(problem, now, problem.horizon)
        self.start: Schedule | None = None
        self.held: tuple[Assignment, ...] = ()
        if earlier is not None:
            self.start = carried_over(problem, values.instance(earlier, "initial", Plan))
            _check_stored_now(problem, self.start, self.now)
            charges += _change_charges(problem, self.start, self.change_cost)
            charges += _start_change_charges(self.start, self.start_change_cost)
        elif self.change_cost or self.start_change_cost:
            raise InputError("a change cost needs an earlier plan; give one with --from or initial")
        if self.now is not None:
            problem = _frozen(problem, earlier or Plan([]), self.now)
        if earlier is not None and self.start is not None and waiting:
            self.held = held_by_hand(Objective(problem, own.charges), earlier, self.start)
            problem = with_holds(problem, self.held)
        self.is_plain = self.now is None and not (
            self.change_cost or self.start_change_cost or self.held
        )
        self.objective = own if self.is_plain else Objective(problem, charges)
        found = None if self.start is None else evaluate_schedule(self.objective, self.start)
        self.still_valid = found if found is not None and found.valid else None


def carried_over(problem: Problem, earlier: Plan) -> Schedule:
    """An earlier plan, less the visits and doors that the problem no longer has."""
    visits, doors = {v.id for v in problem.visits}, {None, *(door.id for door in problem.doors)}
    rows = [row for row in earlier.assignments if row.visit in visits and row.door in doors]
    if earlier.assignments and not rows:
        warn("nothing in the earlier plan fits this input; is it the right file?")
    return Schedule.from_assignments(problem, rows)


def _check_stored_now(problem: Problem, earlier: Schedule, now: int | None) -> None:
    """A problem's own `now` says that only pinned visits have started, and `check` holds to it."""
    if problem.now is None:
        return
    started = {
        visit.id: start
        for visit, start, placed in zip(
            problem.visits, earlier.start, earlier.assigned, strict=True
        )
        if placed and visit.pinned_start is None and visit.earliest_start <= start < problem.now
    }
    clash = (
        f"the earlier plan starts {listed(started)} before the input's own `now` of "
        f"{clock_time(problem, problem.now)}, which counts only pinned visits as started"
    )
    mend = "remove `now` from the input and give it with --now, or pin what has started"
    if now is not None and any(start < now for start in started.values()):
        raise InputError(f"{clash}; {mend}")
    if started:
        warn(f"{clash}, so that is planned afresh; to keep it, {mend}")


def _change_charges(problem: Problem, earlier: Schedule, price: float) -> list[Charge]:
    """All pay, and those who stay are paid back, so that losing a door is a change too."""
    if not price:
        return []
    placed = np.flatnonzero(earlier.assigned)
    refund = np.zeros((len(problem.visits), len(problem.doors)))
    refund[placed, earlier.door[placed]] = -price
    return [Charge("changes", Placement(refund)), Charge("changes", Constant(price * len(placed)))]


def _start_change_charges(earlier: Schedule, price: float) -> list[Charge]:
    notch = Curve([(-1, price), (0, 0), (1, price)])
    term = StartCurve(notch, origins=earlier.start[:, None], scales=earlier.assigned[:, None])
    return [Charge("changes", term)] if price else []


def _frozen(problem: Problem, earlier: Plan, now: int) -> Problem:
    rows = {row.visit: row for row in earlier.assignments}
    visits = [
        _pinned_if_started(problem, visit, rows[visit.id], now) if visit.id in rows else visit
        for visit in problem.visits
    ]
    for index in _wrongly_guessed(problem, visits, rows):
        visits[index] = attrs.evolve(visits[index], pinned_door=None)
        name = visits[index].id
        warn(
            f"{shown(name)} came at another time than planned, when {shown(rows[name].door)} was "
            "not free; pin it where it really is"
        )
    return attrs.evolve(
        problem, visits=visits, now=now if problem.now is None else max(now, problem.now)
    )


def _wrongly_guessed(
    problem: Problem, visits: list[Visit], rows: dict[str, Assignment]
) -> list[int]:
    """That a visit with new times took its planned door is a guess, which a clash disproves."""
    guessed = {
        new.id
        for old, new in zip(problem.visits, visits, strict=True)
        if new.pinned_door != old.pinned_door and new.pinned_start != rows[new.id].start
    }
    pins = [
        Assignment(visit.id, visit.pinned_door, visit.pinned_start)
        for visit in visits
        if visit.pinned_door is not None and visit.pinned_start is not None
    ]
    wrong: set[str] = set()
    rules = [rule for rule in rules_of(problem) if rule.holds_when_late and not any(rule.order())]
    for broken in violations(rules, Schedule.from_assignments(problem, pins)) if guessed else ():
        if wrong.isdisjoint(broken.visits):
            wrong.update([visit for visit in broken.visits if visit in guessed][-1:])
    return sorted(map(problem.visit_index, wrong))


def _pinned_if_started(problem: Problem, visit: Visit, row: Assignment, now: int) -> Visit:
    """The input knows better than the plan: its pins hold, and so do its new times."""
    first, last = problem.start_range(visit)
    if row.start is None or first > last:
        return visit
    start = min(max(row.start, first), last)
    due = row.start < now or visit.pinned_start is not None
    late_but_still_to_come = row.start < first and last >= now
    if start >= now or not due or late_but_still_to_come:
        return visit
    door = visit.pinned_door or row.door
    if door not in (visit.doors if visit.doors is not None else [d.id for d in problem.doors]):
        end = start + visit.duration if row.end is None else start + row.end - row.start
        raise InputError(
            f"{problem.visit_noun} {shown(visit.id)} started at {shown(door)} at "
            f"{clock_time(problem, start)}, but the input no longer gives it that "
            f"{problem.door_noun}; keep the {problem.door_noun} and close it from "
            f"{clock_time(problem, end)}, or pin the {problem.visit_noun} "
            "where it really is"
        )
    return attrs.evolve(visit, pinned_door=door, pinned_start=start)
