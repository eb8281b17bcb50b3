"""SplitMix64. Its one word of state lives with each search, so seeded runs repeat."""

from typing import Any

import numpy as np
from numba.extending import overload

from dockopt.engine.native.jit import OPTIONS

_STEP = 0x9E3779B97F4A7C15
_FIRST_MIX = 0xBF58476D1CE4E5B9
_SECOND_MIX = 0x94D049BB133111EB
_MASK = 2**64 - 1


def first_state(seed: int, stream: int) -> int:
    """A state for one of the independent streams that a seed gives."""
    words = np.random.SeedSequence(seed, spawn_key=[stream]).generate_state(1, np.uint64)
    return int(words.view(np.int64)[0])


def random_bits(holder: Any) -> int:
    """Advance `holder._random`, and return 32 random bits."""
    state: int = (holder._random + _STEP) & _MASK
    holder._random = state - 2**64 * (state >> 63)
    state = ((state ^ state >> 30) * _FIRST_MIX) & _MASK
    return (((state ^ state >> 27) * _SECOND_MIX) & _MASK) >> 32


@overload(random_bits, jit_options=OPTIONS | {"forceinline": True})  # type: ignore[untyped-decorator]
def _compiled_random_bits(holder: Any) -> Any:
    def wrapping(holder: Any) -> Any:
        state = np.uint64(holder._random) + np.uint64(_STEP)
        holder._random = np.int64(state)
        state = (state ^ state >> np.uint64(30)) * np.uint64(_FIRST_MIX)
        state = (state ^ state >> np.uint64(27)) * np.uint64(_SECOND_MIX)
        return np.int64(state >> np.uint64(32))

    return wrapping
