"""The sheets of a plan's workbook, for those who work the doors."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from math import isclose
from typing import Any

from attrs import evolve, frozen

from dockopt.files.plan_columns import Columns, nouns_of, plan_table, time_cell
from dockopt.files.workbook import Listing, sheet_name
from dockopt.model.changes import compare
from dockopt.model.errors import InputError, PluginError
from dockopt.model.evaluation import Evaluation, evaluate_plan
from dockopt.model.objective import Objective
from dockopt.model.plan import Assignment, Plan
from dockopt.model.problem import Problem
from dockopt.model.rules import Violation
from dockopt.output.notices import held_warnings
from dockopt.output.summary import told_costs
from dockopt.registry.costing import build_objective
from dockopt.registry.plugins import Registry
from dockopt.scenario.sheets.workbooks import Sheet

MOVE_NOUN = "move_noun"  # The problem's attribute that names a change of door within a stay.


@frozen(eq=False)
class Findings:
    """The rules that a plan breaks. There is no `evaluation` if its costs could not be priced."""

    violations: tuple[Violation, ...] = ()
    evaluation: Evaluation | None = None

    @classmethod
    def of(
        cls, plan: Plan, problem: Problem | None, plugins: Iterable[object], disabled: Iterable[str]
    ) -> "Findings":
        """A plan is saved even if a plugin is missing, and its workbook then says so."""
        if problem is None:
            return cls()
        try:
            with held_warnings():
                found = evaluate_plan(build_objective(problem, Registry(plugins, disabled)), plan)
            return cls(found.violations, found)
        except (InputError, PluginError) as error:
            broken = [Violation("unchecked", (), f"Not every rule could be checked: {error}")]
            with suppress(InputError):
                broken += evaluate_plan(Objective(problem, []), plan).violations
            return cls(tuple(broken))


@frozen(eq=False)
class PlanSheets:
    """`more` holds the columns that stand beside each visit."""

    plan: Plan
    problem: Problem | None
    against: Plan | None
    findings: Findings
    more: Columns

    def __iter__(self) -> Iterator[Listing | Sheet]:
        header, *rows = self._table
        yield self._listing("Plan", header, [(row[0], row) for row in rows])
        yield self._by_door()
        if self.problem is not None and any(visit.continues for visit in self.problem.visits):
            yield self._moves(self.problem)
        if self.against is not None:
            yield self._changes(self.against)
        if self.problem is not None:
            rows = [[v.rule, ", ".join(v.visits), v.message] for v in self.findings.violations]
            header = ["rule", self.problem.visit_noun, "what is wrong"]
            yield Listing("Broken rules", header, rows, range(len(rows)))
        yield Sheet("Cost", self._costs())

    @cached_property
    def _table(self) -> list[list[Any]]:
        return plan_table(self.plan, self.problem)

    def _listing(self, name: str, header: list[Any], rows: list[tuple[str, list[Any]]]) -> Listing:
        """Each row comes with the visit that it is about."""
        broken = {visit for violation in self.findings.violations for visit in violation.visits}
        return Listing(
            sheet_name(name),
            [*header, *self.more.titles],
            [[*row, *self.more.of(visit)] for visit, row in rows],
            {index for index, (visit, _) in enumerate(rows) if visit in broken},
        )

    def _by_door(self) -> Listing:
        """In the order of the doors' table, and then of time. Visits with no door come last."""
        assignments, (header, *rows) = self.plan.assignments, self._table
        doors = [door.id for door in self.problem.doors] if self.problem else []
        doors = doors or sorted({row.door for row in assignments if row.door})
        ranks: dict[str | None, int] = {door: rank for rank, door in enumerate(doors)}
        places = [(ranks.get(row.door, len(ranks)), row.start or 0) for row in assignments]
        rows = [rows[index] for index in sorted(range(len(rows)), key=places.__getitem__)]
        header, *rows = ([row[1], row[0], *row[2:]] for row in (header, *rows))
        listing = self._listing(f"By {header[0]}", header, [(row[1], row) for row in rows])
        return evolve(
            listing, firsts={i for i in range(1, len(rows)) if rows[i][0] != rows[i - 1][0]}
        )

    def _moves(self, problem: Problem) -> Listing:
        """Each part of a stay that is at another door than the part before it."""
        placed = {row.visit: row for row in self.plan.assignments if row.door is not None}
        moves = [
            (visit.part_of or visit.id, placed[visit.continues], placed[visit.id])
            for visit in problem.visits
            if visit.id in placed and visit.continues in placed
            if placed[visit.continues].door != placed[visit.id].door
        ]
        rows = [
            (new.visit, [time_cell(new.start, problem), stay, old.door, new.door])
            for stay, old, new in sorted(moves, key=lambda move: move[2].start or 0)
        ]
        door = problem.door_noun
        header = ["time", problem.visit_noun, f"from {door}", f"to {door}"]
        return self._listing(f"{problem.attributes.get(MOVE_NOUN, 'move')}s", header, rows)

    def _changes(self, against: Plan) -> Listing:
        changes, (visit, door) = compare(against, self.plan), nouns_of(self.problem)
        timed = self.problem is None or self.problem.timed
        pairs = [
            *((door, change.before, change.after) for change in changes.moved),
            *(("start", change.before, change.after) for change in changes.retimed if timed),
            *(("added", Assignment(row.visit), row) for row in changes.added),
            *(("removed", row, Assignment(row.visit)) for row in changes.removed),
        ]
        header = [visit, "change", f"earlier {door}", f"new {door}"]
        rows: list[list[Any]] = [[new.visit, what, old.door, new.door] for what, old, new in pairs]
        if timed:
            header += ["earlier start", "new start"]
            for row, (_, *both) in zip(rows, pairs, strict=True):
                row += [time_cell(one.start, self.problem) for one in both]
        return self._listing("Changes", header, [(row[0], row) for row in rows])

    def _costs(self) -> list[list[Any]]:
        """What a plan says of itself no longer holds once it, or its problem, is edited."""
        plan, found = self.plan, self.findings.evaluation
        status: str = plan.status
        cost, breakdown, bounds = plan.cost, plan.breakdown, {"bound": plan.bound, "gap": plan.gap}
        if found is not None:
            same = cost is not None and isclose(cost, found.cost)
            if not same or found.valid != (status in ("optimal", "feasible")):
                status, bounds = "feasible" if found.valid else "not valid", {}
            cost, breakdown = found.cost, found.breakdown
        terms = told_costs(self.problem, breakdown).items()
        known = ([name, value] for name, value in bounds.items() if value is not None)
        return [["status", status], ["cost", cost], *map(list, terms), *known]
