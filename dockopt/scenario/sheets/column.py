"""What a domain wants from one column."""

from collections.abc import Collection, Sequence
from enum import Enum
from typing import Any, Literal

from attrs import field, frozen

Kind = Literal["id", "text", "list", "flag", "number", "whole", "minutes", "time", "date", "any"]

WORDS = ("id", "text", "list", "flag", "any")
"""The kinds whose cells need hold no digit."""


class _Required(Enum):
    REQUIRED = "required"


@frozen(eq=False)
class Column:
    """A column by our name for it. Without a `default` it must be there, and filled in.

    | kind          | value                                                                 |
    | id            | text that no other row has; `Table.ids` lists them                    |
    | text          | text, trimmed; the number 12.0 is "12"                                |
    | list          | a tuple of texts, from "A, B"                                         |
    | flag          | True or False, from yes, no, 1, 0 and the like                        |
    | number, whole | a float or an int, from `least` up; None allows any                   |
    | minutes       | a length of time as an int, from 90, "1:30" or "90 min"               |
    | time          | the problem's integer time, in minutes                                |
    | date          | a `datetime.date`                                                     |
    | any           | times, numbers or text, whichever the whole column holds              |

    A text, or each item of a list, must be among `choices` if those are given, and comes back
    spelt as it is there: `Column("from", choices=trucks.ids, noun="truck")`. A mapping as
    `choices` turns each spelling into its value. A time with no date is the first such time from
    the one in the column `after`, or from `early` minutes before that. `aliases` are other headers
    that mean this column.

    An id that `repeats` may stand in several rows, which the domain then tells apart.
    If `choices` holds a table's `ids`, a row that needs one of its left-out rows is left out too.
    A number with a `unit`, such as "m", is converted if its cell or header names another.
    """

    name: str
    kind: Kind = "text"
    default: Any = field(default=_Required.REQUIRED, kw_only=True)
    aliases: Sequence[str] = field(default=(), kw_only=True)
    least: float | None = field(default=0, kw_only=True)
    choices: Collection[str] | None = field(default=None, kw_only=True)
    noun: str | None = field(default=None, kw_only=True)
    after: str | None = field(default=None, kw_only=True)
    early: int = field(default=0, kw_only=True)
    repeats: bool = field(default=False, kw_only=True)
    unit: str | None = field(default=None, kw_only=True)

    @property
    def required(self) -> bool:
        return self.default is _Required.REQUIRED


@frozen(eq=False)
class DayOrTime(Column):
    """A column of times in which a date alone is the start of that day; see `Row.whole_day`."""
