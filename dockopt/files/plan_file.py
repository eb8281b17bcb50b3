"""Plan files: JSON, or a spreadsheet by its extension. With a clock, times are ISO 8601 text."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import attrs

from dockopt.files import plan_reading, plan_writing
from dockopt.files.documents import read_document, write_document
from dockopt.files.guards import check_plan_target
from dockopt.files.plan_sheets import Findings
from dockopt.files.problem_file import read_entry
from dockopt.files.writing import PathLike
from dockopt.model import limits, values
from dockopt.model.clock import Clock
from dockopt.model.errors import InputError, within
from dockopt.model.plan import Assignment, Plan
from dockopt.model.problem import Problem
from dockopt.registry.options import build
from dockopt.scenario.loading import read_settings
from dockopt.scenario.names import Names
from dockopt.scenario.sheets.content import read_bytes

FORMAT = "dockopt-plan"

PlanSource = PathLike | Mapping[str, Any]

_TIMES = ("start", "end")


def load_plan(path: PlanSource, problem: Problem | None = None) -> Plan:
    """Read a plan file. Clock times need the `problem` whose clock they follow.

    A table in other words is given by its settings, as in a scenario: a dictionary or a .toml file.
    """
    return _load(path, problem, outdated=False)


def load_earlier_plan(path: PlanSource, problem: Problem) -> Plan:
    """Like `load_plan`, but a table may name visits and doors that the problem lacks."""
    return _load(path, problem, outdated=True)


def _table_settings(path: Path) -> tuple[dict[str, Any], Path] | None:
    """Those of a plan that is a table, and the folder that they start from."""
    if not path.exists():
        raise InputError(f"{path}: there is no such file; check the path")
    if path.suffix.lower() in plan_reading.SUFFIXES:
        return {"file": path}, Path()
    with within(str(path)):
        if path.suffix.lower() != ".toml" or read_bytes(path).lstrip().startswith(b"{"):
            return None
        if "domain" in (settings := read_settings(path)):
            raise InputError("this is a scenario, not a plan; give the scenario first")
        return settings, path.parent


def _load(source: PlanSource, problem: Problem | None, outdated: bool) -> Plan:
    if isinstance(source, Mapping):
        return plan_reading.read_plan_table(source, Path(), problem, outdated=outdated)
    if table := _table_settings(Path(source)):
        return plan_reading.read_plan_table(*table, problem, outdated=outdated)
    return _read_json(Path(source), problem)


def _read_json(path: Path, problem: Problem | None) -> Plan:
    clock = None if problem is None else problem.clock
    with within(str(path)):
        body = read_document(path, FORMAT)
        if "assignments" in body:
            rows = values.items(body["assignments"], "assignments")
            limits.check_count("assignments", len(rows), limits.MAX_VISITS)
            body["assignments"] = [
                _assignment(row, f"assignments[{index}]", clock) for index, row in enumerate(rows)
            ]
            if problem is not None:
                body["assignments"] = _respelt(body["assignments"], problem)
        body.pop("gap", None)  # It follows from the cost and the bound.
        return build(Plan, body)


def save_plan(
    plan: Plan,
    path: PathLike,
    problem: Problem | None = None,
    *,
    against: Plan | None = None,
    plugins: Iterable[object] = (),
    disabled_plugins: Iterable[str] = (),
) -> None:
    """Write a plan file, with clock times if `problem` has a clock.

    A workbook also lists the changes `against` an earlier plan, and the rules that `check` finds
    broken with these plugins.
    """
    check_plan_target(path)
    path = Path(path)
    if path.suffix.lower() == ".xlsx":
        findings = Findings.of(plan, problem, plugins, disabled_plugins)
        plan_writing.write_plan_workbook(plan, path, problem, against, findings)
    elif path.suffix.lower() in plan_writing.SUFFIXES:
        plan_writing.write_plan_text(plan, path, problem)
    else:
        _write_json(plan, path, problem)


def _write_json(plan: Plan, path: Path, problem: Problem | None) -> None:
    rows = [attrs.asdict(row) for row in plan.assignments]
    if problem is not None and problem.clock is not None:
        for row in rows:
            row |= {key: problem.clock.text(row[key]) for key in _TIMES if row[key] is not None}
    body = {"status": plan.status, "cost": plan.cost, "breakdown": plan.breakdown}
    body |= {key: value for key in ("bound", "gap") if (value := getattr(plan, key)) is not None}
    write_document(path, FORMAT, body | {"assignments": rows})


def _assignment(row: Any, place: str, clock: Clock | None) -> Any:
    for key in _TIMES:
        if isinstance(row, dict) and isinstance(row.get(key), str):
            with within(f"{place}: {key}"):
                if clock is None:
                    raise InputError(
                        "it is text, but the problem has no clock; give a whole number, or read "
                        "the plan with the scenario that it was made for"
                    )
                row[key] = clock.time(row[key])
    return read_entry(Assignment, row, place)


def _respelt(rows: list[Assignment], problem: Problem) -> list[Assignment]:
    """With the problem's own spelling of each name; one that it lacks stays as it is."""
    visit_ids, door_ids = ({one.id for one in some} for some in (problem.visits, problem.doors))
    if all(row.visit in visit_ids and (row.door in door_ids or not row.door) for row in rows):
        return rows
    visits, doors = Names(visit_ids, problem.visit_noun), Names(door_ids, problem.door_noun)
    return [
        attrs.evolve(
            row, visit=visits.get(row.visit) or row.visit, door=doors.get(row.door) or row.door
        )
        for row in rows
    ]


def edited_day_of(plan: Path) -> Path:
    """Where the board keeps the input with its delays, cancellations and closures."""
    return plan.with_name(f"{plan.stem}.day.json")
