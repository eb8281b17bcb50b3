"""The rows of a plan's table, in the problem's own names and times."""

from collections import defaultdict
from collections.abc import Sequence

import attrs

from dockopt.model.errors import InputError, listed, shown
from dockopt.model.plan import Assignment
from dockopt.model.problem import Problem
from dockopt.model.schedule import Schedule
from dockopt.model.standing import stacked
from dockopt.model.times import end_of
from dockopt.model.visit import Visit
from dockopt.scenario.attributes import visits_by_other_names
from dockopt.scenario.names import Names, visit_names
from dockopt.scenario.sheets.table import Row
from dockopt.scenario.times.stamps import Stamps
from dockopt.scenario.times.timeline import Timeline


class PlanRows:
    """A row names a visit, a whole stay, or what a visit is `known_as`, such as one of its legs."""

    def __init__(self, problem: Problem, timeline: Timeline, outdated: bool) -> None:
        self._problem, self._timeline, self._outdated = problem, timeline, outdated
        self._visits = visit_names(problem)
        self._known_as = Names(visits_by_other_names(problem), problem.visit_noun)
        self._doors = Names([door.id for door in problem.doors], problem.door_noun)
        self._stated: list[Assignment] = []
        self._by_other_names: dict[Assignment, None] = {}
        self._implied: dict[str, Assignment] = {}

    def add(self, row: Row, name: str, door: str | None) -> None:
        if self._visits.get(name) is None and (namesakes := self._known_as.get(name)):
            parts = self._meant(row, name, namesakes)
            stay = self._visits.find(parts[0].part_of or parts[0].id)
            self._by_other_names |= dict.fromkeys(self._placed(row, parts, door, len(stay) == 1))
            for part in self._placed(row, stay, door, timed=False):
                self._implied.setdefault(part.visit, part)
        elif self._outdated and self._visits.get(name) is None:
            first, last = self._problem.horizon
            self._stated += self._placed(row, [Visit(name, first, max(last, first + 1), 1)], door)
        else:
            parts = self._visits.find(name)
            self._stated += self._placed(row, parts, door, len(parts) == 1)

    def assignments(self) -> list[Assignment]:
        """A part that no row names stays at the door of the first row about its stay."""
        found = [*self._stated, *self._by_other_names]
        named = {row.visit for row in found}
        found += [row for row in self._implied.values() if row.visit not in named]
        return found if self._problem.timed else self._stacked(found)

    def _meant(self, row: Row, name: str, namesakes: Sequence[Visit]) -> list[Visit]:
        """A name may come back each day. The row's time or date shows which stay it means."""
        stays = defaultdict(list)
        for visit in namesakes:
            stays[visit.part_of or visit.id].append(visit)
        if len(stays) > 1:
            gaps = {stay: min(self._gap(row, v) for v in parts) for stay, parts in stays.items()}
            nearest = [stay for stay, gap in gaps.items() if gap == min(gaps.values())]
            if len(nearest) > 1:
                mend = "write one of those, or give its start or a column date"
                raise InputError(f"{shown(name)} could be {listed(nearest, 4)}; {mend}")
            return stays[nearest[0]]
        return list(namesakes)

    def _gap(self, row: Row, visit: Visit) -> int:
        clock, written = self._problem.clock, row.attributes.get("date")
        if row["start"] is not None:
            start = self._times(row, visit)[0]
            return max(visit.earliest_start - start, start - visit.latest_end, 0)
        if clock is None or written is None:
            return 0
        day = Stamps((), self._timeline.date_order, None, [written]).day(written)
        return abs((clock.moment(visit.earliest_start).date() - day).days)

    def _placed(
        self, row: Row, parts: Sequence[Visit], door: str | None, timed: bool = True
    ) -> list[Assignment]:
        """Unless they are `timed` by the row, the parts start as early as they may."""
        if door is None:
            return [Assignment(visit.id) for visit in parts]
        door = door if self._outdated and self._doors.get(door) is None else self._doors.find(door)
        found = []
        for visit in parts:
            start, end = self._problem.start_range(visit)[0], None
            if timed and row["start"] is not None:
                start, end = self._times(row, visit)
            placed = Assignment(visit.id, door, start, end)
            if self._is_current(placed):
                placed = attrs.evolve(placed, end=end_of(self._problem, placed))
            found.append(placed)
        return found

    def _is_current(self, row: Assignment) -> bool:
        return bool(self._visits.get(row.visit) and self._doors.get(row.door))

    def _times(self, row: Row, visit: Visit) -> tuple[int, int | None]:
        """A start with no date is on whichever day brings it nearest to the visit's window."""
        window = visit.earliest_start, visit.latest_start
        days = self._timeline.days_to(row["start"], window) if "start" in row.undated else 0
        start = self._timeline.days_later(row["start"], days) if days else row["start"]
        late = days and "end" in row.undated
        return start, self._timeline.days_later(row["end"], days) if late else row["end"]

    def _stacked(self, rows: Sequence[Assignment]) -> list[Assignment]:
        problem = self._problem
        schedule = Schedule.from_assignments(problem, filter(self._is_current, rows))
        placed = {row.visit: row for row in stacked(problem, schedule).assignments(problem)}
        return [placed[row.visit] if self._is_current(row) else row for row in rows]
