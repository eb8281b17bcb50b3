"""What became of one table's columns and rows, for messages and for `dockopt inspect`."""

from collections.abc import Sequence
from typing import NamedTuple

from attrs import define, field

from dockopt.model.errors import InputError
from dockopt.scenario.sheets.column import Column
from dockopt.scenario.sheets.faults import Faults, UnclearError
from dockopt.scenario.sheets.header import Header


@define(eq=False)
class Account:
    """Rows go by their index in the header's grid.

    `bad` collects the first error of each row, and is None unless bad rows are to be skipped.
    `gone` holds the ids of the rows that are left out. `dates` gives, for a column of times, the
    positions of the columns that its date comes from.
    """

    name: str
    header: Header
    columns: Sequence[Column]
    faults: Faults
    bad: dict[int, str] | None = None
    read: set[int] = field(factory=set)
    left_out: dict[str, list[int]] = field(factory=dict)
    ids: Sequence[str] | None = None
    gone: Sequence[str] = ()
    dates: dict[str, tuple[int, ...]] = field(factory=dict)
    own_times: set[str] = field(factory=set)  # The user's own columns that became times.

    @property
    def all_bad(self) -> bool:
        return len(self.bad or ()) > 1 and not self.read

    def is_date(self, column: str) -> bool:
        """Whether a column of the user's own gives some time its date."""
        at = self.header.positions.get(column, (-1,))[0]
        ours = any(column == one.name for one in self.columns)
        return not ours and any(at in positions for positions in self.dates.values())

    def at(self, row: int, column: str | None = None) -> str:
        return self.header.grid.at(row, column and self.header.title_of(column))

    def leave_out(self, row: int, why: str) -> None:
        self.read.discard(row)
        self.left_out.setdefault(why, []).append(row)

    def report(self, row: int, column: str | None, error: InputError) -> None:
        self.read.discard(row)
        messages = error.at(self.at(row, column)).messages
        self.faults.add(*messages)
        if self.bad is not None and not isinstance(error, UnclearError):
            self.bad.setdefault(row, messages[0])


class Checking(NamedTuple):
    """A block whose InputError is reported against a row."""

    account: Account
    row: int
    column: str | None

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        if isinstance(error, InputError):
            self.account.report(self.row, self.column, error)
        return isinstance(error, InputError)
