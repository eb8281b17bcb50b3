"""A plan as a spreadsheet, in the user's own words and local times."""

import io
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any

from dockopt.files.csv_text import write_csv
from dockopt.files.plan_notes import UNTOUCHED, keep_copy, read_notes
from dockopt.files.writing import write_bytes
from dockopt.model.plan import Assignment, Plan
from dockopt.model.problem import Problem
from dockopt.model.schedule import Schedule
from dockopt.model.standing import shares_of_doors
from dockopt.model.times import end_of
from dockopt.output.summary import told_costs
from dockopt.scenario.sheets.workbooks import Sheet

SUFFIXES = (".csv", ".tsv", ".xlsx")

_FORMATS = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", time: "hh:mm", timedelta: "[h]:mm"}


def write_plan_table(plan: Plan, path: Path, problem: Problem | None) -> None:
    """What a user has added to the file stays in it, or else in a copy beside it."""
    nouns = ("visit", "door") if problem is None else (problem.visit_noun, problem.door_noun)
    if problem is None or problem.timed:
        rows = [[*nouns, "start", "end", "delay"], *(_row(r, problem) for r in plan.assignments)]
    else:
        rows = [[*nouns, "share of door"], *_standing_rows(plan, problem)]
    notes = read_notes(path, nouns, [row.visit for row in plan.assignments])
    rows[0] += notes.titles
    for row in rows[1:]:
        row += notes.by_visit.get(row[0], [None] * len(notes.titles))
    if not notes.complete:
        keep_copy(path, notes)
    if (suffix := path.suffix.lower()) == ".xlsx":
        write_bytes(path, _workbook(rows, _costs(plan, problem), notes.sheets))
    else:
        write_csv(path, (map(_text, row) for row in rows), "\t" if suffix == ".tsv" else ",")


def _standing_rows(plan: Plan, problem: Problem) -> Iterator[list[Any]]:
    shares = shares_of_doors(problem, Schedule.from_assignments(problem, plan.assignments))
    for row in plan.assignments:
        yield [row.visit, row.door, round(float(shares[problem.visit_index(row.visit)]), 4) or None]


def _row(row: Assignment, problem: Problem | None) -> list[Any]:
    if problem is None or row.start is None:
        return [row.visit, row.door, row.start, row.end, None]
    visit = problem.visits[problem.visit_index(row.visit)]
    delay: float = row.start - visit.earliest_start
    if problem.clock is not None:
        delay = delay * problem.clock.unit / 60
    times = _time(row.start, problem), _time(end_of(problem, row), problem)
    return [row.visit, row.door, *times, delay if delay % 1 else int(delay)]


def _time(at: int, problem: Problem) -> int | datetime:
    """Local time, with its offset only in the hour that the clocks repeat."""
    if problem.clock is None:
        return at
    moment = problem.clock.moment(at)
    repeated = moment.replace(fold=0).utcoffset() != moment.replace(fold=1).utcoffset()
    return moment if repeated else moment.replace(tzinfo=None)


def _text(cell: Any) -> Any:
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "seconds" if cell.second else "minutes")
    return cell


def _costs(plan: Plan, problem: Problem | None) -> list[list[Any]]:
    terms = told_costs(problem, plan.breakdown).items()
    bounds = [
        [name, value]
        for name, value in (("bound", plan.bound), ("gap", plan.gap))
        if value is not None
    ]
    return [["status", plan.status], ["cost", plan.cost], *map(list, terms), *bounds]


def _workbook(rows: list[list[Any]], costs: list[list[Any]], own: Sequence[Sheet]) -> bytes:
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        styles = {kind: book.add_format({"num_format": form}) for kind, form in _FORMATS.items()}
        for table in (Sheet("Plan", rows), Sheet("Cost", costs), *own):
            sheet = book.add_worksheet(table.name)
            sheet.set_column(0, 3, 20)
            if table.hidden:
                sheet.hide()
            for number, row in enumerate(table.rows):
                for column, cell in enumerate(row):
                    _write(sheet, number, column, cell, styles)
        sheet = book.get_worksheet_by_name("Plan")
        sheet.set_row(0, None, book.add_format({"bold": True}))
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)
    with zipfile.ZipFile(file, "a") as archive:
        archive.comment = UNTOUCHED
    return file.getvalue()


def _write(sheet: Any, row: int, column: int, cell: Any, styles: Mapping[type, Any]) -> None:
    if isinstance(cell, datetime) and (cell.tzinfo is not None or cell.year < 1905):
        cell = _text(cell)
    if cell and isinstance(cell, str):  # `write` would make formulas and links of some texts.
        sheet.write_string(row, column, cell)
    else:
        sheet.write(row, column, cell, styles.get(type(cell)))
