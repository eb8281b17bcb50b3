"""What the rows at the top of a table are, where their titles cannot tell."""

import re
from collections.abc import Mapping

from dockopt.output.notices import warn
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.column import WORDS, Column
from dockopt.scenario.sheets.grid import Grid, cell_at
from dockopt.scenario.sheets.units import Unit, unit_named

Places = Mapping[int, Column]
"""Our columns by their positions, in our order."""


def below_titles(grid: Grid, places: Places) -> int:
    """The first row with more than one of the columns filled in, if a title may stand above."""
    filled = (sum(not cells.is_blank(cell_at(row, at)) for at in places) for row in grid.rows)
    return next((row for row, count in enumerate(filled) if count > 1), 0) if len(places) > 2 else 0


def is_data(grid: Grid, row: int, places: Places) -> bool:
    """Whether a row is like those below it, and so no header. In doubt, the user is told."""
    shapes = {at: cells.shape(cell_at(grid.rows[row], at)) for at in places}
    typed = [at for at, column in places.items() if column.kind not in WORDS]
    if any(shapes[at].lstrip("-").startswith("9") for at in typed):
        return True
    below = {
        at: {cells.shape(cell_at(other, at)) for other in grid.rows[row + 1 :]} for at in places
    }
    if any(shape and shape not in below[at] for at, shape in shapes.items()):
        return False
    numbered = any("9" in shape for shape in shapes.values())
    warn(
        f"{grid.at(row)}: this is taken {'not ' * numbered}to be a header; "
        f"set header_row = {grid.numbers[row]} if it is one, or 0 if there is none"
    )
    return numbered


def units_in(grid: Grid, row: int, places: Places) -> dict[int, Unit | None] | None:
    """By position, if the row holds only units such as "m" and "hh:mm", or ends merged titles."""
    copied = grid.copied.get(grid.numbers[row], ())
    written = {at: cell for at, cell in enumerate(grid.rows[row]) if at not in copied}
    found = {at: unit_named(cell) for at, cell in written.items() if not cells.is_void(cell)}
    if copied:
        return found
    first = next((at for at, column in places.items() if column.kind in ("id", "text")), -1)
    label = cells.text(written.get(first)).casefold()
    if re.fullmatch(r"[^\W\d][\w ]*", label):  # A door may well be called M.
        measured = any(found.get(at) for at, column in places.items() if column.kind not in WORDS)
        if label not in ("unit", "units") and (not measured or "9" in cells.shape(label)):
            return None
        found.pop(first, None)
    return found if found and None not in found.values() else None
