"""A plan that was made for an earlier state of the problem, and may name what has since gone."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import attrs

from dockopt.files.plan_file import load_plan
from dockopt.files.plan_reading import SUFFIXES
from dockopt.files.writing import PathLike
from dockopt.model.door import Door
from dockopt.model.plan import Plan
from dockopt.model.problem import Problem
from dockopt.model.visit import Visit
from dockopt.scenario.sheets.cells import Names
from dockopt.scenario.sheets.column import Column
from dockopt.scenario.sheets.reader import Reader
from dockopt.scenario.times.timeline import Timeline


def load_earlier_plan(path: PathLike, problem: Problem) -> Plan:
    """Like `load_plan`, but a spreadsheet may name visits and doors that the problem lacks."""
    if Path(path).suffix.lower() in SUFFIXES and Path(path).exists():
        problem = _with_stand_ins(problem, Path(path))
    return load_plan(path, problem)


def _with_stand_ins(problem: Problem, path: Path) -> Problem:
    """Faults in the table are left for `load_plan` to report."""
    columns = [
        Column(problem.visit_noun, aliases=("visit", "id")),
        Column(problem.door_noun, default=None, aliases=("door", "stand")),
        *(Column(time, default=None) for time in ("start", "end")),
    ]
    rows = list(Reader(Path(), Timeline()).table("plan", {"file": path}, columns))
    stays = {str(visit.attributes.get(problem.visit_noun, visit.id)) for visit in problem.visits}
    known = stays | {visit.id for visit in problem.visits}
    visits = _unknown((row[problem.visit_noun] for row in rows), known)
    doors = _unknown((row[problem.door_noun] for row in rows), (door.id for door in problem.doors))
    first = min((visit.earliest_start for visit in problem.visits), default=0)
    return attrs.evolve(
        problem,
        visits=[*problem.visits, *(Visit(name, first, first + 1, 1) for name in visits)],
        doors=[*problem.doors, *map(Door, doors)],
        precedences=(),
        travel_times={},
    )


def _unknown(written: Iterable[str | None], known: Iterable[str]) -> Iterator[str]:
    """A CSV file has an apostrophe before a name that looks like a formula."""
    names = Names(sorted(known), "name")
    for name in dict.fromkeys(form for w in written if w for form in (w, w.lstrip("'") or w)):
        if names.get(name) is None:
            yield name
