"""The table `durations`: how long each visit takes at each door, or how fast it is worked."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from attrs import frozen

from dockopt.model.arrays import Floats, rounded_up
from dockopt.scenario.sheets.column import Column

COLUMNS = (
    Column("duration", "minutes", default=None, least=1),
    Column("handling_rate", "number", default=None, least=0.001),
    Column("setup_time", "minutes", default=None),
    Column("extra", "minutes", default=None),
)


@frozen(eq=False)
class Durations:
    """Each column as visits by doors, with NaN where no row gives a value."""

    duration: Floats
    handling_rate: Floats
    setup_time: Floats
    extra: Floats

    def minutes(
        self,
        loads: Sequence[float],
        *,
        own: Sequence[float | None] | None = None,
        own_rates: Sequence[float | None] | None = None,
        usual_rate: float | None = None,
        usual_setup: float = 0,
    ) -> Floats:
        """Visits by doors, with NaN where nothing gives a time. Rates are loads an hour.

        A visit's `own` duration or rate counts before the table, and that before the usual.
        """

        def rated(rates: Floats) -> Floats:
            setup = _first(self.setup_time, _column(usual_setup))
            return np.maximum(setup + rounded_up(60 * _column(loads) / rates), 1)

        return np.nan_to_num(self.extra) + _first(
            _column(own),
            rated(_column(own_rates)),
            self.duration,
            rated(_first(self.handling_rate, _column(usual_rate))),
        )


def _column(values: Any) -> Floats:
    return np.asarray(values, np.float64).reshape(-1, 1)


def _first(found: Floats, *others: Floats) -> Floats:
    for other in others:
        found = np.where(np.isnan(found), other, found)
    return found
