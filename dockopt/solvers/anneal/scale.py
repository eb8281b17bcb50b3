"""Finding a problem's temperatures from one quick sweep, from molten to frozen."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from attrs import frozen

from dockopt.model.arrays import Floats

# A run ends where it climbs this share of the cost per proposal that it climbed when hot,
_COLD_CLIMB = 5e-4
# and takes this share of the uphill edits that it takes when molten. The second rule finds costs
# that are small beside others, as walking is beside a remote stand.
_COLD_UPHILL = 0.04
_HOT = 0.2
_FLUID_UPHILL = 0.07


class Reading(NamedTuple):
    """What a search did at one temperature. `uphill` and `climb` are per proposal."""

    temperature: float
    cost: float
    uphill: float
    climb: float


@frozen
class Scale:
    """`readings` run from hot to cold."""

    readings: Sequence[Reading]

    @classmethod
    def average(cls, scales: Sequence[Self]) -> Self:
        """Several sweeps as one, at the temperatures of the first."""
        temperatures = [reading.temperature for reading in scales[0].readings]
        mean = np.mean([[scale._at(t) for t in temperatures] for scale in scales], axis=0)
        return cls([Reading(t, *row) for t, row in zip(temperatures, mean, strict=True)])

    @property
    def molten(self) -> float:
        """The size of a typical uphill edit."""
        return self.readings[0].temperature

    @property
    def gain(self) -> float:
        """How much cooling lowered the cost."""
        return float(np.ptp([reading.cost for reading in self.readings]))

    def melting(self, share: float) -> float:
        """The temperature at which this share of all that cooling gains is still to be gained."""
        costs = np.array([reading.cost for reading in self.readings])
        excess = costs - costs.min()
        return self._where(excess, share * self.gain)

    @property
    def fluid(self) -> float:
        """Below this hardly anything moves. A large plan lags behind a quick sweep, and goes on
        gaining there all the same, so that `melting` alone would be too cold for it."""
        return self._climbing(_FLUID_UPHILL)

    @cached_property
    def cold(self) -> float:
        climb = np.array([reading.climb for reading in self.readings])
        hot_climb = self._at(self.melting(_HOT))[2]
        by_climb = self._where(climb, _COLD_CLIMB * hot_climb)
        return min(by_climb, self._climbing(_COLD_UPHILL))

    def _climbing(self, share: float) -> float:
        """Where a search takes this share of the uphill edits that it takes when molten."""
        uphill = np.array([reading.uphill for reading in self.readings])
        return self._where(uphill, share * uphill.max())

    def _at(self, temperature: float) -> list[float]:
        temperatures, *columns = np.array(self.readings[::-1]).T
        return [float(np.interp(np.log(temperature), np.log(temperatures), c)) for c in columns]

    def _where(self, values: Floats, level: float) -> float:
        """The temperature below which `values` stays under `level`."""
        above = np.flatnonzero(values > level)
        if len(above) == 0:
            return self.molten
        last = int(above[-1])
        if last + 1 == len(values) or level == 0:
            return self.readings[min(last + 1, len(values) - 1)].temperature
        hotter, colder = self.readings[last].temperature, self.readings[last + 1].temperature
        # These curves fall by factors, so interpolate their logarithms.
        high, low = values[last], max(values[last + 1], level / 10)
        return float(hotter * (colder / hotter) ** (np.log(high / level) / np.log(high / low)))
