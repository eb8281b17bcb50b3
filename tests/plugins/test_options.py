"""Options are checked against their annotations, and nothing is coerced in silence."""

import dataclasses
import enum
from collections import abc
from typing import Literal, NamedTuple, NewType, TypedDict

import attrs
import pytest

from dockopt import InputError
from dockopt.plugin import Matrix
from dockopt.registry.options import describe, structure


class Side(enum.Enum):
    NORTH = "north"


@attrs.frozen
class Row:
    door: str
    fee: float = 0


@attrs.frozen
class Options:
    rate: float = attrs.field(validator=attrs.validators.ge(0))
    count: int = 1
    strict: bool = False
    mode: Literal["fast", "slow"] = "fast"
    side: Side = Side.NORTH
    span: tuple[int, int] = (0, 1)
    by_door: dict[str, float] = attrs.Factory(dict)
    rows: list[Row] = attrs.Factory(list)
    grid: Matrix | None = None


def test_plain_data_becomes_typed_values():
    given = {"rate": 2, "count": 3.0, "side": "north", "span": [1, 2], "rows": [{"door": "G"}]}
    assert structure(Options, given) == Options(2, 3, span=(1, 2), rows=[Row("G")])
    assert structure(Options, {"rate": 1, "grid": [[1, 2]]}).grid.shape == (1, 2)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"rat": 1}, "unknown option 'rat'; did you mean 'rate'"),
        ({"rate": "2"}, "rate must be a number"),
        ({"rate": True}, "rate must be a number"),
        ({"rate": float("nan")}, "rate must be a number"),
        ({"rate": -1}, "'rate' must be >= 0"),
        ({"count": 1.5}, "count must be a whole number"),
        ({"strict": "no"}, "strict must be true or false"),
        ({"mode": "fats"}, "did you mean 'fast'"),
        ({"side": "up"}, "side must be a Side"),
        ({"span": [1]}, "span must have 2 values"),
        ({"by_door": {"G": "x"}}, "by_door.G must be a number"),
        ({"rows": [{"dor": "G"}]}, r"rows\[0\]: unknown option 'dor'"),
        ({"rows": [{}]}, r"rows\[0\]: the option 'door' is missing"),
        ({"grid": [[1], [1, 2]]}, "give every row the same length"),
    ],
)
def test_a_bad_value_is_named(given, message):
    with pytest.raises(InputError, match=message):
        structure(Options, {"rate": 1} | given)


@dataclasses.dataclass
class Night:
    charged: bool
    airlines: frozenset[str] = frozenset()


class Span(NamedTuple):
    first: str
    last: str


class Fees(TypedDict):
    count: int


class Pier(enum.StrEnum):
    A = "a"


@pytest.mark.parametrize(
    ("kind", "given", "arrives", "refused"),
    [
        (frozenset[str], ["XA"], frozenset({"XA"}), "XA"),
        (set[int], [1], {1}, [1.5]),
        (list, ["XA"], ["XA"], "XA"),
        (tuple, ["XA"], ("XA",), "XA"),
        (dict, {"a": 1}, {"a": 1}, ["ab"]),
        (abc.Iterable[str], ["XA"], ["XA"], "XA"),
        (dict[int, float], {"3": 1.5}, {3: 1.5}, {"x": 1}),
        (Night, {"charged": False}, Night(False), {"charged": "false"}),
        (Night, {"charged": True}, Night(True), {"charged": True, "airlines": "XA"}),
        (Night, {"charged": True}, Night(True), {"charged": True, "airline": ["XA"]}),
        (Span, ["X", "A"], Span("X", "A"), "XA"),
        (Fees, {"count": 2}, {"count": 2}, {"count": 2.5}),
        (Pier, "a", Pier.A, "b"),
        (NewType("Flag", bool), False, False, "false"),
    ],
)
def test_no_kind_of_option_is_coerced(kind, given, arrives, refused):
    options = attrs.make_class("One", {"option": attrs.field(type=kind)})
    found = structure(options, {"option": given}).option
    assert (found, type(found)) == (arrives, type(arrives))
    with pytest.raises(InputError, match="option"):
        structure(options, {"option": refused})


def test_each_option_is_described_in_plain_words():
    found = {option.name: (option.kind, option.default) for option in describe(Options)}
    assert found["rate"] == ("number", "required")
    assert found["strict"] == ("true or false", "default false")
    assert found["rows"] == ("table of door, fee", "optional")
    assert found["grid"] == ("matrix", "optional")
