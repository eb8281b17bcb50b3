"""Which rows are the same aircraft. A timetable lists a flight once for each of its numbers."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache

from attrs import evolve

from dockopt.plugin import listed, warn
from dockopt.tables import Row, Table
from dockopt_airport.turns import Movement

_TAILS = ("tail", "tail_number", "registration", "reg")
_ROUTE = ("origin", "destination", "dest", "from", "to", "city", "airport")
_NO_TAIL = re.compile(
    r"TB[ACDN]\d*|UNK(NOWN?)?|N[AD]|NAN|NIL|NONE|NULL|OPEN|PENDING|SPARE|DUMMY|UNASSIGNED|MISSING"
    r"|NO(REG|TAIL)|NOT(YET)?(ASSIGNED|KNOWN|AVAILABLE|SET)?|TOBE[A-Z]+|X{3,}|Z{3,}|0*|9{3,}"
)


def tails_of(table: Table) -> dict[Row, str]:
    """In one spelling, for the rows whose tail is neither blank nor a placeholder."""
    cells = [{**row.attributes, **row.values} for row in table]
    written = [
        next((str(c[name]) for name in _TAILS if c.get(name) is not None), "") for c in cells
    ]
    tails = {tail: "".join(filter(str.isalnum, tail.upper())) for tail in written if tail}
    counted_from_0 = "1" in tails
    dummies = [
        tail
        for tail, bare in tails.items()
        if _NO_TAIL.fullmatch(bare) and not (bare == "0" and counted_from_0)
    ]
    if dummies and "tail" in table.rows[0].values:
        warn(f"{table.place}: these are no tails, and join no legs: {listed(dummies, 5)}")
    known = zip(table, written, strict=True)
    return {row: tails[tail] for row, tail in known if tail and tail not in dummies}


def merged(movements: Sequence[Movement], tails: Mapping[Row, str], place: str) -> list[Movement]:
    """One for all the rows in which one tail makes the same move at the same time."""
    found = [as_one(group) for group in _alike(movements, tails.get)]
    if shared := [_numbers(one.rows) for one in found if one.shares]:
        warn(
            f"{place}: these have the same tail and time, and so count as one flight each: "
            f"{listed(dict.fromkeys(shared), 5)}"
        )
    untold = _alike([one for one in found if one.row not in tails], _route)
    if twins := [_numbers(one.row for one in group) for group in untold if len(group) > 1]:
        warn(
            f"{place}: these have the same route and time but no tail, and each gets a gate: "
            f"{listed(dict.fromkeys(twins), 5)}; if they are code shares, leave them out with "
            "`where`"
        )
    return found


def _alike(movements: Sequence[Movement], mark: Callable[[Row], object]) -> list[list[Movement]]:
    groups, mark = defaultdict(list), cache(mark)
    for one in movements:
        groups[mark(one.row) or one.row, one.side, one.time].append(one)
    return list(groups.values())


def as_one(group: Sequence[Movement]) -> Movement:
    """The operator has the shortest number. A count that each row repeats is the whole load."""
    if len(group) == 1:
        return group[0]
    first, *others = sorted(group, key=lambda one: sum(map(str.isdigit, one.row["flight"])))
    counts = [one.passengers for one in group if one.passengers]
    return evolve(
        first,
        names=list(dict.fromkeys(name for one in (first, *others) for name in one.names)),
        passengers=counts[0] if len(set(counts)) == 1 else sum(counts),
        shares=[one.row for one in others],
    )


def _route(row: Row) -> tuple[object, ...]:
    return tuple(filter(None, map(row.attributes.get, _ROUTE)))


def _numbers(rows: Iterable[Row]) -> str:
    return " = ".join(row["flight"] for row in rows)
