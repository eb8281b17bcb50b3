"""What a planner should know, but that stops nothing."""

import logging
import re
from collections.abc import Iterable
from difflib import get_close_matches

from dockopt.tables import Names, Table


def warn(place: str, message: str) -> None:
    logging.getLogger("dockopt").warning("warning: %s: %s", place, message)


def warn_of_misspellings(doors: Table, column: str, wanted: Iterable[str]) -> None:
    """A door whose equipment or reservation is misspelt would stand idle in silence."""
    names = sorted(set(wanted))
    known = Names(names, column)
    for row in doors:
        for offered in (name for name in row[column] if known.get(name) is None):
            alike = [name for name in names if _digits(name) == _digits(offered)]
            for near in get_close_matches(offered, alike, n=1, cutoff=0.8):
                warn(row.place, f"nothing has the {column} {offered!r}; did you mean {near!r}?")


def _digits(name: str) -> list[str]:
    """Store 101 is no misspelling of Store 102."""
    return re.findall(r"\d+", name)
