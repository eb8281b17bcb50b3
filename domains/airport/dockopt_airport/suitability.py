"""Which gates suit a turn, and what it pays at those that break a soft rule."""

from collections.abc import Collection, Iterator, Sequence
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from dockopt.plugin import listed, warn
from dockopt.tables import Match, Names, Row, Scenario, fits
from dockopt_airport.gates import Gates
from dockopt_airport.sizes import wingspan_in
from dockopt_airport.timetable import Timetable
from dockopt_airport.turns import Turn

Side = Literal["arrival", "departure"]
Mask = NDArray[np.bool_]


class Suitability:
    """Each mask has one value for each gate. The apron, which has no row, takes every flight."""

    def __init__(self, scenario: Scenario, timetable: Timetable, gates: Gates) -> None:
        self.gates = gates
        self.names = Names(gates.names or (), "gate")
        self._rules = scenario.rules(timetable.table, gates.table, ("flight", "gate"))
        self._prefers_groups = any("door_key" in c for c in scenario.settings.get("costs", ()))
        self._numbers = {row: number for number, row in enumerate(timetable.table)}
        self._limits = [gate.max_wingspan for gate in gates]
        sized = scenario.has("neighbours") or any(limit is not None for limit in self._limits)
        self.wingspans = {turn: _wingspan(turn) if sized else None for turn in timetable.turns}
        if sized and (names := [turn.id for turn in timetable.turns if not _has_size(turn)]):
            place = timetable.table.place
            warn(f"{place}: these flights have no size, and so fit any gate: {listed(names, 5)}")

    def by_size(self, turn: Turn) -> Mask:
        return np.asarray(fits([self.wingspans[turn]], self._limits, "at_most")[0])

    def hard(self, turn: Turn, sides: Collection[Side]) -> dict[str, Mask]:
        """By the column that asks for it, the gates that each hard rule leaves."""
        masks = {"size": self.by_size(turn)}
        for row in turn.rows:
            if row["allowed_gates"] and self.gates.names:
                with row.checking("allowed_gates"):
                    allowed = self.names.find_all(row["allowed_gates"])
                    mask = np.array([gate.id in allowed or not gate.row for gate in self.gates])
                    masks["allowed_gates"] = masks.get("allowed_gates", mask) & mask
        for rule, mask in self._matches(turn, sides):
            if rule.cost is None:
                masks[rule.visit_column] = masks.get(rule.visit_column, mask) & mask
        return masks

    def preferred(self, turn: Turn) -> Sequence[str]:
        """Gates, unless a cost's `door_key` says that the list names something else, like piers."""
        if self.gates.names and not self._prefers_groups:
            with turn.row_with("preferred_gates").checking("preferred_gates"):
                return self.names.find_all(turn["preferred_gates"])
        return tuple(turn["preferred_gates"])

    def penalties(self, turn: Turn, sides: Collection[Side]) -> NDArray[np.float64]:
        costs = np.zeros(len(self.gates))
        for rule, mask in self._matches(turn, sides):
            costs += (rule.cost or 0) * ~mask
        return costs

    def _matches(self, turn: Turn, sides: Collection[Side]) -> Iterator[tuple[Match, Mask]]:
        for rule in self._rules:
            if rows := _rows_for(rule, turn, sides):
                mask = np.ones(len(self.gates), np.bool_)
                numbers = [self._numbers[row] for row in rows]
                mask[: len(self.gates.table)] = rule.fits[numbers].all(axis=0)
                yield rule, mask


def _rows_for(rule: Match, turn: Turn, sides: Collection[Side]) -> list[Row]:
    """A column such as `arrival_type` says nothing about the departure."""
    named = [side for side in ("arrival", "departure") if rule.visit_column.startswith(side)]
    movements = [getattr(turn, side) for side in sides if side in named or not named]
    return [movement.row for movement in movements if movement is not None]


def _has_size(turn: Turn) -> bool:
    return any(turn[column] is not None for column in ("wingspan", "size", "aircraft"))


def _wingspan(turn: Turn) -> float | None:
    spans = [wingspan_in(row, "wingspan", "size", "aircraft") for row in turn.rows]
    return max((span for span in spans if span is not None), default=None)
