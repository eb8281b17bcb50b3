"""A plan as a spreadsheet, in the user's own words and local times."""

import io
from datetime import datetime
from pathlib import Path
from typing import Any

from dockopt.files.csv_text import write_csv
from dockopt.files.writing import write_bytes
from dockopt.model.plan import Assignment, Plan
from dockopt.model.problem import Problem
from dockopt.model.times import end_of

SUFFIXES = (".csv", ".tsv", ".xlsx")


def write_plan_table(plan: Plan, path: Path, problem: Problem | None) -> None:
    nouns = ("visit", "door") if problem is None else (problem.visit_noun, problem.door_noun)
    rows = [[*nouns, "start", "end", "delay"], *(_row(row, problem) for row in plan.assignments)]
    if (suffix := path.suffix.lower()) == ".xlsx":
        write_bytes(path, _workbook(rows, plan))
    else:
        write_csv(path, (map(_text, row) for row in rows), "\t" if suffix == ".tsv" else ",")


def _row(row: Assignment, problem: Problem | None) -> list[Any]:
    if problem is None or row.start is None:
        return [row.visit, row.door, row.start, row.end, None]
    visit = problem.visits[problem.visit_index(row.visit)]
    delay: float = row.start - visit.earliest_start
    if problem.clock is not None:
        delay = delay * problem.clock.unit / 60
    times = _time(row.start, problem), _time(end_of(problem, row), problem)
    return [row.visit, row.door, *times, delay if delay % 1 else int(delay)]


def _time(time: int, problem: Problem) -> int | datetime:
    """Local time, with its offset only in the hour that the clocks repeat."""
    if problem.clock is None:
        return time
    moment = problem.clock.moment(time)
    repeated = moment.replace(fold=0).utcoffset() != moment.replace(fold=1).utcoffset()
    return moment if repeated else moment.replace(tzinfo=None)


def _text(cell: Any) -> Any:
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "seconds" if cell.second else "minutes")
    return cell


def _workbook(rows: list[list[Any]], plan: Plan) -> bytes:
    import xlsxwriter

    file = io.BytesIO()
    costs: list[list[Any]] = [["status", plan.status], ["cost", plan.cost]]
    costs += [[name, cost] for name, cost in plan.breakdown.items()]
    options = {"in_memory": True, "default_date_format": "yyyy-mm-dd hh:mm"}
    with xlsxwriter.Workbook(file, options) as book:
        for name, table in (("Plan", rows), ("Cost", costs)):
            sheet = book.add_worksheet(name)
            sheet.set_column(0, 3, 20)
            for number, row in enumerate(table):
                for column, cell in enumerate(row):
                    _write(sheet, number, column, cell)
        sheet = book.get_worksheet_by_name("Plan")
        sheet.set_row(0, None, book.add_format({"bold": True}))
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)
    return file.getvalue()


def _write(sheet: Any, row: int, column: int, cell: Any) -> None:
    if isinstance(cell, datetime) and (cell.tzinfo is not None or cell.year < 1905):
        cell = _text(cell)
    if isinstance(cell, str):  # `write` would make formulas and links of some texts.
        sheet.write_string(row, column, cell)
    else:
        sheet.write(row, column, cell)
