"""Fractional costs as whole multiples of one unit, since a proof needs exact arithmetic."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dockopt.model.arrays import Floats, Integers

_ROUNDING = 2.0**-50  # What the few products behind a cost can lose, as a share of it.
_MOST_ROUNDING = 1e-6  # Beyond this a difference is meant, however large the number.
_DENOMINATORS = [10**power for power in range(3, 19, 3)]


class Scaled(NamedTuple):
    """Each number is `whole` times `unit`, give or take `error`, which is 0 wherever it can be."""

    whole: Integers
    unit: Fraction
    error: Floats


def scale(numbers: ArrayLike, reach: float, limit: float) -> Scaled:
    """`reach` is the most that the numbers can add up to. It comes to at most `limit` units."""
    numbers = np.asarray(numbers, np.float64)
    if not (reach and numbers.any()):
        return Scaled(np.zeros(numbers.shape, np.int64), Fraction(1), np.zeros(numbers.shape))
    reach = max(reach, np.abs(numbers).max())
    distinct, where = np.unique(numbers, return_inverse=True)
    unit, fractions = _common_unit(distinct.tolist(), reach / limit)
    if unit is not None:
        whole = np.array([int(fraction / unit) for fraction in fractions], np.int64)
        return Scaled(whole[where].reshape(numbers.shape), unit, np.zeros(numbers.shape))
    step = 2.0 ** math.ceil(math.log2(max(reach / limit, 1e-300)))
    rounded = np.rint(numbers / step)
    error = np.abs(numbers - rounded * step)
    return Scaled(rounded.astype(np.int64), Fraction(step), error)


def simplest(number: float) -> Fraction:
    """The fraction that a float stands for: 1/10 for 0.1, and 1/3 for 0.333..."""
    exact = Fraction(number)
    if exact.denominator > 1:
        for denominator in _DENOMINATORS:
            near = exact.limit_denominator(denominator)
            if abs(near - exact) <= min(_ROUNDING * abs(number), _MOST_ROUNDING):
                return near
    return exact


def _common_unit(numbers: list[float], finest: float) -> tuple[Fraction | None, list[Fraction]]:
    """The largest unit that divides all the numbers, unless it is too fine, and those numbers."""
    numerator, denominator, fractions = 0, 1, []
    for number in numbers:
        fractions.append(simplest(number))
        numerator = math.gcd(numerator, fractions[-1].numerator)
        denominator = math.lcm(denominator, fractions[-1].denominator)
        if numerator and numerator / denominator < finest:
            return None, []
    return Fraction(numerator, denominator), fractions
