"""A plan that was made for an earlier state of the problem, and may name what has since gone."""

from pathlib import Path

import attrs

from dockopt.files.plan_file import load_plan
from dockopt.files.plan_reading import SUFFIXES, names_in
from dockopt.files.writing import PathLike
from dockopt.model.door import Door
from dockopt.model.plan import Plan
from dockopt.model.problem import Problem
from dockopt.model.visit import Visit
from dockopt.scenario.names import Names, visit_names


def load_earlier_plan(path: PathLike, problem: Problem) -> Plan:
    """Like `load_plan`, but a spreadsheet may name visits and doors that the problem lacks."""
    if Path(path).suffix.lower() in SUFFIXES and Path(path).exists():
        problem = _with_stand_ins(problem, Path(path))
    return load_plan(path, problem)


def _with_stand_ins(problem: Problem, path: Path) -> Problem:
    visits, doors = names_in(path, problem)
    visits = _unknown(visits, visit_names(problem))
    doors = _unknown(doors, Names([door.id for door in problem.doors], problem.door_noun))
    first = min((visit.earliest_start for visit in problem.visits), default=0)
    return attrs.evolve(
        problem,
        visits=[*problem.visits, *(Visit(name, first, first + 1, 1) for name in visits)],
        doors=[*problem.doors, *map(Door, doors)],
        precedences=(),
        travel_times={},
    )


def _unknown(written: list[str], known: Names) -> list[str]:
    return [name for name in dict.fromkeys(written) if known.get(name) is None]
