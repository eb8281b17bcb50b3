"""Stands that get in each other's way: split stands, and wingtips."""

from collections.abc import Iterator, Sequence

from dockopt import Blocking, InputError
from dockopt.tables import Column, Row, Scenario
from dockopt_airport.gates import Gates
from dockopt_airport.settings import Settings
from dockopt_airport.sizes import wingspan_in
from dockopt_airport.stays import FlightVisit


def blockings(
    scenario: Scenario, settings: Settings, gates: Gates, stays: Sequence[FlightVisit]
) -> list[Blocking]:
    columns = (
        Column("gate", choices=gates.names, aliases=("stand",)),
        Column("neighbour", "list", choices=gates.names, noun="gate", aliases=("neighbor",)),
        Column("larger_than", default=None),
        Column("neighbour_max_size", default=None, aliases=("neighbor max size",)),
        Column("buffer", "minutes", default=0),
    )
    found = [
        Blocking(gate.part_of, gate.id, buffer=settings.buffer)
        for gate in gates
        if gate.part_of is not None and gate.part_of != gate.id
    ]
    for row in scenario.table("neighbours", columns, required=False):
        with row.checking():
            found += _restrictions(row, gates, stays)
    # A table that lists each pair both ways says everything twice.
    return list({_meaning(rule): rule for rule in found}.values())


def _restrictions(row: Row, gates: Gates, stays: Sequence[FlightVisit]) -> Iterator[Blocking]:
    unlimited = {gate.id for gate in gates if gate.unlimited}
    large = _wider(stays, wingspan_in(row, "larger_than"), row["gate"])
    for neighbour in row["neighbour"]:
        if unlimited & {row["gate"], neighbour}:
            raise InputError("an unlimited stand has no neighbours; remove it")
        barred = _wider(stays, wingspan_in(row, "neighbour_max_size"), neighbour)
        if neighbour != row["gate"] and large != [] and barred != []:
            yield Blocking(
                row["gate"], neighbour, visits=large, other_visits=barred, buffer=row["buffer"]
            )


def _wider(stays: Sequence[FlightVisit], wingspan: float | None, gate: str) -> list[str] | None:
    """Those that may use the gate and are wider than this; None for all."""
    if wingspan is None:
        return None
    wide = [stay.visit for stay in stays if (stay.wingspan or 0) > wingspan]
    return [visit.id for visit in wide if visit.doors is None or gate in visit.doors]


def _meaning(rule: Blocking) -> object:
    return frozenset([(rule.door, rule.visits), (rule.other_door, rule.other_visits)]), rule.buffer
