"""A part of the engine that is compiled on its own, and only for the problems that need it."""

from collections.abc import Callable
from typing import Any, NamedTuple

from numba import types

from dockopt.engine.native.calls import address_of
from dockopt.engine.native.struct import Struct
from dockopt.engine.state import State


class Stage(NamedTuple):
    """`kernel(state, data, committing)` is called by address. `begin` makes the first data."""

    kernel: Callable[[State, Any, bool], None]
    data: type[Struct]
    begin: Callable[[State], Struct]
    timed: bool = True

    def address(self) -> int:
        """Compiles the kernel if need be."""
        return address_of(self.kernel, State._numba_type_, self.data._numba_type_, types.int64)
