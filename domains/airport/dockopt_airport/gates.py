"""Gates, remote stands and the overflow apron."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from attrs import field, frozen

from dockopt import Door
from dockopt.plugin import listed, warn
from dockopt.tables import Column, Names, Row, Scenario, Table
from dockopt_airport.settings import Apron, Settings
from dockopt_airport.sizes import wingspan_in

_COLUMNS = (
    Column("gate", "id", aliases=("stand",)),
    Column("max_size", default=None, aliases=("size",)),
    Column("max_wingspan", "number", default=None, unit="m"),
    Column("remote", "flag", default=None),
    Column("unlimited", "flag", default=False),
    Column("parking_only", "flag", default=False),
    Column("tow_off_after", "minutes", default=None, least=1),
    Column("cost", "number", default=None),
    Column("part_of", default=None),
    Column("bus_distance", "number", default=None, unit="m"),
    Column("entrance_distance", "number", default=None, unit="m"),
    Column("exit_distance", "number", default=None, unit="m"),
    Column("x", "number", default=None, least=None),
    Column("y", "number", default=None, least=None),
)


@frozen(eq=False, kw_only=True)
class Gate:
    """`cost` is for each flight that boards or deboards here. The apron has no `row`.

    No stay that is longer than `tow_off_after` may remain here.
    """

    id: str
    row: Row | None = None
    max_wingspan: float | None = None
    remote: bool = False
    unlimited: bool = False
    parking_only: bool = False
    tow_off_after: int | None = None
    cost: float = 0
    part_of: str | None = None
    bus_distance: float | None = None
    closures: Sequence[tuple[int, int]] = ()
    attributes: Mapping[str, Any] = field(factory=dict)

    def door(self, position: tuple[float, float] | None) -> Door:
        return Door(
            self.id,
            closures=self.closures,
            unlimited=self.unlimited,
            position=position,
            attributes={**self.attributes, "remote": self.remote},
        )


@frozen(eq=False)
class Gates:
    """One gate for each row of `table`, and then the apron. `names` includes faulty rows."""

    table: Table
    members: Sequence[Gate]
    names: Sequence[str] | None

    def __iter__(self) -> Iterator[Gate]:
        return iter(self.members)

    def __len__(self) -> int:
        return len(self.members)

    @property
    def whole(self) -> bool:
        """Whether every gate could be read, so that a lack of gates is no echo of an error."""
        return bool(self.members) and self.names is not None and not self.table.faulty


def read_gates(scenario: Scenario, settings: Settings) -> Gates:
    table = scenario.table("gates", _COLUMNS)
    closures = scenario.closures(table, "gate")
    names = scenario.names(table.ids or (), "gate")
    gates = [_gate(row, settings, names, closures[row["gate"]]) for row in table]
    ids = None if table.ids is None else list(table.ids)
    if settings.apron is not None and ids is not None:
        if names.get(settings.apron.name) is not None:
            scenario.report(f"a gate is called {settings.apron.name!r}; set another apron.name")
        gates.append(_apron(settings.apron, settings))
        ids.append(settings.apron.name)
    if ids == []:
        scenario.report(f"{table.place}: it has no gates; add a row for each")
    _check_parts(gates)
    if settings.towing is None and (idle := [gate.id for gate in gates if gate.parking_only]):
        warn(f"{table.place}: without [towing], nothing parks at {listed(idle, 5)}")
    return Gates(table, gates, ids or None)


def _gate(row: Row, settings: Settings, names: Names, closures: Sequence[tuple[int, int]]) -> Gate:
    limits = [wingspan_in(row, column) for column in ("max_size", "max_wingspan")]
    remote = row["remote"]
    if remote is None:
        remote = row["unlimited"] or bool(row["bus_distance"])
    remote |= row["parking_only"]
    usual_limit = None if remote or settings.towing is None else settings.towing.tow_off_after
    parent = None
    with row.checking("part_of"):
        if row["part_of"] and not names.is_left_out(row["part_of"]):
            parent = names.find(row["part_of"])
    if (row["x"] is None) != (row["y"] is None):
        row.report("it has only one of x and y; give both or neither")
    bus = settings.bus_distance if row["bus_distance"] is None else row["bus_distance"]
    if row["parking_only"]:  # Nobody goes there, so no distance to it is missing.
        bus = bus or 0
    return Gate(
        id=row["gate"],
        row=row,
        max_wingspan=min((limit for limit in limits if limit is not None), default=None),
        remote=remote,
        unlimited=row["unlimited"],
        parking_only=row["parking_only"],
        tow_off_after=row["tow_off_after"] or usual_limit,
        cost=settings.remote_cost * remote if row["cost"] is None else row["cost"],
        part_of=parent,
        bus_distance=bus if remote else None,
        closures=closures,
        attributes=_attributes(row),
    )


def _attributes(row: Row) -> dict[str, Any]:
    kept = ("max_size", "max_wingspan", "part_of", "entrance_distance", "exit_distance")
    towing = {name: row[name] for name in ("parking_only", "tow_off_after") if row[name]}
    return {**row.attributes, **{n: row[n] for n in kept if row[n] is not None}, **towing}


def _apron(apron: Apron, settings: Settings) -> Gate:
    return Gate(
        id=apron.name,
        remote=True,
        unlimited=True,
        cost=settings.remote_cost if apron.cost is None else apron.cost,
        bus_distance=settings.bus_distance if apron.bus_distance is None else apron.bus_distance,
    )


def _check_parts(gates: Sequence[Gate]) -> None:
    by_id = {gate.id: gate for gate in gates}
    for gate in gates:
        if gate.row is not None and (parent := by_id.get(gate.part_of or "")):
            if parent.part_of is not None:
                gate.row.report(f"{parent.id!r} is itself a part; name the whole stand", "part_of")
            elif gate.unlimited or parent.unlimited:
                gate.row.report("an unlimited stand cannot be split; clear one", "part_of")
