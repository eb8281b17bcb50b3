"""Telling a matrix from a table, by its cells alone."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from attrs import frozen

from dockopt.analysis.inspection.oddities import spelling_oddities
from dockopt.model.errors import listed, shown
from dockopt.scenario.names import Names
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.grid import Grid, cell_at
from dockopt.scenario.sheets.pivot import corner, is_amount, labels_first

_SAMPLE = 40


@frozen(eq=False)
class Square:
    """`top` and `side` are its labels, and `sample` some of the cells between them."""

    grid: Grid
    top: Sequence[str]
    side: Sequence[str]
    sample: Sequence[Any]

    @property
    def is_sparse(self) -> bool:
        return 2 * sum(cells.text(cell) in ("", "0") for cell in self.sample) > len(self.sample)

    def labelled(self, ids: Sequence[str]) -> set[str]:
        """Those of the ids that are among its labels."""
        return set(map(Names(ids, "").get, (*self.top, *self.side))) - {None}

    def described(self, tables: Mapping[str, Sequence[str]]) -> Iterator[str]:
        """`tables` holds the ids that it might be labelled with."""
        if self.side:
            yield f"{len(self.side):,} rows by {len(self.top):,} columns, with labels on both"
        elif self.top:
            yield f"a header of {len(self.top):,} labels but no label column: rows go in that order"
        else:
            yield f"{len(self.grid.rows):,} rows with no labels, in the order of their own table"
        name = max(tables, key=lambda name: len(self.labelled(tables[name])), default="")
        if name and 2 * len(found := self.labelled(tables[name])) > len(self.top):
            lacking = [one for one in tables[name] if one not in found]
            known = Names([one for ids in tables.values() for one in ids], "")
            if lacking:
                share = f"{len(found):,} of the {len(tables[name]):,} {name}"
                yield f"only {share} are in it; it lacks {listed(lacking, 8)}"
            if strangers := [x for x in dict.fromkeys((*self.top, *self.side)) if not known.get(x)]:
                yield f"labels that are not among the {name}: {listed(map(shown, strangers), 8)}"
        yield from spelling_oddities({"the values": self.sample})


def square_of(grid: Grid) -> Square | None:
    if len(grid.rows) < 2:
        return None
    grid = labels_first(grid)
    row, column = corner(grid)
    header, body = grid.rows[row], grid.rows[row + 1 :]
    top = [text for text in map(cells.text, header[column + 1 :]) if text]
    side = [text for text in (cells.text(cell_at(line, column)) for line in body) if text]
    sample = [cell for line in body[:_SAMPLE] for cell in line[column + 1 :][: len(top)][:_SAMPLE]]
    if len(top) < 2 or not _are_numbers(sample):
        return None
    if cells.is_blank(cell_at(header, column)) or 2 * len(set(top) & set(side)) > len(top):
        return Square(grid, top, side, sample)
    if _are_numbers(side) and len(body) == len(top) + 1:
        return Square(grid, [cells.text(header[column]), *top], (), sample)
    if _are_numbers([*side, *top]) and len(body) == len(top):
        return Square(grid, (), (), sample)
    # Names of one pattern along the top, such as OUT1 and OUT2, are labels and no titles.
    shapes = set(map(cells.shape, top))
    return Square(grid, top, side, sample) if len(shapes) == 1 and "9" in shapes.pop() else None


def _are_numbers(found: Sequence[Any]) -> bool:
    filled = [cells.text(cell) for cell in found if not cells.is_void(cell)]
    return sum(map(is_amount, filled)) > 0.9 * len(filled)
