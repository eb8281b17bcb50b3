"""From plain data to the attrs classes that declare options. Nothing is coerced in silence."""

import types
from collections import abc, deque
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from enum import Enum
from functools import cache, lru_cache, partial
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin, is_typeddict

import attrs
import cattrs
from attrs import frozen

from dockopt.model import arrays, values
from dockopt.model.errors import InputError, shown, unknown, within

T = TypeVar("T")

Matrix = Annotated[arrays.Floats, "matrix"]
"""An option that holds rows of numbers; it arrives as a read-only NumPy array."""

Rows = Annotated[Sequence[Any], "rows"]
"""An option that holds a long list, which arrives as it is; `Pairs.from_ids` checks such rows."""


@frozen
class OptionHelp:
    name: str
    kind: str
    default: str
    help: str


def check_keys(data: Any, known: Iterable[str], required: Iterable[str], kind: str = "key") -> None:
    """Refuse a key that is not known, or the lack of one that is required."""
    if not isinstance(data, Mapping):
        raise InputError(f"expected a set of names and values, not {shown(data)}")
    names = list(known)
    for key in data:
        if key not in names:
            raise unknown(kind, key, names)
    for key in required:
        if key not in data:
            raise InputError(f"the {kind} {shown(key)} is missing; add it")


def build(cls: type[T], data: Any) -> T:
    """An instance of a class that checks its own values, from a mapping of its fields."""
    _check_fields(cls, data, "key")
    return cls(**data)


def structure(cls: type[T], data: Any) -> T:
    """An instance of an options class, with each value checked against its annotation."""
    _check_fields(cls, data, "option")
    fields = {field.alias: field for field in typed_fields(cls)}
    checked = {
        name: value if fields[name].converter else _value(value, fields[name].type, name)
        for name, value in data.items()
    }
    try:
        return cls(**checked)
    except InputError:
        raise
    except (TypeError, ValueError) as error:  # From the class's own validators.
        raise InputError(str(error.args[0] if error.args else error)) from error


def describe(cls: type) -> list[OptionHelp]:
    """The options of a class. A field's `metadata["help"]` explains it."""
    return [
        OptionHelp(
            field.alias or field.name,
            _kind(field.type),
            _default(field),
            field.metadata.get("help", ""),
        )
        for field in typed_fields(cls)
        if field.init
    ]


def typed_fields(cls: Any) -> tuple["attrs.Attribute[Any]", ...]:
    """The fields of an attrs class, with annotations that are text resolved."""
    return tuple(attrs.fields(attrs.resolve_types(cls, include_extras=True)))


def _check_fields(cls: type, data: Any, kind: str) -> None:
    check_keys(data, *_keys(cls), kind)


@lru_cache
def _keys(cls: type) -> tuple[list[str], list[str]]:
    """All that the class takes, and those that it requires."""
    fields = [field for field in attrs.fields(cls) if field.init]
    return [f.alias for f in fields], [f.alias for f in fields if f.default is attrs.NOTHING]


_SIMPLE: dict[Any, tuple[str, Any]] = {
    bool: ("true or false", values.flag),
    int: ("whole number", lambda value, name: values.whole(value, name, -(2**62), 2**62)),
    float: ("number", values.number),
    str: ("text", values.text),
}
_LISTS = list, Sequence, abc.MutableSequence, abc.Collection, Iterable
_SETS = set, frozenset, abc.Set, abc.MutableSet
_TABLES = dict, Mapping, abc.MutableMapping
_BUILT_AS = {tuple: tuple, deque: deque, frozenset: frozenset, abc.Set: frozenset}


def _taken_apart(kind: Any) -> tuple[Any, tuple[Any, ...]]:
    """A bare `list` stands for `list[Any]`, and so on."""
    origin, parts = get_origin(kind) or kind, get_args(kind)
    return origin, parts or ((Any, ...) if origin is tuple else (Any, Any))


def _value(value: Any, kind: Any, name: str) -> Any:
    origin, parts = _taken_apart(kind)
    if origin is Annotated:
        if kind == Matrix:
            return arrays.matrix(value, name)
        return values.items(value, name) if kind == Rows else _value(value, parts[0], name)
    if kind in _SIMPLE:
        return _SIMPLE[kind][1](value, name)
    if origin is Literal:
        if not any(type(value) is type(choice) and value == choice for choice in parts):
            raise unknown(name, value, map(str, parts))
        return value
    if origin in (Union, types.UnionType):
        return _one_of(value, parts, name)
    if origin in (*_LISTS, *_SETS, deque) or (origin is tuple and parts[1:] == (...,)):
        if origin in _SETS and isinstance(value, abc.Set):
            value = list(value)
        rows = enumerate(values.items(value, name))
        checked = [_value(item, parts[0], f"{name}[{index}]") for index, item in rows]
        return _BUILT_AS.get(origin, set if origin in _SETS else list)(checked)
    if origin is tuple:
        if len(cells := values.items(value, name)) != len(parts):
            raise InputError(f"{name} must have {len(parts)} values, not {shown(value)}")
        return tuple(_value(cells[i], part, f"{name}[{i}]") for i, part in enumerate(parts))
    if origin in _TABLES:
        entries = values.mapping(value, name).items()
        return {
            _key(key, parts[0], name): _value(item, parts[1], f"{name}.{key}")
            for key, item in entries
        }
    if isinstance(kind, type) and attrs.has(kind):
        with within(name):
            return value if isinstance(value, kind) else structure(kind, value)
    return _by_cattrs(value, kind, name)


def _key(key: str, kind: Any, name: str) -> Any:
    """Files can only have text as a name, so there a number is written as text."""
    if kind in (int, float):
        with suppress(ValueError):
            key = kind(key)
    return _value(key, kind, f"each name in {name}")


def _one_of(value: Any, kinds: tuple[Any, ...], name: str) -> Any:
    if value is None and types.NoneType in kinds:
        return None
    errors = []
    for kind in kinds:
        try:
            if kind is not types.NoneType:
                return _value(value, kind, name)
        except InputError as error:
            errors.append(str(error))
    raise InputError("; or ".join(errors))


def _by_cattrs(value: Any, kind: Any, name: str) -> Any:
    """Enums, paths, dataclasses and whatever else cattrs knows."""
    is_class = isinstance(kind, type) and not is_typeddict(kind)
    if kind in (None, Any) or (is_class and isinstance(value, kind)):
        return value
    if is_class and issubclass(kind, abc.Collection) and not issubclass(kind, str | bytes | Enum):
        value = (values.mapping if issubclass(kind, Mapping) else values.items)(value, name)
    try:
        return _strict_converter().structure(value, kind)
    except InputError as error:
        raise error.at(name) from None
    except Exception as error:
        raise InputError(f"{name} must be a {_kind(kind)}, not {shown(value)}") from error


@cache
def _strict_converter() -> cattrs.Converter:
    """Left to itself, cattrs takes "false" for True, and "XA" for a list of two letters."""
    converter = cattrs.Converter(forbid_extra_keys=True, detailed_validation=False)
    for simple in _SIMPLE:
        converter.register_structure_hook(simple, partial(_of_subclass, simple))
    ours = *_LISTS, *_SETS, *_TABLES, deque, tuple, Literal, Union, types.UnionType
    converter.register_structure_hook_func(
        lambda kind: _taken_apart(kind)[0] in ours, lambda v, kind: _value(v, kind, "a value")
    )
    return converter


def _of_subclass(simple: type, value: Any, kind: type) -> Any:
    return kind(_value(value, simple, "a value"))


def _kind(kind: Any) -> str:
    origin, parts = get_origin(kind), get_args(kind)
    if origin is Annotated:
        return parts[1] if kind in (Matrix, Rows) else _kind(parts[0])
    if origin is Literal:
        return " or ".join(map(repr, parts))
    if origin in (Union, types.UnionType):
        return " or ".join(_kind(part) for part in parts if part is not types.NoneType)
    if origin in _LISTS and parts and attrs.has(parts[0]):
        return f"table of {', '.join(field.alias for field in attrs.fields(parts[0]))}"
    if origin in (*_LISTS, *_SETS, tuple, *_TABLES):
        return "names and values" if origin in _TABLES else "list"
    return _SIMPLE[kind][0] if kind in _SIMPLE else getattr(kind, "__name__", "any value")


def _default(field: "attrs.Attribute[Any]") -> str:
    """Whether the option must be given, or else what it is without that."""
    default: Any = field.default
    if default is attrs.NOTHING:
        return "required"
    if hasattr(default, "factory") or default is None:
        return "optional"
    return f"default {str(default).lower() if isinstance(default, bool) else shown(default)}"
