"""Which doors take which trucks, and why a truck has none."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dockopt import Cost
from dockopt.plugin import warn
from dockopt.tables import Row, Scenario, Table, fits, misspellings, permitted

Flags = NDArray[np.bool_]

_RESERVATIONS = ("destination", "carrier")


class _Requirement(NamedTuple):
    fits: Flags  # Rows by doors.
    demands: Sequence[str]  # For each row, what it asks of a door, in words.


class Access:
    """The hard rules for the rows of one table, and the price of breaking the soft ones.

    A `[[rules]]` entry on the same column of both tables takes the place of the built-in rule.
    `noun` is the column of ids, and `cargo_needs` holds the equipment that each one's cargo needs.
    """

    def __init__(
        self,
        scenario: Scenario,
        table: Table,
        doors: Table,
        noun: str,
        cargo_needs: Mapping[str, Collection[str]],
    ) -> None:
        self._noun, self._rows, self.ids = noun, table.rows, [row["door"] for row in doors]
        # A door with an error in its row may be the one that a truck needs.
        self.all_doors_known = bool(doors.ids) and len(doors) == len(doors.ids or ())
        matches = scenario.rules(table, doors, (noun, "door"))
        replaced = {m.door_column for m in matches if m.door_column == m.visit_column}
        needs = [cargo_needs.get(row[noun], ()) for row in table]
        self._rules = list(_built_in(table, doors, needs, replaced))
        for rule in self._rules:
            _note_rule(scenario, rule, noun)
        self.penalties = np.zeros((len(table), len(doors)))
        for match in matches:
            if match.cost is None:
                self.require(f"passes the rule on {match.visit_column}", match.fits)
            else:
                self.penalties += match.cost * ~match.fits

    def require(self, demand: str, fitting: Flags) -> None:
        """Add a hard rule: rows by doors, and in words what it asks of a door."""
        self._rules.append(_Requirement(fitting, [demand] * len(self._rows)))

    def doors_for(self, index: int) -> dict[str, Any]:
        """A visit's `doors` and `why_not`. After an error, which is noted, it may use all."""
        row = self._rows[index]
        if not self.all_doors_known:
            return {}
        if not np.all([rule.fits[index] for rule in self._rules], axis=0).any():
            row.report(
                f"no door accepts {row[self._noun]!r}, which needs one that "
                f"{' and '.join(self._demands(index))}; change this row or the doors"
            )
        elif self._pin_fits(row, index):
            limits = [(f"it needs one that {r.demands[index]}", r.fits[index]) for r in self._rules]
            return permitted(self.ids, limits)
        return {}

    def _demands(self, index: int) -> list[str]:
        """Those that between them leave no door."""
        left = np.ones(len(self.ids), np.bool_)
        demands: list[str] = []
        for rule in self._rules:
            fitting = rule.fits[index]
            if not fitting[left].all() and left.any():
                demands = (
                    [*demands, rule.demands[index]] if fitting.any() else [rule.demands[index]]
                )
            left &= fitting
        return demands

    def _pin_fits(self, row: Row, index: int) -> bool:
        if (pin := row["pinned_door"]) is None:
            return True
        door = self.ids.index(pin)
        unmet = [rule.demands[index] for rule in self._rules if not rule.fits[index, door]]
        if unmet:
            message = (
                f"{pin!r} is not a door that {' and '.join(unmet)}; change the pin or the door"
            )
            row.report(message, "pinned_door")
        return not unmet


def soft_rules(penalties: NDArray[np.float64]) -> list[Cost]:
    return [Cost("placement", name="rules", costs=penalties)] if penalties.any() else []


def _built_in(
    table: Table, doors: Table, cargo_needs: Sequence[Collection[str]], replaced: Collection[str]
) -> Iterator[_Requirement]:
    directions = [row["direction"] for row in table]
    modes = ["" if row["mode"] == "mixed" else row["mode"] for row in doors]
    demands = ["is mixed" if way == "both" else f"is {way} or mixed" for way in directions]
    yield _Requirement(fits(directions, modes), demands)

    own = [() if "equipment" in replaced else row["equipment"] for row in table]
    needs = [sorted({*one, *other}) for one, other in zip(own, cargo_needs, strict=True)]
    _warn_of_misspellings(doors, "equipment", needs)
    yield _Requirement(
        fits(needs, [row["equipment"] for row in doors], "needs"),
        [f"has the equipment {', '.join(map(repr, names))}" for names in needs],
    )

    for column in (name for name in _RESERVATIONS if name not in replaced):
        wants = [row[column] for row in table]
        _warn_of_misspellings(doors, column, wants)
        yield _Requirement(
            fits(wants, [row[column] for row in doors]),
            [f"is not reserved for {'another' if want else 'a'} {column}" for want in wants],
        )


def _note_rule(scenario: Scenario, rule: _Requirement, noun: str) -> None:
    barred = (~rule.fits).sum(axis=1).tolist()
    kinds = Counter(pair for pair in zip(rule.demands, barred, strict=True) if pair[1])
    for (demand, doors), count in kinds.most_common(4):
        said = f"a door that {demand}: {count:,} of the {noun}s may not use {doors:,} of the doors"
        scenario.note("Rules", said)


def _warn_of_misspellings(doors: Table, column: str, wants: Sequence[Any]) -> None:
    """A door whose equipment or reservation is misspelt would stand idle in silence."""
    for index, offered, near in misspellings(wants, [row[column] for row in doors]):
        place = doors.rows[index].place
        warn(f"{place}: nothing has the {column} {offered!r}; did you mean {near!r}?")
