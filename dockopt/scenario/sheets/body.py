"""Which rows under a header are data, and which are totals, headings or notes."""

import re
from collections.abc import Sequence
from itertools import chain, pairwise
from math import isclose
from typing import Any

from dockopt.model.errors import InputError, listed, shown
from dockopt.output.notices import warn
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.account import Account
from dockopt.scenario.sheets.column import WORDS
from dockopt.scenario.sheets.grid import cell_at
from dockopt.scenario.sheets.numbers import Numbers

HEADINGS, TOTALS, NOTES = "as headings", "as totals", "as notes"

_TOTAL_WORD = (
    "(?:grand |sub[- ]?)?totals?|sum|summe|gesamt(?:ergebnis)?|zwischensumme|(?:eind|sub)?totaal"
    "|totale|razem|итого|合计|总计|合計"
)
_TOTAL = re.compile(
    rf"(?:{_TOTAL_WORD})(?:[ :(].*)?|.+ (?:{_TOTAL_WORD}):?|(?:average|avg\.?|mean|count):?",
    re.IGNORECASE,
)
_CODE = re.compile(r"[^\W\d]*\d+[^\W\d]*")
_NOTE = re.compile(r"# |//|```|\* |(?:\S+ ){4}|[^\W\d]+: |\D+ \d+[-/.]\d+[-/.]\d|[-=_]{3,}$")
_PAGE_MARK = re.compile(r"page \d+(?: ?(?:of|/) ?\d+)?|([*=-])\1+ ?\w.*\1\1", re.IGNORECASE)


def is_total(label: Any) -> bool:
    return bool(_TOTAL.fullmatch(cells.text(label)))


def data_rows(account: Account) -> list[int]:
    """By index. The others are entered in the account, and named in a warning."""
    return _Body(account).rows()


class _Body:
    def __init__(self, account: Account) -> None:
        self._account, self._header, self._grid = account, account.header, account.header.grid
        header = self._header
        self._titled = sorted({at for positions in header.positions.values() for at in positions})
        ours = [column for column in account.columns if column.name in header.positions]
        self._needed = [header.positions[c.name][-1] for c in ours if c.required]
        self._texts = {header.positions[c.name][0] for c in ours if c.kind in ("text", "list")}
        self._titles = [*chain(*self._grid.rows[header.top : header.row + 1])]
        self._filled = {
            index: [at for at in self._titled if at < len(row) and not cells.is_blank(row[at])]
            for index, row in enumerate(self._grid.rows)
            if index > header.row
        }

    def rows(self) -> list[int]:
        asides = {index: why for index in self._filled if (why := self._aside(index))}
        self._add_lone_labels(asides)
        rows = [index for index in self._filled if index not in asides]
        if len(rows) > 2 and self._sums_up(rows[-1], rows[:-1]):
            asides[rows.pop()] = TOTALS
        for index, why in sorted(asides.items()):
            self._account.leave_out(index, why)
        for why in (HEADINGS, TOTALS, NOTES):
            if left_out := self._account.left_out.get(why):
                warn(f"{self._grid.place}: passed over {why}: {self._quoted(left_out)}")
        grid = self._grid
        for look, numbers in (("hidden", grid.hidden_rows), ("struck-out", grid.struck_rows)):
            if marked := [index for index in rows if grid.numbers[index] in numbers]:
                warn(
                    f"{grid.place}: {look} rows are read too: {grid.rows_named(marked)}; "
                    "delete them or set `where`, if they should not be"
                )
        return rows

    def _label(self, index: int) -> str:
        return cells.text(self._grid.rows[index][self._filled[index][0]])

    def _quoted(self, rows: Sequence[int]) -> str:
        return listed((f"row {self._grid.numbers[i]} {shown(self._label(i))}" for i in rows), 6)

    def _aside(self, index: int) -> str | None:
        if not (filled := self._filled[index]):
            return "as notes in the margin"
        row = self._grid.rows[index]
        if cells.is_void(row[filled[0]]) and all(cells.is_void(row[at]) for at in filled):
            return "as empty"
        if self._repeats_header(index):
            return "as repeats of the header"
        label = self._label(index)
        if is_total(label) and self._is_no_firm(index):
            return TOTALS
        if _PAGE_MARK.fullmatch(label):
            return NOTES
        if len(filled) > 1:
            return None
        spans = self._grid.merged.get(self._grid.numbers[index], ())
        if any(sum(at in span for at in self._titled) > 1 for span in spans):
            return HEADINGS
        return NOTES if _NOTE.match(label) and (len(self._titled) > 1 or ":" in label) else None

    def _repeats_header(self, index: int) -> bool:
        """As on each page of a printed report."""
        rows, filled = self._grid.rows, self._filled[index]
        if rows[index][filled[0]] not in self._titles:
            return False
        return len(filled) >= min(len(self._titled), 2) and any(
            all(rows[index][at] == cell_at(titles, at) for at in filled)
            for titles in rows[self._header.top : self._header.row + 1]
        )

    def _is_no_firm(self, index: int) -> bool:
        """One may be called Total. A total lacks something, or has only numbers and ends a list."""
        filled, label = self._filled[index], self._label(index).casefold()
        if not set(self._needed) <= set(filled):
            return True
        if len(self._needed) > 1 and self._texts.intersection(filled[1:]):
            return False
        shapes = (cells.shape(self._grid.rows[index][at]) for at in filled[1:])
        if not all(shape.startswith("9") and ":" not in shape for shape in shapes):
            return False
        if filled != self._titled or not label.startswith("total"):
            return True
        last = next(row for row in reversed(self._filled) if self._filled[row] == filled)
        return is_total(self._label(last))

    def _add_lone_labels(self, asides: dict[int, str]) -> None:
        """A row of one cell that is unlike the names in the full rows is hardly one more name."""
        rows = {index: filled for index, filled in self._filled.items() if index not in asides}
        places = (self._titled[:1], self._needed[:1])
        lone = [index for index, filled in rows.items() if filled in places]
        full = [index for index, filled in rows.items() if len(filled) > 1]
        full = full or [index for index in lone if _CODE.fullmatch(self._label(index))]
        if not lone or not full or self._account.columns[0].kind not in WORDS:
            return
        named = [cell_at(self._grid.rows[index], at) for index in full for at in self._needed[:1]]
        usual = set(map(cells.shape, named))
        labels = {index: self._label(index) for index in lone}
        odd = [
            i for i, x in labels.items() if cells.shape(x) not in usual and not _CODE.fullmatch(x)
        ]
        if all(len(filled) == 1 for filled in rows.values()):  # A list of names may have an Apron.
            odd = [index for index in odd if " " in labels[index]]
        total = max((index for index, why in asides.items() if why == TOTALS), default=-1)
        apart = all(one + 1 < other for one, other in pairwise(odd))
        opens_sections = len(odd) > 1 and odd[0] < full[0] and apart and len(self._titled) > 1
        for index in odd:
            if index > total > full[-1] or (index > full[-1] and len(self._needed) > 1):
                asides[index] = NOTES
            elif index < full[-1] and (rows[index] != self._needed or opens_sections):
                asides[index] = HEADINGS
        if doubtful := [index for index in odd if index not in asides]:
            warn(
                f"{self._grid.place}: read as a name with all else blank: "
                f"{self._quoted(doubtful)}; if that is a heading or a note, remove it"
            )

    def _sums_up(self, last: int, others: Sequence[int]) -> bool:
        """Whether a last row with no label holds nothing but its columns' sums."""
        if not self._needed or self._needed[0] in self._filled[last]:
            return False
        numbers = Numbers((), None, self._grid.delimiter)

        def value(index: int, at: int) -> float:
            return numbers.number(self._grid.rows[index][at]) if at in self._filled[index] else 0

        try:
            sums = {at: sum(value(index, at) for index in others) for at in self._filled[last]}
            return all(isclose(value(last, at), total) for at, total in sums.items())
        except InputError:
            return False
