"""Linear expressions in exact fractions. CP-SAT's own take whole numbers only."""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache

from attrs import frozen
from ortools.sat.python.cp_model import IntVar

from dockopt.solvers.exact.scaling import simplest

Number = int | Fraction
Flag = IntVar | bool  # A Boolean variable, never negated, or a truth that is known already.


@lru_cache(4096)
def exactly(number: float | Number) -> Number:
    """The number that a float stands for."""
    if number % 1 == 0:
        return int(number)
    return number if isinstance(number, Fraction) else simplest(float(number))


@frozen(eq=False)
class Linear:
    """`constant` + `factors` x the variables with those indices, which lies from `low` to `high`.

    Where something had to be rounded, the true value may be `error` away.
    """

    factors: dict[int, Number]
    constant: Number
    low: Number
    high: Number
    error: float = 0

    @property
    def is_constant(self) -> bool:
        return self.low == self.high

    def __add__(self, other: "Operand") -> "Linear":
        return total((self, linear(other)))

    def __sub__(self, other: "Operand") -> "Linear":
        return self + linear(other) * -1

    def __mul__(self, number: float | Number) -> "Linear":
        by = exactly(number)
        if by == 1:
            return self
        factors = {index: by * factor for index, factor in self.factors.items()} if by else {}
        low, high = sorted((by * self.low, by * self.high))
        return Linear(factors, by * self.constant, low, high, abs(float(by)) * self.error)

    def give_or_take(self, error: float) -> "Linear":
        return Linear(self.factors, self.constant, self.low, self.high, self.error + error)


Operand = Linear | IntVar | float | Number


def linear(value: Operand) -> Linear:
    if isinstance(value, Linear):
        return value
    if isinstance(value, IntVar):
        low, high = value.domain.min(), value.domain.max()
        return linear(low) if low == high else Linear({value.index: 1}, 0, low, high)
    number = exactly(value)
    return Linear({}, number, number, number)


def total(parts: Iterable[Linear]) -> Linear:
    factors: dict[int, Number] = {}
    constant: Number = 0
    low, high, error = constant, constant, 0.0
    for part in parts:
        for index, factor in part.factors.items():
            factors[index] = factors.get(index, 0) + factor
        constant += part.constant
        low, high, error = low + part.low, high + part.high, error + part.error
    return Linear(factors, constant, low, high, error)


def one_of(options: Iterable[tuple[Flag, float | Number]]) -> Linear:
    """The number whose flag is set, or 0 if none is. No two are ever set together."""
    factors: dict[int, Number] = {}
    for flag, number in options:
        if flag is True:
            return linear(number)
        if number and isinstance(flag, IntVar):
            factors[flag.index] = exactly(number)
    numbers = [0, *factors.values()]
    return Linear(factors, 0, min(numbers), max(numbers))
