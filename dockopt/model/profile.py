"""Amounts over time: how much is in use, and how much there is."""

from collections.abc import Sequence

import numpy as np

from dockopt.model.arrays import Floats, Integers

Steps = Sequence[tuple[int, float]]  # From each time on, an amount. They rise in time.


def profile(
    begin: Integers, end: Integers, amount: Floats, also_at: Steps = ()
) -> tuple[Integers, Floats]:
    """The moments at which anything changes, and the total of the spans between each two."""
    lasting = begin < end
    moments = np.concatenate([begin[lasting], end[lasting], [time for time, _ in also_at]])
    times, place = np.unique(moments.astype(np.int64), return_inverse=True)
    changes = np.concatenate([amount[lasting], -amount[lasting], np.zeros(len(also_at))])
    return times, np.bincount(place, changes, len(times)).cumsum()[:-1].round(9).astype(np.float64)


def step_at(initial: float, steps: Steps, times: Integers) -> Floats:
    """The amount that holds at each of these times."""
    amounts = np.array([initial, *(amount for _, amount in steps)], np.float64)
    return amounts[np.searchsorted([time for time, _ in steps], times, "right")]


def fullest_moments(begin: Integers, end: Integers) -> Integers:
    """One in each largest set of overlapping spans: for each end, the last begin before it."""
    begins = np.unique(begin)
    return begins[np.unique(begins.searchsorted(end) - 1)]
