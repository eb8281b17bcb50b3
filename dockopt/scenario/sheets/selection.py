"""A table's `where`: which of its rows are to be read."""

import operator
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from datetime import date, time
from difflib import get_close_matches
from typing import Any

from dockopt.model import values
from dockopt.model.errors import InputError, shown, unknown, within
from dockopt.output.notices import warn
from dockopt.scenario.names import column_named, flag, heading, loose
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.numbers import Numbers
from dockopt.scenario.times.stamps import Stamps, has_date, looks_like_time

_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}

Test = Callable[[Any], bool]


class Selection:
    """`unreadable` holds, by row, the column and the error of a cell that cannot be compared."""

    def __init__(
        self,
        place: str,
        columns: Mapping[str, Iterable[Any]],
        titled: Mapping[str, Iterable[Any]],
        numbers: Numbers,
        stamps: Stamps,
    ) -> None:
        """A column goes by our name for it, or else by its title."""
        ours = set(map(heading, columns))
        self._columns = {**columns, **{t: c for t, c in titled.items() if heading(t) not in ours}}
        self._place, self._numbers, self._stamps = place, numbers, stamps
        self.unreadable: dict[int, tuple[str, InputError]] = {}

    def rows(self, where: Any, among: set[int]) -> set[int]:
        """A list fits if any entry does, and a set of conditions if all do."""
        if isinstance(where, list | tuple):
            return set().union(*(self.rows(entry, among) for entry in where))
        for name, wanted in values.mapping(where, "each condition").items():
            if name == "not":
                among = among - self.rows(wanted, among)
            elif name == "or":
                among = self.rows(values.items(wanted, "or"), among)
            else:
                among = self._passing(column_named(name, self._columns), wanted, among)
        return among

    def _passing(self, column: str, wanted: Any, among: set[int]) -> set[int]:
        with within(column):
            test = cells.remembering(self._test(column, wanted))
        passing = set()
        for row, cell in enumerate(self._columns[column]):
            try:
                if row in among and test(cell):
                    passing.add(row)
            except InputError as error:
                self.unreadable[row] = column, error
        return passing

    def _test(self, column: str, wanted: Any) -> Test:
        if isinstance(wanted, Mapping):
            tests = [self._condition(column, *entry) for entry in wanted.items()]
            return lambda cell: all(test(cell) for test in tests)
        choices = wanted if isinstance(wanted, list | tuple) else [wanted]
        names = {loose(choice) for choice in choices if not _is_typed(choice)}
        tests = [self._typed(column, choice) for choice in choices if _is_typed(choice)]
        self._warn_of_misspellings(column, names)
        return lambda cell: (
            loose(cell) in names
            or ("" in names and cells.is_void(cell))
            or any(test(cell) for test in tests)
        )

    def _typed(self, column: str, wanted: Any) -> Test:
        if isinstance(wanted, Mapping):
            return self._test(column, wanted)

        def same(cell: Any) -> bool:
            if loose(cell) == loose(wanted):
                return True
            if isinstance(wanted, bool):
                return (not cells.is_void(cell) and flag(cell)) == wanted
            return equal(cell)

        equal = bool if isinstance(wanted, bool) else self._comparison(operator.eq, wanted)
        return same

    def _condition(self, column: str, key: str, wanted: Any) -> Test:
        if key == "not":
            test = self._test(column, wanted)
            return lambda cell: not test(cell)
        if key not in _COMPARISONS:
            raise unknown("test", key, ["not", *_COMPARISONS])
        return self._comparison(_COMPARISONS[key], wanted)

    def _comparison(self, holds: Callable[[Any, Any], bool], bound: Any) -> Test:
        """A date is compared with dates and a time of day with times of day. A blank fails."""
        if self._numbers.reads(bound) and not has_date(bound):
            limit = self._numbers.number(bound)
            return lambda cell: not cells.is_void(cell) and holds(self._amount(cell), limit)
        moment = self._stamps.read(bound.isoformat() if isinstance(bound, date) else bound)
        parts = [part for part in (0, 1) if moment[part] is not None]

        def test(cell: Any) -> bool:
            if cells.is_void(cell):
                return False
            stamp = self._stamps.read(cell)
            if any(stamp[part] is None for part in parts):
                raise InputError(f"`where` cannot compare it with {shown(bound)}; write both alike")
            return holds([stamp[part] for part in parts], [moment[part] for part in parts])

        return test

    def _amount(self, cell: Any) -> float:
        with suppress(InputError):
            return self._numbers.minutes(cell)
        return self._numbers.number(cell)

    def _warn_of_misspellings(self, column: str, names: set[str]) -> None:
        spellings = dict.fromkeys(map(cells.text, self._columns[column])) if names else {}
        present = {loose(spelling): spelling for spelling in spellings}
        for name in sorted(filter(str.isalpha, names - present.keys())):
            for near in get_close_matches(name, present.keys() - names, n=1, cutoff=0.85):
                warn(
                    f"{self._place}: where: no row has {shown(name)} in {column}; "
                    f"did you mean {shown(present[near])}?"
                )


def _is_typed(wanted: Any) -> bool:
    """Whether it is more than a name, so that its spelling may differ from the cells'."""
    if isinstance(wanted, str):
        return not wanted.isdigit() and (has_date(wanted) or looks_like_time(wanted))
    return isinstance(wanted, Mapping | bool | date | time)
