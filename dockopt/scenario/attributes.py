"""One attribute of every visit or door: as it is, as numbers or as times."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from dockopt.model import values
from dockopt.model.arrays import Floats
from dockopt.model.door import Door
from dockopt.model.errors import InputError, capped, listed, shown
from dockopt.model.problem import Problem
from dockopt.model.visit import Visit
from dockopt.scenario.names import Names, column_named, heading, items
from dockopt.scenario.sheets.cells import text
from dockopt.scenario.sheets.reader import Reader
from dockopt.scenario.times.typed import read_time

Owners = Sequence[Visit | Door]

TIME_ATTRIBUTES = "time_attributes"  # The problem's attribute that names those of its visits.

_MOST_ERRORS = 20


def attribute_values(owners: Owners, noun: str, name: str) -> list[Any]:
    """None where it is blank. That nobody has it is an error, since the name may be misspelt."""
    known = sorted({key for owner in owners for key in owner.attributes})
    key = column_named(name, known, f"column of the {noun}s") if owners else name
    found = (owner.attributes.get(key) for owner in owners)
    return [None if value == "" else value for value in found]


def attribute_numbers(owners: Owners, noun: str, name: str | None, default: float) -> Floats:
    """Numbers from 0 up, with `default` for a blank, and for all if there is no name."""
    if name is None:
        return np.full(len(owners), default, np.float64)
    return _converted(owners, noun, name, lambda _, cell: values.number(cell, "it", 0), default)


def attribute_times(problem: Problem, name: str, near: Sequence[int]) -> Floats:
    """By visit, and NaN for a blank. A time with no date is on the day nearest to its `near`."""

    def time(index: int, cell: Any) -> float:
        if values.is_number(cell):
            return values.number(cell, "it")
        return read_time(problem, cell, (near[index], near[index]))

    return _converted(problem.visits, problem.visit_noun, name, time, np.nan)


def time_columns(reader: Reader) -> set[str]:
    """The columns of any table so far that were read as times, ours or the user's own."""
    ours = {c.name for account in reader.accounts for c in account.columns if c.kind == "time"}
    return ours.union(*(account.own_times for account in reader.accounts))


def time_attributes(problem: Problem) -> set[str]:
    """Those that hold times. A file of release 0.1 lists none, but its costs name some."""
    due = (cost.options.get("due") for cost in problem.costs)
    names = {"due", *items(problem.attributes.get(TIME_ATTRIBUTES)), *filter(None, map(text, due))}
    timed = set(map(heading, names))
    known = {name for visit in problem.visits for name in visit.attributes}
    return {name for name in known if heading(name) in timed}


def visits_by_other_names(problem: Problem) -> dict[str, list[Visit]]:
    """By their stay's name and by each name in their attribute `known_as`. These may repeat."""
    found: dict[str, list[Visit]] = {}
    for visit in problem.visits:
        for name in dict.fromkeys(items(visit.attributes.get("known_as")) + items([visit.part_of])):
            found.setdefault(name, []).append(visit)
    return found


class StayNames:
    """Finds one visit, or the parts of one stay, by any name that it has."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._by_id = problem, {visit.id: [visit] for visit in problem.visits}

    def find(self, name: str) -> list[Visit]:
        found: list[Visit] = self._by_id.get(name) or self._names.find(name)
        stays = list(dict.fromkeys(visit.part_of or visit.id for visit in found))
        if len(stays) > 1:
            raise InputError(f"{shown(name)} could be {listed(stays, 4)}; write one of those")
        return found

    @cached_property
    def _names(self) -> Names:
        return Names(visits_by_other_names(self._problem) | self._by_id, self._problem.visit_noun)


def _converted(
    owners: Owners, noun: str, name: str, convert: Callable[[int, Any], float], blank: float
) -> Floats:
    found = np.full(len(owners), blank, np.float64)
    errors: list[str] = []
    for index, cell in enumerate(attribute_values(owners, noun, name)):
        try:
            if cell is not None:
                found[index] = convert(index, cell)
        except InputError as error:
            errors += error.at(f"{noun} {shown(owners[index].id)}: {name}").messages
    if errors:
        raise InputError(*capped(errors, _MOST_ERRORS, "errors"))
    return found
