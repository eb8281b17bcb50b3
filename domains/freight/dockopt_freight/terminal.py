"""The building: its doors, where they are, and the ways between them."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from attrs import frozen

from dockopt import Door
from dockopt.plugin import MAX_DOORS
from dockopt.tables import Column, Row, Scenario, Table, door_positions, point_distances
from dockopt_freight.floors import Point, build_floor
from dockopt_freight.settings import Settings
from dockopt_freight.traffic import GENERAL, Floats, Way

DIRECTIONS = {
    **dict.fromkeys(("inbound", "in", "strip", "receiving"), "inbound"),
    **dict.fromkeys(("outbound", "out", "stack", "shipping"), "outbound"),
}
_MODES = DIRECTIONS | dict.fromkeys(("mixed", "both", "flexible"), "mixed")
_COLUMNS = (
    Column("door", "id"),
    Column("mode", choices=_MODES, default="mixed", aliases=("direction",)),
    Column("equipment", "list", default=()),
    Column("destination", "list", default=(), aliases=("destinations",)),
    Column("carrier", "list", default=(), aliases=("carriers",)),
    Column("x", "number", default=None, least=None),
    Column("y", "number", default=None, least=None),
)


@frozen(eq=False)
class Terminal:
    table: Table
    positions: Mapping[str, Point]
    ways: Mapping[str, Way]
    has_distances: bool

    @property
    def all_placed(self) -> bool:
        return len(self.positions) == len(self.table)

    def matrix(self, scenario: Scenario, name: str) -> Floats:
        return _matrix(scenario, name, self.table)

    def door(self, row: Row, closures: Sequence[tuple[int, int]]) -> Door:
        return Door(
            row["door"],
            closures=closures,
            position=self.positions.get(row["door"]),
            attributes=attributes(row, ("mode", "equipment", "destination", "carrier", "capacity")),
        )


def attributes(row: Row, columns: Sequence[str]) -> dict[str, Any]:
    """The user's own columns, and those of ours that are filled in, for costs to read."""
    ours = {name: row.values.get(name) for name in columns}
    return {**row.attributes, **{name: v for name, v in ours.items() if v not in (None, ())}}


def read_terminal(
    scenario: Scenario, settings: Settings, *more_columns: Column, needs_distances: bool = True
) -> Terminal:
    table = _read_doors(scenario, settings, [*_COLUMNS, *more_columns])
    ids = table.ids or ()
    if len(ids) > MAX_DOORS:
        scenario.report(f"{table.place}: it has over {MAX_DOORS:,} doors; split the terminal")
        scenario.raise_errors()
    if table.ids is not None and not ids:
        scenario.report(f"{table.place}: it has no doors; add a row for each")
    positions, known = _layout(scenario, settings, table, needs_distances)
    distances = np.zeros((len(ids), len(ids))) if known is None else known
    ways = {GENERAL: Way(distances, settings.transfer_speed)}
    for name, kind in settings.classes.items():
        own = scenario.has(f"{name}_distances")
        if own or kind.transfer_speed is not None:
            ways[name] = Way(
                _matrix(scenario, f"{name}_distances", table) if own else distances,
                kind.transfer_speed or settings.transfer_speed,
            )
    return Terminal(table, positions, ways, known is not None)


def _read_doors(scenario: Scenario, settings: Settings, columns: Sequence[Column]) -> Table:
    count = settings.floor and settings.floor.doors
    if count and not scenario.has("doors"):
        rows = [{"door": f"D{number}"} for number in range(1, count + 1)]
        if not any(column.required for column in columns[1:]):
            return Scenario({"tables": {"doors": rows}}, scenario.folder).table("doors", columns)
    table = scenario.table("doors", columns)
    if count and table.ids is not None and len(table.ids) != count:
        scenario.report(
            f"floor.doors is {count}, but {table.place} has {len(table.ids)}; remove floor.doors"
        )
    return table


def _layout(
    scenario: Scenario, settings: Settings, table: Table, needed: bool
) -> tuple[dict[str, Point], Floats | None]:
    ids = table.ids or ()
    given = [f"the table {name}" for name in ("distances", "aisles") if scenario.has(name)]
    given += ["[floor]"] if settings.floor else []
    if len(given) > 1:
        scenario.report(f"{' and '.join(given)} each give the distances between doors; keep one")
    if settings.floor and ids:
        points, distances = build_floor(settings.floor, len(ids))
        return dict(zip(ids, points, strict=True)), distances
    positions = _coordinates(table, needed=needed and not given)
    if scenario.has("distances"):
        return positions, _matrix(scenario, "distances", table, measures_nearness=not positions)
    if scenario.has("aisles"):
        return positions, scenario.network("aisles", table.ids, "door")
    if len(positions) == len(ids):
        return positions, point_distances(list(positions.values()), settings.metric)
    if needed and not positions and not {"x", "y"} & set(table.columns):
        scenario.report(
            "nothing gives the distances between doors; add a [floor], the table distances or "
            f"aisles, or the columns x and y to {table.place}"
        )
    return positions, None


def _matrix(scenario: Scenario, name: str, doors: Table, measures_nearness: bool = False) -> Floats:
    """No pallet goes between two inbound or two outbound doors, so those may be left out."""
    sources = [row["door"] for row in doors if row["mode"] != "outbound"]
    targets = [row["door"] for row in doors if row["mode"] != "inbound"]
    found = scenario.matrix(name, doors.ids, "door", between=(sources, targets))
    unknown = np.isnan(found)
    crowding = [c for c in scenario.settings.get("costs", ()) if c.get("model") == "congestion"]
    if measures_nearness and unknown.any() and any("distances" not in c for c in crowding):
        scenario.report(
            f"the cost congestion needs to know which doors are neighbours; add the ways between "
            f"doors of one mode to the table {name}, or give the doors x and y"
        )
    return np.where(unknown, found.max(where=~unknown, initial=0), found)


def _coordinates(table: Table, needed: bool) -> dict[str, Point]:
    points = dict(zip(table, door_positions(table), strict=True))
    if needed and (any(points.values()) or {"x", "y"} & set(table.columns)):
        for row in (row for row, point in points.items() if point is None):
            row.report("a door needs both x and y; fill it in", "x" if row["x"] is None else "y")
    return {row["door"]: point for row, point in points.items() if point}
