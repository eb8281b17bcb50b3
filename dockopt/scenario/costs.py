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
from dockopt.registry.options import Matrix, Rows, structure, typed_fields
from dockopt.registry.plugins import Registry
from dockopt.scenario.cost_rows import CostRows
from dockopt.scenario.matrices import read_matrix
from dockopt.scenario.sheets.column import Column, Kind
from dockopt.scenario.sheets.reader import Reader
from dockopt.scenario.state import ScenarioState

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
    options = _Options(state.reader, problem, cls).of(cls, cost.options)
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

    def __init__(self, reader: Reader, problem: Problem, model: type) -> None:
        self._reader, self._problem, self._rows = reader, problem, CostRows(reader, problem)
        self._takes_classes = any(field.alias == "classes" for field in typed_fields(model))

    def of(self, cls: type, given: Mapping[str, Any]) -> dict[str, Any]:
        kinds = {field.alias: _bare(field.type) for field in typed_fields(cls)}
        return {name: self._value(name, v, kinds.get(name), given) for name, v in given.items()}

    def _value(self, name: str, value: Any, kind: Any, given: Mapping[str, Any]) -> Any:
        origin, parts = get_origin(kind), get_args(kind)
        if kind == Matrix and _is_named(value):
            ids = [door.id for door in self._problem.doors]
            return read_matrix(self._reader, name, value, ids, self._problem.door_noun, ())
        if kind == Time and not values.is_number(value):
            rows = self._reader.table(name, [{name: value}], [Column(name, "time")]).rows
            return rows[0][name] if rows else 0
        if kind == Rows and (_is_named(value) or _is_inline_table(value)):
            return self._rows.pairs(name, value, with_class=self._takes_classes)
        if kind == Rows and isinstance(value, list):
            with within(name):
                return self._rows.respelt(value)
        if origin in (list, Sequence, tuple) and _is_options(row := parts[0]):
            columns = [_column(field) for field in typed_fields(row) if field.init]
            flat = all(column.kind != "any" for column in columns)
            if _is_named(value) or (_is_inline_table(value) and flat):
                return self._rows.records(name, value, row, columns, given)
        if origin in (dict, Mapping) and isinstance(value, Mapping):
            return {k: self._value(f"{name}.{k}", v, parts[1], given) for k, v in value.items()}
        return self.of(kind, value) if _is_options(kind) and isinstance(value, Mapping) else value


def _is_named(value: Any) -> bool:
    return isinstance(value, str | os.PathLike | Mapping) or hasattr(value, "columns")


def _is_inline_table(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(row, Mapping) for row in value)


def _bare(kind: Any) -> Any:
    """Without its `| None`."""
    if get_origin(kind) in (Union, types.UnionType):
        others = [part for part in get_args(kind) if part is not types.NoneType]
        return others[0] if len(others) == 1 else kind
    return kind


def _is_options(kind: Any) -> bool:
    return isinstance(kind, type) and attrs.has(kind)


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
