"""What a move's setup prepares for it: named numbers and arrays, as one read-only struct."""

import types
from functools import cache
from typing import Annotated, Any

import numpy as np

from dockopt.engine.native.struct import Struct
from dockopt.model import values
from dockopt.model.errors import PluginError, shown

_BY_KIND = {"b": bool, "i": int, "u": int, "f": float}


def move_data(prepared: Any) -> Struct:
    named = values.mapping(prepared, "the result of `prepare`")
    arrays = {name: _array(name, value) for name, value in named.items()}
    layout = tuple((name, _BY_KIND[a.dtype.kind], a.ndim) for name, a in arrays.items())
    return _struct_class(layout)(**arrays)


def _array(name: str, value: Any) -> Any:
    if not name.isidentifier() or name.startswith("_"):
        raise PluginError(f"`prepare` gave the name {shown(name)}; use one such as door_size")
    array = np.array(value)
    if array.dtype.kind not in _BY_KIND:
        raise PluginError(
            f"`prepare` gave {shown(value)} as {name}; give a number, a flag or an array of them"
        )
    return array


@cache
def _struct_class(layout: tuple[tuple[str, type, int], ...]) -> type[Struct]:
    fields = {name: Annotated[Any, kind, axes] if axes else kind for name, kind, axes in layout}
    body = {"__annotations__": fields, "__module__": __name__}
    return types.new_class("Data", (Struct,), {"read_only": True}, lambda ns: ns.update(body))
