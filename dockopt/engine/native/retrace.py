"""Machine code raises without a traceback, so a function that did is run again as Python."""

from typing import Any

import numpy as np

from dockopt.engine.native.struct import Struct


def retrace(jitted: Any, *structs: Struct) -> None:
    """Raises what the compiled function raised, with its line, if Python behaves the same."""
    jitted.py_func(*map(_as_compiled_code_sees, structs))


class _Unwrapped(np.ndarray[Any, Any]):
    """A struct's array, whose cells cannot be counted from the end."""

    def __getitem__(self, index: Any) -> Any:
        parts = index if isinstance(index, tuple) else (index,)
        is_cell = len(parts) == self.ndim and all(isinstance(p, int | np.integer) for p in parts)
        if is_cell and min(parts) < 0:
            raise IndexError(f"index {min(parts)} is negative, which compiled code does not allow")
        return np.asarray(self)[index]


def _as_compiled_code_sees(struct: Struct) -> Struct:
    twin = object.__new__(type(struct))
    for name, value in vars(struct).items():
        vars(twin)[name] = value.view(_Unwrapped) if isinstance(value, np.ndarray) else value
    return twin
