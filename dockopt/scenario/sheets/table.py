"""A table once it is read: typed rows that remember where they came from."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from typing import Any

from attrs import field, frozen

from dockopt.model.errors import InputError
from dockopt.scenario.sheets.account import Account, Checking
from dockopt.scenario.sheets.cells import text


@frozen(eq=False)
class Row:
    """`row["arrival"]` is a column's value. `attributes` holds the user's other columns.

    `undated` names the times that were written with no date. In closures, `whole_day` names those
    that were written as a date alone.
    """

    place: str
    values: Mapping[str, Any]
    attributes: Mapping[str, Any]
    _account: Account = field(repr=False)
    _index: int = field(repr=False)
    undated: Collection[str] = ()
    whole_day: Collection[str] = ()

    def __getitem__(self, column: str) -> Any:
        return self.values[column] if column in self.values else self.attributes[column]

    def report(self, message: str, column: str | None = None) -> None:
        """Note an error in this row, and carry on."""
        self._account.report(self._index, column, InputError(message))

    def checking(self, column: str | None = None) -> AbstractContextManager[None]:
        """A block in which an InputError is noted against this row, and ends only the block."""
        return Checking(self._account, self._index, column)

    def leave_out(self, why: str) -> None:
        """Tell `dockopt inspect` that the domain does not use this row: "on another day"."""
        self._account.leave_out(self._index, why)

    def title(self, column: str) -> str:
        """The user's own header for a column."""
        return self._account.header.title_of(column)

    def written(self, column: str) -> str:
        """The cell as it stands in the table; of a date and a time apart, the time."""
        header = self._account.header
        found = header.positions.get(column, ())[-1:]
        return text([cell for at in found for cell in header.grid.rows[self._index][at : at + 1]])


@frozen(eq=False)
class Table:
    """The rows without errors; the errors wait for `Scenario.raise_errors`.

    `columns` names those that the user gave. `ids` includes the ids of rows with errors, so that a
    reference to one is no second error; it is None if the table could not be read at all.
    `dated` says whether any of its times has a date. `faulty` holds the rows with errors, with
    None for each value that could not be read. `left_out` holds the rows that `where` or
    `bad_rows` leaves out, or that refer to such a row, with each of their values as text or None.
    """

    place: str
    rows: Sequence[Row] = ()
    columns: Sequence[str] = ()
    ids: Sequence[str] | None = None
    dated: bool = False
    faulty: Sequence[Row] = ()
    left_out: Sequence[Row] = ()

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)
