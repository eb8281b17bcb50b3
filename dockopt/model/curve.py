"""A cost as a function of a time or an amount."""

import numpy as np
from attrs import field, frozen
from numpy.typing import ArrayLike

from dockopt.model import arrays
from dockopt.model.arrays import Floats
from dockopt.model.errors import InputError


def _points(points: ArrayLike) -> Floats:
    found = arrays.matrix(points, "a curve's points")
    if len(found) == 0 or found.shape[1] != 2:
        raise InputError("a curve needs at least one point, each written as (time, cost)")
    if (np.diff(found[:, 0]) <= 0).any():
        raise InputError("a curve's points must rise in time; sort them and drop repeats")
    return found


@frozen(eq=False)
class Curve:
    """Straight lines through (time, cost) points, and level before the first and after the last.

    `Curve([(0, 100), (20, 0)])` costs 100 up to 0, 50 at 10, and nothing from 20 on.
    """

    points: Floats = field(converter=_points)

    def __call__(self, time: ArrayLike) -> Floats:
        return np.asarray(np.interp(np.asarray(time, np.float64), *self.points.T))

    @property
    def never_falls(self) -> bool:
        return bool((np.diff(self.points[:, 1]) >= 0).all())

    @property
    def largest(self) -> float:
        """The largest cost, ignoring its sign."""
        return float(np.abs(self.points[:, 1]).max())
