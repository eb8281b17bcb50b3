"""How long each truck is worked at each door, and how long it stays there."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np
from attrs import evolve, frozen
from numpy.typing import NDArray

from dockopt import InputError, Problem, Use
from dockopt.plugin import listed, rounded_up, warn
from dockopt.tables import Durations, Row, Table
from dockopt_freight.handover import Handover
from dockopt_freight.settings import DAY, DaySettings
from dockopt_freight.traffic import Floats, Shipment

Minutes = NDArray[np.int64]  # One for each door.


class Pallets(NamedTuple):
    """What a truck's shipments take off it and put on."""

    off: float = 0
    on: float = 0


@frozen(eq=False)
class Work:
    """A truck is unloaded at the start of its stay, and loaded at the end."""

    unloading: Minutes
    loading: Minutes
    stay: Minutes

    @property
    def idles(self) -> bool:
        return bool((self.unloading + self.loading < self.stay).any())


def working_minutes(settings: DaySettings, trucks: Table, given: Durations) -> Floats:
    """Trucks by doors, and NaN where nothing gives a time."""
    minutes = given.minutes(
        [row["pallets"] for row in trucks],
        own=[row["duration"] for row in trucks],
        own_rates=[row["handling_rate"] for row in trucks],
        usual_rate=settings.handling_rate,
        usual_setup=settings.setup_time,
    )
    said = ~np.isnan(given.duration) | ~np.isnan(given.handling_rate)
    overruled = compress(trucks, map(np.any, said))
    if names := [row["truck"] for row in overruled if row["duration"] or row["handling_rate"]]:
        warn(f"their own duration or handling_rate counts before durations for {listed(names, 5)}")
    if names := [r["truck"] for r in trucks if r["unloading_time"] and r["direction"] != "both"]:
        warn(f"unloading_time is only for the direction both, so not for {listed(names, 5)}")
    unknown = zip(trucks, np.isnan(minutes), strict=True)
    if names := [row["truck"] for row, doors in unknown if doors.any() and not doors.all()]:
        warn(
            f"these trucks do not use the doors at which they have no duration: {listed(names, 5)}"
        )
    return minutes


def work_of(row: Row, minutes: Floats, shipped: Pallets) -> Work:
    """It does not use a door with no `minutes`, so any time will do there."""
    if np.isnan(minutes).all() and len(minutes):
        raise InputError("it has no duration; give one, or set handling_rate in pallets an hour")
    total = np.nan_to_num(minutes, nan=np.nanmin(minutes, initial=DAY)).astype(np.int64)
    unloading = _unloading(row, total, shipped)
    return Work(unloading, total - unloading, np.maximum(total, row["dropped_for"] or 0))


def _unloading(row: Row, total: Minutes, shipped: Pallets) -> Minutes:
    own = row["unloading_time"]
    if row["direction"] != "both":
        return total if row["direction"] == "inbound" else np.zeros_like(total)
    if own is None:
        share = shipped.off / sum(shipped) if sum(shipped) else 0.5
        return rounded_up(total * share).astype(np.int64)
    if (own > total).any():
        raise InputError(f"its unloading_time exceeds all its {total.min()} minutes; lower it")
    return np.full_like(total, own)


def handover_of(
    settings: DaySettings, works: Mapping[str, Work], shipments: Sequence[Shipment]
) -> Handover:
    giving = {one.source: works[one.source] for one in shipments}
    taking = {one.target: works[one.target] for one in shipments}
    return Handover(
        settings.transfer,
        {t: w.unloading.tolist() for t, w in giving.items() if (w.unloading < w.stay).any()},
        {t: (w.stay - w.loading).tolist() for t, w in taking.items() if (w.loading < w.stay).any()},
    )


def only_while_worked(problem: Problem, works: Mapping[str, Work]) -> Problem:
    """A dropped trailer takes nothing while it only stands at its door."""
    ids = [door.id for door in problem.doors]
    resources = [
        evolve(one, uses=[part for use in one.uses for part in _parts(use, works[use.visit], ids)])
        for one in problem.resources
    ]
    return evolve(problem, resources=resources) if resources else problem


def _parts(use: Use, work: Work, ids: Sequence[str]) -> Iterator[Use]:
    if use.during != "stay" or not work.idles:
        yield use
        return
    doors: dict[tuple[int, int], list[str]] = {}
    for door, *times in zip(ids, work.unloading.tolist(), work.loading.tolist(), strict=True):
        if use.doors is None or door in use.doors:
            doors.setdefault((times[0], times[1]), []).append(door)
    early, late = use.offsets
    for (off, on), names in doors.items():
        there = use.doors if len(doors) == 1 else names
        first, last = (early, off + late * (not on)), (early * (not off) - on, late)
        if off and first[0] < first[1]:
            yield evolve(use, during="start", offsets=first, doors=there)
        if on and last[0] < last[1]:
            yield evolve(use, during="end", offsets=last, doors=there)
