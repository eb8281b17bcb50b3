"""Checks on single values. Each returns the value in its plain form, or says what is wrong."""

import math
from collections.abc import Callable, Iterable, Mapping
from numbers import Real
from typing import Any, NoReturn, TypeVar

import numpy as np

from dockopt.model.errors import InputError, shown
from dockopt.model.limits import MAX_NUMBER, MAX_TIME

T = TypeVar("T")


def is_number(value: object) -> bool:
    return type(value) in (int, float) or (isinstance(value, Real) and not isinstance(value, bool))


def number(value: Any, name: str, least: float = -MAX_NUMBER, most: float = MAX_NUMBER) -> float:
    if not is_number(value) or value != value:
        raise InputError(f"{name} must be a number, not {shown(value)}")
    if abs(value) > max(most, MAX_NUMBER):
        raise InputError(
            f"{name} is {shown(value)}, beyond the limit of {most:g}; use a larger unit"
        )
    if value < least:
        raise InputError(f"{name} must be at least {least:g}, not {shown(value)}")
    if value > most:
        raise InputError(f"{name} must be at most {most:g}, not {shown(value)}")
    return value if type(value) is int else float(value)


def whole(value: Any, name: str, least: int = -MAX_TIME, most: int = MAX_TIME) -> int:
    if type(value) is int and least <= value <= most and abs(value) <= MAX_NUMBER:
        return value
    if number(value, name, least, most) % 1:
        raise InputError(f"{name} must be a whole number, not {shown(value)}")
    return int(value)


def text(value: Any, name: str) -> str:
    if not isinstance(value, str):
        mend = "; put it in quotes" if is_number(value) else ""
        raise InputError(f"{name} must be text, not {shown(value)}{mend}")
    if not value.isascii() and any("\ud800" <= letter <= "\udfff" for letter in value):
        raise InputError(f"{name} {shown(value)} holds half of a Unicode character; retype it")
    return str(value)


def label(value: Any, name: str) -> str:
    if not text(value, name).strip():
        raise InputError(f"{name} is empty; fill it in")
    return str(value)


def flag(value: Any, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be true or false, not {shown(value)}")
    return bool(value)


def items(value: Any, name: str) -> tuple[Any, ...]:
    if type(value) is tuple:
        return value
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        raise InputError(f"{name} must be a list, not {shown(value)}")
    return tuple(value)


def labels(value: Any, name: str) -> tuple[str, ...]:
    found = items(value, name)
    if set(map(type, found)) <= {str}:
        return found
    return tuple(label(item, f"each of {name}") for item in found)


def two(value: Any, name: str, form: str) -> tuple[Any, ...]:
    found = items(value, name)
    if len(found) != 2:
        raise InputError(f"{name} must be {form}, not {shown(value)}")
    return found


def pair_of_times(value: Any, name: str) -> tuple[int, ...]:
    return tuple(whole(time, name) for time in two(value, name, "[from, to]"))


def steps(value: Any, name: str) -> tuple[tuple[int, float], ...]:
    """Rows of a time and the amount that holds from then on, in order of time."""
    found: dict[int, float] = {}
    for index, row in enumerate(items(value, name)):
        place = f"{name}[{index}]"
        time, amount = two(row, place, "[time, amount]")
        if whole(time, f"the time of {place}") in found:
            raise InputError(f"{place} repeats the time {time}; keep one")
        found[int(time)] = number(amount, f"the amount of {place}", 0)
    return tuple(sorted(found.items()))


def instance(value: Any, name: str, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise InputError(f"{name} must be a {kind.__name__}, not {shown(value)}")
    return value


def instances(value: Any, name: str, kind: type[T]) -> tuple[T, ...]:
    found = items(value, name)
    if set(map(type, found)) <= {kind}:
        return found
    return tuple(instance(item, f"{name}[{index}]", kind) for index, item in enumerate(found))


class FrozenDict(dict[str, Any]):
    """A dictionary that refuses change, and still pickles and dumps as JSON."""

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("this mapping is read-only; make a changed copy with attrs.evolve")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)


def mapping(value: Any, name: str) -> FrozenDict:
    if not isinstance(value, dict) and not isinstance(value, Mapping):  # The first is quicker.
        raise InputError(f"{name} must be a set of names and values, not {shown(value)}")
    if set(map(type, value)) <= {str} and "".join(value).isascii():
        return FrozenDict(value)
    return FrozenDict({text(key, f"each name in {name}"): item for key, item in value.items()})


class _FreeValues(FrozenDict):
    """Checked already, so that a changed copy of their owner need not check them again."""


def free_values(value: Any, name: str) -> FrozenDict:
    """Names and values that JSON can hold, and that come back from it equal."""
    if isinstance(value, _FreeValues):
        return value
    return _FreeValues(
        {key: _free_value(item, f"{name}.{key}") for key, item in mapping(value, name).items()}
    )


def _free_value(value: Any, name: str) -> Any:
    if type(value) is int or (type(value) is str and value.isascii()):
        return value
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, Mapping):
        return free_values(value, name)
    if isinstance(value, list | tuple):
        return tuple(_free_value(item, name) for item in value)
    if isinstance(value, str):
        return text(value, name)
    finite = isinstance(value, float) and math.isfinite(value)
    if value is None or isinstance(value, int) or finite:
        return value
    raise InputError(
        f"{name} must be text, a finite number, true, false or a list of those, not {shown(value)}"
    )


def settle(owner: object, name: str, check: Callable[..., Any], *limits: Any) -> None:
    """Replace a frozen instance's field by its checked, plain form."""
    object.__setattr__(owner, name, check(getattr(owner, name), name, *limits))


def settle_optional(owner: object, name: str, check: Callable[..., Any], *limits: Any) -> None:
    if getattr(owner, name) is not None:
        settle(owner, name, check, *limits)
