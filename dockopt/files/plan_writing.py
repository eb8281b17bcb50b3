"""A plan as a spreadsheet, in the user's own words and local times.

What a user has added to the file stays in it, or else in a copy beside it.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path

from dockopt.files.csv_text import write_csv
from dockopt.files.plan_columns import Columns, input_columns, nouns_of, plan_table
from dockopt.files.plan_notes import Notes, keep_copy, read_notes
from dockopt.files.plan_record import RECORD, Record, marks_of
from dockopt.files.plan_sheets import Findings, PlanSheets
from dockopt.files.workbook import as_text, workbook
from dockopt.files.writing import write_bytes
from dockopt.model.plan import Plan
from dockopt.model.problem import Problem
from dockopt.scenario.names import heading
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.workbooks import Sheet

SUFFIXES = (".csv", ".tsv", ".xlsx")


def write_plan_text(plan: Plan, path: Path, problem: Problem | None) -> None:
    header, *rows = plan_table(plan, problem)
    own = _kept_notes(plan, path, problem, set()).columns
    table = [[*header, *own.titles], *([*row, *own.of(row[0])] for row in rows)]
    delimiter = "\t" if path.suffix.lower() == ".tsv" else ","
    write_csv(path, (map(as_text, row) for row in table), delimiter)


def write_plan_workbook(
    plan: Plan, path: Path, problem: Problem | None, against: Plan | None, findings: Findings
) -> None:
    given = Columns() if problem is None else input_columns(problem)
    marks = marks_of(given)
    notes = _kept_notes(plan, path, problem, marks)
    more = given.beside(_titled_apart(notes.columns, given))
    sheets = list(PlanSheets(plan, problem, against, findings, more))
    record = Record([sheet.name for sheet in sheets], given.titles, marks)
    own = _named_apart(notes.sheets, [*record.sheets, RECORD])
    title = "" if problem is None else problem.name
    write_bytes(path, workbook(title, [*sheets, *own, record.sheet()]))


def _kept_notes(plan: Plan, path: Path, problem: Problem | None, marks: set[str]) -> Notes:
    notes = read_notes(path, nouns_of(problem), [row.visit for row in plan.assignments], marks)
    if not notes.complete:
        keep_copy(path, notes)
    return notes


def _titled_apart(own: Columns, given: Columns) -> Columns:
    """What a user typed in a column of the input moves to one of its own, or joins that."""
    taken = set(map(heading, given.titles))
    titles = [f"{title} (edited)" if heading(title) in taken else title for title in own.titles]
    groups: dict[object, list[int]] = {}
    for at, title in enumerate(titles):
        groups.setdefault(title if str(title).endswith(" (edited)") else at, []).append(at)

    def joined(found: Sequence[object]) -> object:
        filled = [cell for cell in found if not cells.is_blank(cell)]
        return "; ".join(map(cells.text, filled)) if filled[1:] else next(iter(filled), None)

    by_visit = {
        visit: [joined([row[at] for at in group]) for group in groups.values()]
        for visit, row in own.by_visit.items()
    }
    return Columns([titles[group[0]] for group in groups.values()], by_visit)


def _named_apart(own: Sequence[Sheet], ours: Sequence[str]) -> Iterator[Sheet]:
    reserved = set(map(str.lower, ours))
    taken = reserved | {sheet.name.lower() for sheet in own}
    for sheet in own:
        names = (f"{sheet.name[:25]} ({number})" for number in range(2, len(taken) + 2))
        free = next(name for name in names if name.lower() not in taken)
        yield sheet._replace(name=free) if sheet.name.lower() in reserved else sheet
