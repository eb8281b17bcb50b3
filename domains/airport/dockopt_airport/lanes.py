"""Taxi lanes: the stands along one cannot push back or receive an aircraft at nearly one time."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
from attrs import field, frozen

from dockopt import Cost, InputError, Problem, Resource, Use
from dockopt.plugin import MAX_PAIRS, Curve, Pairs, Rows, TimedPair, not_negative, positive
from dockopt.tables import Column, Row, Scenario, fits
from dockopt_airport.gates import Gates
from dockopt_airport.stays import FlightVisit
from dockopt_airport.turns import SIDES

MODEL = "taxi_lanes"


def read_lanes(
    scenario: Scenario, gates: Gates, stays: Sequence[FlightVisit]
) -> tuple[list[Resource], list[Cost]]:
    """A lane with no cost is a rule: a resource for one, which each movement holds for a while."""
    columns = (
        Column("lane", "id", aliases=("taxi lane",)),
        Column(
            "gates", "list", default=None, choices=gates.names, noun="gate", aliases=("stands",)
        ),
        Column("minutes", "minutes", least=1, aliases=("separation",)),
        Column("cost", "number", default=None),
    )
    rules, priced, uses = [], defaultdict(list), {}
    for row in scenario.table("lanes", columns, required=False):
        with row.checking():
            doors, minutes = _gates_of(row, gates), row["minutes"]
            if row["cost"] is not None:
                priced[minutes, row["cost"]].append(doors)
                continue
            if minutes not in uses:
                uses[minutes] = tuple(_uses(stays, minutes))
            name = row["lane"] if "lane" in row["lane"].casefold() else f"lane {row['lane']}"
            rules.append(Resource(name, 1, uses[minutes], doors=doors))
    moving = {f"{s}s": [one.visit.id for one in stays if one.moves(s)] for s in SIDES if priced}
    return rules, [
        Cost(MODEL, name="lanes", lanes=lanes, minutes=minutes, cost=cost, options=moving)
        for (minutes, cost), lanes in priced.items()
    ]


def _gates_of(row: Row, gates: Gates) -> list[str]:
    """The parts of a split stand are on the lanes of the whole."""
    names = row["gates"]
    if not names:
        on_it = fits([row["lane"]], [gate.attributes.get("lane") for gate in gates], "needs")[0]
        names = [gate.id for gate, is_on_it in zip(gates, on_it, strict=True) if is_on_it]
    if not names and gates.whole:
        raise InputError("no gate is on it; list its gates, or give the gates a column lane")
    return [gate.id for gate in gates if gate.id in names or gate.part_of in names]


def _uses(stays: Sequence[FlightVisit], minutes: int) -> Iterator[Use]:
    for stay in stays:
        if stay.moves("arrival"):  # A short turn is not in its own way.
            held = min(minutes, stay.turn.duration) if stay.turn.departure else minutes
            yield Use(stay.visit.id, during="start", offsets=(0, held))
        if stay.moves("departure"):
            yield Use(stay.visit.id, during="end", offsets=(0, minutes))


@frozen(kw_only=True)
class TaxiLanes:
    """Each two movements on one taxi lane that are too close in time."""

    lanes: list[list[str]] = field(metadata={"help": "the doors along each lane"})
    arrivals: Rows = field(metadata={"help": "the visits whose start is a movement"})
    departures: Rows = field(metadata={"help": "the visits whose end is one"})
    minutes: int = field(validator=positive, metadata={"help": "movements this far apart are free"})
    cost: float = field(default=1, validator=not_negative, metadata={"help": "for each two"})

    def terms(self, problem: Problem) -> Iterator[TimedPair]:
        shared = np.zeros((len(problem.doors),) * 2)
        for lane in self.lanes:
            doors = list(map(problem.door_index, lane))
            shared[np.ix_(doors, doors)] = 1
        inner, outer = self.minutes - 0.5, self.minutes
        curve = Curve([(-outer, 0), (-inner, self.cost), (inner, self.cost), (outer, 0)])
        ins, outs = _Moves(problem, self.arrivals, 0), _Moves(problem, self.departures, 1)
        yield TimedPair(ins.close_to(ins, outer), "start_to_start", curve, scales=shared)
        yield TimedPair(outs.close_to(outs, outer), "end_to_end", curve, scales=shared)
        yield TimedPair(outs.close_to(ins, outer), "end_to_start", curve, scales=shared)


class _Moves:
    """The starts or ends of some visits, each from `first` to `last`, in the order of `first`."""

    def __init__(self, problem: Problem, visits: Sequence[str], at_end: int) -> None:
        chosen = np.array([problem.visit_index(visit) for visit in visits], np.int64)
        starts = [problem.start_range(problem.visits[index]) for index in chosen.tolist()]
        first, last = np.array(starts, np.int64).reshape(-1, 2).T
        first = first + at_end * problem.door_durations.min(axis=1)[chosen]
        last = last + at_end * problem.door_durations.max(axis=1)[chosen]
        order = np.argsort(first, kind="stable")
        self.visits, self.first, self.last = chosen[order], first[order], last[order]

    def close_to(self, others: "_Moves", minutes: int) -> Pairs:
        """The pairs of two visits that can be closer than this, each once."""
        low = np.searchsorted(np.maximum.accumulate(others.last), self.first - minutes, "right")
        low = np.arange(len(low)) + 1 if others is self else low
        counts = (np.searchsorted(others.first, self.last + minutes) - low).clip(0)
        if counts.sum() > MAX_PAIRS:
            raise InputError("too many movements can meet; narrow max_delay, or plan fewer days")
        ours = np.repeat(np.arange(len(counts)), counts)
        theirs = np.arange(len(ours)) + np.repeat(low + counts - counts.cumsum(), counts)
        source, target = self.visits[ours], others.visits[theirs]
        kept = (source != target) & (others.last[theirs] > self.first[ours] - minutes)
        return Pairs(source[kept], target[kept], np.ones(kept.sum()))
