"""Amounts, counts and lengths of time in words."""

import math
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


def length_of_time(problem: "Problem", time: float) -> str:
    clock = problem.clock
    return rounded(time) if clock is None else f"{rounded(time * clock.unit / 60)} min"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def size_of(problem: "Problem") -> str:
    """Such as "100 flights, 24 gates". The parts of one stay count once."""
    stays = sum(visit.continues is None for visit in problem.visits)
    return f"{counted(stays, problem.visit_noun)}, {counted(len(problem.doors), problem.door_noun)}"


def distance_from_best(gap: float | None) -> str:
    """What a plan's gap says. It is rounded up, so that it stays true."""
    if gap is None:
        return "a weak bound, which says little about this plan"
    digits = 3 if gap < 1e-4 else 2 if gap < 0.01 else 1
    return (
        f"this plan is at most {math.ceil(gap * 10 ** (digits + 2)) / 10**digits:g}% above the best"
    )
