"""The input and the work on it at one moment: the day, the plan, and the verdict of `check`."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, Self

from attrs import evolve, frozen

from dockopt.board.day import edited_day
from dockopt.board.work import OF_THE_DAY, Stamps, Work
from dockopt.model.errors import InputError
from dockopt.model.objective import Objective
from dockopt.model.plan import Assignment, Plan, PlanStatus
from dockopt.model.problem import Problem
from dockopt.model.rules.rule import UNFINISHED
from dockopt.model.schedule import NO_DOOR, Schedule
from dockopt.model.standing import stacked
from dockopt.model.visit import Visit
from dockopt.planning.replanning import Replanning
from dockopt.registry.costing import build_objective
from dockopt.registry.plugins import Registry
from dockopt.report.view import View


@frozen(eq=False)
class Situation:
    """`given` is the input as it was read, and `objective` is that of the edited day."""

    given: Problem
    registry: Registry
    work: Work
    objective: Objective

    @classmethod
    def of(cls, given: Problem, registry: Registry, work: Work) -> Self:
        return cls(given, registry, work, build_objective(edited_day(given, work), registry))

    def with_work(self, work: Work) -> Self:
        if all(work[topic] == self.work[topic] for topic in OF_THE_DAY):
            return evolve(self, work=work)
        return self.of(self.given, self.registry, work)

    @property
    def day(self) -> Problem:
        return self.objective.problem

    @cached_property
    def stamps(self) -> Stamps:
        return Stamps(self.given)

    @property
    def now(self) -> int | None:
        stamp = self.work["times"].get("now")
        return None if stamp is None else self.stamps.time(stamp)

    @cached_property
    def schedule(self) -> Schedule:
        doors = {door.id: index for index, door in enumerate(self.day.doors)}
        places = [self._place(visit, doors) for visit in self.day.visits]
        schedule = Schedule([door for door, _ in places], [start for _, start in places])
        return schedule if self.day.timed else stacked(self.day, schedule)

    @cached_property
    def plan(self) -> Plan:
        return Plan(self.schedule.assignments(self.day))

    @cached_property
    def view(self) -> View:
        return self.viewed(self.plan, None)

    @property
    def priced_plan(self) -> Plan:
        found = self.view.evaluation
        unfinished = all(broken.rule in UNFINISHED for broken in found.violations)
        status: PlanStatus = "feasible" if found.valid else "partial" if unfinished else "unchecked"
        return evolve(self.plan, status=status, cost=found.cost, breakdown=found.breakdown)

    def viewed(self, plan: Plan, against: Plan | None) -> View:
        view = View.of(self.objective, self.registry, plan, against)
        pinned, delays = frozenset(self.work["pins"]), self.work["delays"]
        return evolve(view, given_now=self.now, pinned=pinned, delays=delays)

    def places(self, rows: Iterable[Assignment]) -> dict[str, Any]:
        """As the work holds them. Rows of visits that the day lacks are left out."""
        stamp, opens = self.stamps.of, {visit.id: visit.earliest_start for visit in self.day.visits}
        return {
            row.visit: None
            if row.start is None
            else [row.door, stamp(row.start), stamp(opens[row.visit])]
            for row in rows
            if row.visit in opens
        }

    def as_of_now(self, day: Problem) -> Objective:
        """With what has started pinned, as `solve --now` does it."""
        objective = Objective(day, self.objective.charges)
        return Replanning(objective, self.plan, self.now, 0, 0, waiting=False).objective

    def pinned(self, visit: Visit) -> Visit:
        """Fixed where the plan has it."""
        row = self.plan[visit.id]
        try:
            start = row.start if self.day.timed else None
            return evolve(visit, pinned_door=row.door, pinned_start=start)
        except InputError:
            fault = self.view.stays[self.day.visit_index(visit.id)].faults[0]
            raise InputError(f"no plan can keep this pin: {fault}; move it or unpin it") from None

    def _place(self, visit: Visit, doors: dict[str, int]) -> tuple[int, int]:
        """A visit whose window has moved keeps its door, and its start if that is still in it."""
        door, stamp, opened = self.work["places"].get(visit.id, (None, 0, 0))
        if door not in doors or visit.id in self.work["cancelled"]:
            return NO_DOOR, 0
        start = self.stamps.time(stamp)
        if opened != self.stamps.of(visit.earliest_start):
            first, last = self.day.start_range(visit)
            start = first if stamp == opened else max(first, min(start, last))
        return doors[door], start
