"""The cost model for what a precedence cannot state. The pack adds it itself."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, Literal

import numpy as np
from attrs import field, frozen

from dockopt import InputError, Problem
from dockopt.plugin import Curve, Hard, Matrix, Pairs, Term, TimedPair, door_to_door
from dockopt_freight.handover import Handover, Transfer

_TOO_LATE = "the pallets between {visits} lack {amount} min to cross"


@frozen
class Handovers:
    """Shipments with a lag or a price of their own, or that move while their trucks are docked."""

    loads: list[tuple[str, str, float, int]] = field(
        metadata={"help": "[from visit, to visit, amount, lag] each"}
    )
    minutes: Matrix = field(metadata={"help": "the time to cross the floor, doors by doors"})
    charge: Literal["missed", "made", "hard"] = field(
        metadata={"help": "the amount if it is late, or if in time; or lateness is invalid"},
        default="missed",
    )
    scales: Matrix | None = field(
        metadata={"help": "a factor on each amount, doors by doors"}, default=None
    )
    transfer: Transfer = field(metadata={"help": "staged, live or direct"}, default="staged")
    unloaded: dict[str, list[int]] = field(
        metadata={"help": "by visit and door, from its start until it is empty"}, factory=dict
    )
    loading: dict[str, list[int]] = field(
        metadata={"help": "by visit and door, from its start until its loading begins"},
        factory=dict,
    )

    def terms(self, problem: Problem) -> Iterator[Term]:
        """One for all the loads that need the same time between each two doors."""
        handover, doors = Handover(self.transfer, self.unloaded, self.loading), len(problem.doors)
        if any(len(times) != doors for times in (*self.unloaded.values(), *self.loading.values())):
            raise InputError(f"unloaded and loading need one time per door ({doors:,})")
        groups = defaultdict(list)
        for source, target, amount, lag in self.loads:
            out, into = handover.shifts(source, target, doors)
            key = handover.measure(source), tuple(out + into[0] + lag), tuple(into - into[0])
            groups[key].append([source, target, amount])
        minutes = door_to_door(problem, self.minutes, "minutes")
        for (measure, out, into), rows in groups.items():
            lags = handover.needed(minutes + np.add.outer(out, into))
            pairs, curve = Pairs.from_ids(problem, rows, "loads"), self._curve(problem, lags)
            term = TimedPair(pairs, measure, curve, lags=lags, scales=self.scales)
            yield Hard(term, _TOO_LATE) if self.charge == "hard" else term

    def _curve(self, problem: Problem, lags: Any) -> Curve:
        if self.charge == "hard":
            most = problem.horizon[1] - problem.horizon[0] + abs(lags).max()
            return Curve([(-most, most), (0, 0)])
        return Curve([(-1, 1), (0, 0)] if self.charge == "missed" else [(-1, 0), (0, 1)])
