"""Labelled lines under titles, as a terminal shows them."""

import textwrap
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dockopt.output.text import printable

Line = tuple[str, str]
"""A label and its text."""


class Section(NamedTuple):
    title: str
    lines: Sequence[Line]


def laid_out(sections: Iterable[Section], width: int = 100) -> list[str]:
    """A label that repeats the one above it is left blank, and one with no text left out."""
    found: list[str] = []
    for title, lines in sections:
        found += [""] * bool(found) + [printable(title)]
        room, above = max((len(label) for label, _ in lines), default=0), None
        for label, text in (line for line in lines if line[1]):
            lead = f"  {'' if label == above else printable(label):{room}}{'  ' * bool(room)}"
            found += textwrap.wrap(
                printable(text),
                width,
                initial_indent=lead,
                subsequent_indent=" " * (len(lead) + 2),
                break_long_words=False,
                break_on_hyphens=False,
            )
            above = label
    return found
