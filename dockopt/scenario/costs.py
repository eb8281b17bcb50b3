"""A scenario's `[[costs]]`, with the domain's data and the user's tables filled in.

The problem that results holds everything itself, so it can be saved as a problem file.
"""

import os
import types
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import attrs

from dockopt.model import values
from dockopt.model.cost import Cost, cost_from
from dockopt.model.errors import within
from dockopt.model.problem import Problem
from dockopt.registry.options import Matrix, structure, typed_fields
from dockopt.registry.plugins import Registry
from dockopt.scenario.matrices import read_matrix
from dockopt.scenario.sheets.column import Column, Kind
from dockopt.scenario.sheets.grid import grids
from dockopt.scenario.sheets.header import find_header
from dockopt.scenario.sheets.reader import Reader
from dockopt.scenario.state import ScenarioState
from dockopt.scenario.times.stamps import looks_like_time

Time = Annotated[int, "time"]
"""A time on the problem's clock. In a scenario it may be written as any table writes times."""

_KINDS: dict[Any, Kind] = {bool: "flag", int: "whole", float: "number", str: "text", Time: "time"}

# Release 0.1 promised cost models that an option of this name needs no mark.
_NAMES_TIMES_UNMARKED = "due"


def note_time_columns(state: ScenarioState, registry: Registry) -> None:
    """An option marked `metadata={"column": "time"}` names a column of times."""
    for entry in state.costs:
        for offer in registry.offers("cost model"):
            for field in typed_fields(offer.value) if offer.name == entry.get("model") else ():
                if field.metadata.get("column") == "time" or field.alias == _NAMES_TIMES_UNMARKED:
                    name = entry.get(str(field.alias), field.default)
                    state.reader.time_columns.add(str(name))


def read_costs(state: ScenarioState, problem: Problem, registry: Registry) -> list[Cost]:
    costs = []
    for index, entry in enumerate(state.costs):
        with state.reader.faults.collecting(f"costs[{index}]"):
            costs.append(_cost(state, entry, problem, registry))
    return costs


def _cost(
    state: ScenarioState, entry: Mapping[str, Any], problem: Problem, registry: Registry
) -> Cost:
    cost = cost_from(entry)
    cls = registry.find("cost model", cost.model).value
    known = len(state.reader.faults)
    options = _Options(state.reader, problem).of(cls, cost.options)
    supplies = state.supplies.get(None, {}) | state.supplies.get(cost.model, {})
    for field in typed_fields(cls):
        if field.init and supplies.get(str(field.alias)) is not None:
            options.setdefault(str(field.alias), supplies[str(field.alias)])
    if len(state.reader.faults) == known:
        with within(cost.model):
            structure(cls, options)
    return attrs.evolve(cost, options=options)


class _Options:
    """Replaces each table that an option names by its contents."""

    def __init__(self, reader: Reader, problem: Problem) -> None:
        self._reader, self._problem = reader, problem

    def of(self, cls: type, given: Mapping[str, Any]) -> dict[str, Any]:
        kinds = {field.alias: _bare(field.type) for field in typed_fields(cls)}
        return {name: self._value(name, value, kinds.get(name)) for name, value in given.items()}

    def _value(self, name: str, value: Any, kind: Any) -> Any:
        origin, parts = get_origin(kind), get_args(kind)
        named = isinstance(value, str | os.PathLike | Mapping) or hasattr(value, "columns")
        if kind == Matrix and named:
            ids = [door.id for door in self._problem.doors]
            return read_matrix(self._reader, name, value, ids, self._problem.door_noun, ())
        if kind == Time and not values.is_number(value):
            rows = self._reader.table(name, [{name: value}], [Column(name, "time")]).rows
            return rows[0][name] if rows else 0
        if origin in (list, Sequence, tuple) and _is_options(parts[0]):
            inline = isinstance(value, list) and all(isinstance(row, Mapping) for row in value)
            if named or (inline and _is_flat(parts[0])):
                return self._rows(name, value, parts[0], inline)
        if origin in (dict, Mapping) and isinstance(value, Mapping):
            return {key: self._value(f"{name}.{key}", v, parts[1]) for key, v in value.items()}
        return self.of(kind, value) if _is_options(kind) and isinstance(value, Mapping) else value

    def _rows(self, name: str, setting: Any, cls: type, inline: bool) -> list[dict[str, Any]]:
        columns = [_column(field) for field in typed_fields(cls) if field.init]
        found = []
        for row in self._reader.table(name, setting, self._with_times(name, setting, columns)):
            given = {key: value for key, value in row.values.items() if value is not None}
            with row.checking():
                # In the scenario itself, a key that is not a column can only be a slip.
                structure(cls, {**given, **row.attributes} if inline else given)
                found.append(given)
        return found

    def _with_times(self, name: str, setting: Any, columns: list[Column]) -> list[Column]:
        """A column of numbers that holds clock times is read as times."""
        source = self._reader.source(name, setting)
        if source.matrix is not None or (isinstance(setting, list) and not setting):
            return columns
        header = find_header(grids(name, source, self._reader.folder), columns, source)
        body, leading = header.grid.rows[header.row + 1 :], None
        for index, column in enumerate(columns):
            last = header.positions.get(column.name, ())[-1:]
            timed = any(looks_like_time(row[at]) for row in body for at in last if at < len(row))
            if column.kind == "time" or (timed and column.kind in ("number", "whole")):
                columns[index] = attrs.evolve(column, kind="time", after=leading)
                leading = leading or column.name
        return columns


def _bare(kind: Any) -> Any:
    """Without its `| None`."""
    if get_origin(kind) in (Union, types.UnionType):
        others = [part for part in get_args(kind) if part is not types.NoneType]
        return others[0] if len(others) == 1 else kind
    return kind


def _is_options(kind: Any) -> bool:
    return isinstance(kind, type) and attrs.has(kind)


def _is_flat(cls: type) -> bool:
    return all(_column(field).kind != "any" for field in typed_fields(cls))


def _column(field: "attrs.Attribute[Any]") -> Column:
    kind = _bare(field.type)
    origin, parts = get_origin(kind), get_args(kind)
    column = Column(str(field.alias), _KINDS.get(kind, "any"), least=None)
    if origin is Literal:
        choices: Any = {str(choice): choice for choice in parts}
        column = attrs.evolve(column, kind="text", choices=choices)
    elif origin in (list, Sequence, tuple) and parts[0] is str:
        column = attrs.evolve(column, kind="list")
    return column if field.default is attrs.NOTHING else attrs.evolve(column, default=None)
