"""Everything that the charts and the page know of a plan, worked out once."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from attrs import evolve, frozen

from dockopt.analysis.changes import Changes, compare, whereabouts
from dockopt.analysis.traffic import visit_shares
from dockopt.model import values
from dockopt.model.arrays import Floats
from dockopt.model.evaluation import Evaluation, evaluate_plan, evaluate_schedule
from dockopt.model.objective import Objective
from dockopt.model.plan import Assignment, Plan
from dockopt.model.problem import Problem
from dockopt.model.schedule import Schedule
from dockopt.model.standing import shares_of_doors, stacked
from dockopt.model.times import clock_time
from dockopt.model.visit import Visit
from dockopt.output.numbers import length_of_time, rounded
from dockopt.planning.replanning import carried_over
from dockopt.planning.result import Result
from dockopt.registry.figures import domain_figures
from dockopt.registry.plugins import Registry
from dockopt.scenario.attributes import time_attributes


class DrawnVisit(NamedTuple):
    """A visit as it is drawn. One without a door stands at its earliest start."""

    number: int
    visit: Visit
    door: str | None
    start: int
    end: int
    before: Assignment | None  # Its place in the earlier plan, if that was another door.
    faults: list[str]
    waited: int


@frozen(eq=False)
class View:
    objective: Objective
    plan: Plan
    schedule: Schedule
    evaluation: Evaluation
    figures: Mapping[str, str]
    changes: Changes | None
    earlier: Evaluation | None
    result: Result | None = None

    @classmethod
    def of(cls, objective: Objective, registry: Registry, plan: Plan, against: Plan | None) -> Self:
        found = evaluate_plan(objective, plan)
        complete = all(broken.rule != "listing" for broken in found.violations)
        problem = objective.problem
        schedule = Schedule.from_assignments(problem, plan.assignments)
        changes = None if against is None else compare(against, plan)
        if not problem.timed:
            schedule, changes = stacked(problem, schedule), changes and evolve(changes, retimed=())
        return cls(
            objective,
            plan,
            schedule,
            found,
            domain_figures(objective, plan, registry) if complete else {},
            changes,
            None if against is None else _priced_today(objective, against),
        )

    @property
    def problem(self) -> Problem:
        return self.objective.problem

    @property
    def now(self) -> int | None:
        given = None if self.result is None else self.result.now
        return self.problem.now if given is None else given

    @cached_property
    def shares(self) -> dict[str, Floats]:
        return visit_shares(self.objective, self.schedule)

    @cached_property
    def stays(self) -> list[DrawnVisit]:
        problem, stays = self.problem, []
        moved = {c.visit: c.before for c in self.changes.moved} if self.changes else {}
        faults: dict[str, list[str]] = {visit.id: [] for visit in problem.visits}
        for broken in self.evaluation.violations:
            for name in broken.visits:
                faults[name].append(broken.message)
        arrivals = [visit.earliest_start for visit in problem.visits]
        starts = np.where(self.schedule.assigned, self.schedule.start, arrivals)
        ends = Schedule(self.schedule.door, starts).ends(problem)
        for number, row in enumerate(self.schedule.assignments(problem)):
            visit, times = problem.visits[number], (int(starts[number]), int(ends[number]))
            waited = max(0, times[0] - visit.earliest_start) if problem.timed else 0
            before, its_faults = moved.get(visit.id), faults[visit.id]
            stays.append(DrawnVisit(number, visit, row.door, *times, before, its_faults, waited))
        return stays

    @cached_property
    def span(self) -> tuple[int, int]:
        """From the first arrival to the last departure, or else to the largest capacity."""
        begins = (min(stay.start, stay.visit.earliest_start) for stay in self.stays)
        ends = (max(s.end, s.end if self.problem.timed else s.visit.latest_end) for s in self.stays)
        return min(begins, default=0), max(ends, default=1)

    def has_started(self, stay: DrawnVisit) -> bool:
        return stay.door is not None and self.now is not None and stay.start < self.now

    def details(self, stay: DrawnVisit) -> Iterator[tuple[str, str]]:
        """Labels and plain text, for hovering and for the search."""
        problem, visit = self.problem, stay.visit
        yield problem.door_noun.capitalize(), stay.door or "none"
        if problem.timed:
            yield from self._times(stay)
        elif stay.door is not None:
            yield f"Share of the {problem.door_noun}", f"{self._shares_of_doors[stay.number]:.0%}"
        pins = {problem.door_noun: visit.pinned_door, "start": visit.pinned_start}
        if pinned := [name for name, pin in pins.items() if pin is not None]:
            yield "Pinned", " and ".join(pinned)
        if stay.before is not None:
            yield "Before", whereabouts(problem, stay.before)
        for name, shares in self.shares.items():
            if shares[stay.number]:
                yield f"Cost, {name}", rounded(float(shares[stay.number]))
        for fault in stay.faults[:3]:
            yield "Broken rule", fault

    def columns(self, stay: DrawnVisit) -> Iterator[tuple[str, str]]:
        """The visit's attributes as text."""
        for name, value in stay.visit.attributes.items():
            if name in self._time_attributes and values.is_number(value):
                yield name, clock_time(self.problem, round(value))
            elif value not in (None, "", ()):
                yield name, ", ".join(map(str, value)) if isinstance(value, tuple) else str(value)

    def _times(self, stay: DrawnVisit) -> Iterator[tuple[str, str]]:
        problem, visit = self.problem, stay.visit

        def between(begin: int, end: int) -> str:
            return f"{clock_time(problem, begin)} to {clock_time(problem, end)}"

        yield "Time", between(stay.start, stay.end)
        if (stay.start, stay.end) != (visit.earliest_start, visit.latest_end):
            yield "Window", between(visit.earliest_start, visit.latest_end)
        if stay.waited:
            yield "Waits", length_of_time(problem, stay.waited)
        if stay.end - stay.start != visit.duration:
            here, usual = (
                length_of_time(problem, t) for t in (stay.end - stay.start, visit.duration)
            )
            yield "Takes", f"{here} at this {problem.door_noun}, in place of {usual}"

    @cached_property
    def _shares_of_doors(self) -> Floats:
        return shares_of_doors(self.problem, self.schedule)

    @cached_property
    def _time_attributes(self) -> set[str]:
        return time_attributes(self.problem)


def _priced_today(objective: Objective, earlier: Plan) -> Evaluation:
    """A visit that is now due later is priced from then, or it would earn a negative delay."""
    problem = objective.problem
    schedule = carried_over(problem, earlier)
    schedule = schedule if problem.timed else stacked(problem, schedule)
    due = np.maximum(schedule.start, [visit.earliest_start for visit in problem.visits])
    priced = evaluate_schedule(objective, Schedule(schedule.door, due))
    return Evaluation(
        priced.cost, priced.breakdown, evaluate_schedule(objective, schedule).violations
    )
