"""Everything that the charts and the page know of a plan, worked out once."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from attrs import evolve, field, frozen

from dockopt.analysis.changes import whereabouts
from dockopt.analysis.traffic import Traffic, traffic, visit_shares
from dockopt.model import values
from dockopt.model.arrays import Floats
from dockopt.model.cancelling import is_cancelled
from dockopt.model.changes import Changes, compare
from dockopt.model.door import Door
from dockopt.model.errors import InputError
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

_ISO_TIME = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d([+-]\d\d:\d\d)?")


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

    @property
    def cancelled(self) -> bool:
        return self.door is None and is_cancelled(self.visit)


class DrawnFlow(NamedTuple):
    """What goes "to" or comes "from" another visit, by the name of its cost."""

    other: int
    way: str
    amounts: Mapping[str, float]


@frozen(eq=False)
class View:
    """`given_now` and the visits that are `pinned` bind a search, but are not in the problem.

    `delays` says by visit how much later than in the input the problem has it come.
    """

    objective: Objective
    plan: Plan
    schedule: Schedule
    evaluation: Evaluation
    figures: Mapping[str, str]
    changes: Changes | None
    earlier: Evaluation | None
    result: Result | None = None
    given_now: int | None = None
    pinned: frozenset[str] = frozenset()
    delays: Mapping[str, int] = field(factory=dict)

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
        return self.problem.now if self.given_now is None else self.given_now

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
                faults[name].append(self.brief(broken.message))
        arrivals = [visit.earliest_start for visit in problem.visits]
        starts = np.where(self.schedule.assigned, self.schedule.start, arrivals)
        ends = Schedule(self.schedule.door, starts).ends(problem)
        doors = [*(door.id for door in problem.doors), None]  # The last is NO_DOOR's.
        for number, door in enumerate(self.schedule.door.tolist()):
            visit, times = problem.visits[number], (int(starts[number]), int(ends[number]))
            waited = max(0, times[0] - visit.earliest_start) if problem.timed else 0
            before, its_faults = moved.get(visit.id), faults[visit.id]
            stays.append(DrawnVisit(number, visit, doors[door], *times, before, its_faults, waited))
        return stays

    @cached_property
    def span(self) -> tuple[int, int]:
        """From the first arrival to the last departure, or else to the largest capacity."""
        begins = (min(stay.start, stay.visit.earliest_start) for stay in self.stays)
        ends = (max(s.end, s.end if self.problem.timed else s.visit.latest_end) for s in self.stays)
        return min(begins, default=0), max(ends, default=1)

    @cached_property
    def is_blank(self) -> bool:
        """Whether there are visits, and none has a door."""
        return bool(self.problem.visits) and not self.schedule.assigned.any()

    @property
    def unassigned(self) -> list[DrawnVisit]:
        return [stay for stay in self.stays if stay.door is None and not stay.cancelled]

    def pins_of(self, stay: DrawnVisit) -> list[str]:
        """Which of its door and its start are fixed."""
        visit, whole = stay.visit, stay.door is not None and stay.visit.id in self.pinned
        pins = {
            self.problem.door_noun: whole or visit.pinned_door is not None,
            "start": (whole and self.problem.timed) or visit.pinned_start is not None,
        }
        return [name for name, fixed in pins.items() if fixed]

    def flows(self, number: int) -> list[DrawnFlow]:
        """Between a visit and others, the heaviest first."""
        found: dict[tuple[int, str], dict[str, float]] = defaultdict(lambda: defaultdict(float))
        for way, (name, own, others, amounts) in self._traffic:
            part = slice(*own.searchsorted([number, number + 1]))
            for other, amount in zip(others[part].tolist(), amounts[part].tolist(), strict=True):
                found[other, way][name] += amount
        flows = (DrawnFlow(*key, amounts) for key, amounts in found.items() if key[0] != number)
        return sorted(flows, key=lambda flow: -max(flow.amounts.values()))

    def brief(self, message: str) -> str:
        """A rule's message, with its times as the chart gives them."""

        def shortened(found: re.Match[str]) -> str:
            with suppress(InputError):  # It is part of a name.
                if (clock := self.problem.clock) is not None:
                    return clock_time(self.problem, clock.time(found[0]))
            return found[0]

        return _ISO_TIME.sub(shortened, message)

    def lateness(self, visit: Visit) -> str:
        """Such as "20 min late", or nothing."""
        delay = self.delays.get(visit.id, 0)
        way = "late" if delay > 0 else "early"
        return f"{length_of_time(self.problem, abs(delay))} {way}" if delay else ""

    def has_started(self, stay: DrawnVisit) -> bool:
        return stay.door is not None and self.now is not None and stay.start < self.now

    def details(self, stay: DrawnVisit) -> Iterator[tuple[str, str]]:
        """Labels and plain text, for hovering and for the search."""
        problem = self.problem
        yield problem.door_noun.capitalize(), stay.door or "none"
        if problem.timed:
            yield from self._times(stay)
        elif stay.door is not None:
            yield f"Share of the {problem.door_noun}", f"{self.shares_of_doors[stay.number]:.0%}"
        if pinned := self.pins_of(stay):
            yield "Pinned", " and ".join(pinned)
        if stay.before is not None:
            yield "Before", whereabouts(problem, stay.before)
        for name, shares in self.shares.items():
            if shares[stay.number]:
                yield f"Cost, {name}", rounded(float(shares[stay.number]))
        for fault in stay.faults[:3]:
            yield "Broken rule", fault

    def columns(self, owner: Visit | Door) -> Iterator[tuple[str, str]]:
        """Its attributes as text."""
        for name, value in owner.attributes.items():
            if name in self._time_attributes and values.is_number(value):
                yield name, clock_time(self.problem, round(value))
            elif isinstance(value, bool):
                yield name, "yes" if value else "no"
            elif value not in (None, "", ()):
                yield name, ", ".join(map(str, value)) if isinstance(value, tuple) else str(value)

    def _times(self, stay: DrawnVisit) -> Iterator[tuple[str, str]]:
        problem, visit = self.problem, stay.visit

        def between(begin: int, end: int) -> str:
            return f"{clock_time(problem, begin)} to {clock_time(problem, end)}"

        yield "Time", between(stay.start, stay.end)
        if (stay.start, stay.end) != (visit.earliest_start, visit.latest_end):
            yield "Window", between(visit.earliest_start, visit.latest_end)
        if lateness := self.lateness(visit):
            yield "Comes", lateness
        if stay.waited:
            yield "Waits", length_of_time(problem, stay.waited)
        if stay.end - stay.start != visit.duration:
            here, usual = (
                length_of_time(problem, t) for t in (stay.end - stay.start, visit.duration)
            )
            yield "Takes", f"{here} at this {problem.door_noun}, in place of {usual}"

    @cached_property
    def shares_of_doors(self) -> Floats:
        return shares_of_doors(self.problem, self.schedule)

    @cached_property
    def _traffic(self) -> list[tuple[str, Traffic]]:
        """Each cost's flows both ways, in the order of the visit that comes first in the pair."""
        found = []
        for name, source, target, amount in traffic(self.objective, self.schedule):
            for way, own, other in (("to", source, target), ("from", target, source)):
                order = own.argsort(kind="stable")
                found.append((way, Traffic(name, own[order], other[order], amount[order])))
        return found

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
