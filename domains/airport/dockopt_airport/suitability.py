"""Which gates suit a turn, and what it pays at those that break a soft rule."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import NDArray

from dockopt.plugin import listed, warn
from dockopt.tables import Match, Names, Row, Scenario
from dockopt_airport import sizes
from dockopt_airport.gates import Gates
from dockopt_airport.settings import Settings
from dockopt_airport.timetable import Timetable
from dockopt_airport.turns import SIDES, Side, Turn

Mask = NDArray[np.bool_]

_SIZE_COLUMNS = ("wingspan", "size", "aircraft")
_LIKE_A_LIMIT = re.compile("max|size|span|code|cat|class|aircraft|icao|adg|type|limit")


class Suitability:
    """Each mask has one value for each gate. The apron, which has no row, takes every flight."""

    def __init__(
        self, scenario: Scenario, settings: Settings, timetable: Timetable, gates: Gates
    ) -> None:
        self.gates = gates
        self.names = scenario.names(gates.names or (), "gate")
        self._rules = scenario.rules(timetable.table, gates.table, ("flight", "gate"))
        self._parking_rules = _parking_rules(scenario, settings, self._rules)
        self._prefers_groups = any("door_key" in c for c in scenario.settings.get("costs", ()))
        self._numbers = {row: number for number, row in enumerate(timetable.table)}
        self._limits = [gate.max_wingspan for gate in gates]
        self._widest = np.array(self._limits, np.float64)  # No limit is NaN, which bars nothing.
        self._for_passengers = np.array([not gate.parking_only for gate in gates], np.bool_)
        self._longest_stays = np.array([gate.tow_off_after or np.inf for gate in gates])
        sized = scenario.has("neighbours") or any(limit is not None for limit in self._limits)
        self.wingspans = {turn: _wingspan(turn) if sized else None for turn in timetable.turns}
        self._tell_of_sizes(scenario, timetable, sized)

    def hard(self, turn: Turn, sides: Collection[Side]) -> dict[str, Mask]:
        """By the column that asks for it, the gates that each hard rule leaves."""
        masks = {"size": self._by_size(turn), "parking_only": self._for_passengers}
        for row in turn.rows:
            if row["allowed_gates"] and self.gates.names:
                with row.checking("allowed_gates"):
                    allowed = self.names.find_all(row["allowed_gates"])
                    mask = np.array([gate.id in allowed or not gate.row for gate in self.gates])
                    masks["allowed_gates"] = masks.get("allowed_gates", mask) & mask
        for rule in self._rules:
            if rule.cost is None:
                mask = self._passes(rule, _rows_for(rule, turn, sides))
                masks[rule.visit_column] = masks.get(rule.visit_column, mask) & mask
        return masks

    def parking(self, turn: Turn) -> dict[str, Mask]:
        """As `hard`. A rule binds a parked aircraft only where the stand's own cell says so."""
        masks = {"size": self._by_size(turn)}
        for rule in self._parking_rules:
            cells = [gate.row and gate.row[rule.door_column] for gate in self.gates]
            mask = np.array([cell in (None, "", ()) for cell in cells], np.bool_)
            for side in SIDES:
                mask |= self._passes(rule, _rows_for(rule, turn, [side]))
            masks[rule.visit_column] = masks.get(rule.visit_column, mask) & mask
        return masks

    def for_whole_stay(self, turn: Turn) -> Mask:
        """The gates from which it need not be towed off."""
        return np.asarray(turn.duration <= self._longest_stays)

    def preferred(self, turn: Turn) -> Sequence[str]:
        """Gates, unless a cost's `door_key` says that the list names something else, like piers."""
        if self.gates.names and not self._prefers_groups:
            with turn.row_with("preferred_gates").checking("preferred_gates"):
                return self.names.find_all(turn["preferred_gates"])
        return tuple(turn["preferred_gates"])

    def penalties(self, turn: Turn, sides: Collection[Side]) -> NDArray[np.float64]:
        """A stay pays a rule once: where both of its sides break it, each pays half."""
        costs = np.zeros(len(self.gates))
        for rule in self._rules:
            if rule.cost:
                broken = {s: ~self._passes(rule, _rows_for(rule, turn, [s])) for s in SIDES}
                share = rule.cost / np.maximum(np.sum(list(broken.values()), axis=0), 1)
                costs += sum(share * broken[side] for side in sides)
        return costs

    def _by_size(self, turn: Turn) -> Mask:
        return ~(self._widest < (self.wingspans[turn] or 0))

    def _passes(self, rule: Match, rows: Sequence[Row]) -> Mask:
        mask = np.ones(len(self.gates), np.bool_)
        mask[: len(self.gates.table)] = rule.fits[[self._numbers[row] for row in rows]].all(axis=0)
        return mask

    def _tell_of_sizes(self, scenario: Scenario, timetable: Timetable, sized: bool) -> None:
        flights, gates = timetable.table.place, self.gates.table.place
        unsized = [turn.id for turn in timetable.turns if not _has_size(turn)]
        if sized and unsized:
            warn(
                f"{flights}: these flights have no size, and so fit any gate: {listed(unsized, 5)}"
            )
        has_limits = any(limit is not None for limit in self._limits)
        ruled = any(rule.visit_column in _SIZE_COLUMNS for rule in self._rules)
        if self.gates.whole and len(unsized) < len(timetable.turns) and not (has_limits or ruled):
            own = [name for name in self.gates.table.columns if _LIKE_A_LIMIT.search(name)]
            mend = (
                f'if {" or ".join(own)} holds the limit, set columns.max_size = "{own[0]}"'
                if own and not {"max_size", "max_wingspan"} & set(own)
                else "fill in the column max_size or max_wingspan"
            )
            warn(f"{gates}: the flights have sizes, but no gate has a limit, so all fit; {mend}")
        for place, label, spans in (
            (flights, "Flights by size", list(self.wingspans.values())),
            (gates, "Gates by largest size", self._limits),
        ):
            if sizes.seems_in_feet(spans):
                warn(f"{place}: the wingspans look like feet, but are read as metres")
            counts = Counter("none" if span is None else sizes.letter(span) for span in spans)
            if sized:
                scenario.note(label, ", ".join(f"{k}: {n:,}" for k, n in sorted(counts.items())))
        widest = {
            sizes.letter(span): span for span in sorted(filter(None, self.wingspans.values()))
        }
        for letter, span in widest.items():
            if barred := [gate.id for gate in self.gates if (gate.max_wingspan or span) < span]:
                flight = f"the widest code {letter} flight ({span:g} m)"
                scenario.note("Rules", f"size: {flight} may not use {listed(barred, 5)}")


def _parking_rules(scenario: Scenario, settings: Settings, rules: Sequence[Match]) -> list[Match]:
    names = Names([rule.visit_column for rule in rules], "flight column of a rule")
    lifted: Sequence[str] = ()
    with scenario.checking("towing.ignores"):
        lifted = names.find_all(settings.towing.ignores if settings.towing and rules else ())
    return [
        rule
        for rule in rules
        if rule.cost is None
        and not rule.visit_column.startswith(SIDES)
        and rule.visit_column not in lifted
    ]


def _rows_for(rule: Match, turn: Turn, sides: Collection[Side]) -> list[Row]:
    """A column such as `arrival_type` says nothing about the departure."""
    named = [side for side in SIDES if rule.visit_column.startswith(side)]
    return [one.row for one in turn.movements(sides) if one.side in named or not named]


def _has_size(turn: Turn) -> bool:
    return any(turn[column] is not None for column in _SIZE_COLUMNS)


def _wingspan(turn: Turn) -> float | None:
    spans = [sizes.wingspan_in(row, *_SIZE_COLUMNS) for row in turn.rows]
    return max((span for span in spans if span is not None), default=None)
