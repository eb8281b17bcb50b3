"""Numbers and users' text as a terminal should show them."""

import unicodedata
from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dockopt.model.problem import Problem


def amount(value: float) -> str:
    """With thousands separators, and without the noise in a float's last digits."""
    return (
        f"{value:,.0f}" if value == int(value) else f"{float(f'{value:.12g}'):,}".removesuffix(".0")
    )


def rounded(value: float) -> str:
    """To two decimals, or to three digits if it is less than 1."""
    return amount(round(value, 2) if abs(value) >= 1 else float(f"{round(value, 9):.3g}") + 0.0)


def signed(value: float) -> str:
    text = rounded(value)
    return text if value < 0 or text == "0" else f"+{text}"


def clock_time(problem: "Problem", time: int) -> str:
    """Short where that is clear: 06:30 on the clock's first day, and 06:30+1 on the next."""
    if problem.clock is None:
        return str(time)
    moment = problem.clock.moment(time)
    days = (moment.date() - problem.clock.origin.date()).days
    text = moment.strftime("%H:%M:%S" if moment.second else "%H:%M")
    return f"{moment.date()} {text}" if abs(days) > 1 else text + (f"{days:+}" if days else "")


def clock_span(problem: "Problem", begin: int, end: int) -> str:
    return f"from {clock_time(problem, begin)} to {clock_time(problem, end)}"


def length_of_time(problem: "Problem", time: float) -> str:
    clock = problem.clock
    return rounded(time) if clock is None else f"{rounded(time * clock.unit / 60)} min"


def columns(rows: Sequence[Sequence[str]]) -> list[str]:
    """A table's lines, with the first column flush left and the others flush right."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return [
        "  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])])
        for first, *rest in cells
    ]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def printable(text: str) -> str:
    """Escape what could move the cursor, recolour the screen or reverse the line."""
    if text.isprintable():
        return text
    return "".join(
        repr(letter)[1:-1] if unicodedata.category(letter)[0] == "C" else letter for letter in text
    )


def size_of(problem: "Problem") -> str:
    """Such as "100 flights, 24 gates". The parts of one stay count once."""
    stays = sum(visit.continues is None for visit in problem.visits)
    return f"{counted(stays, problem.visit_noun)}, {counted(len(problem.doors), problem.door_noun)}"
