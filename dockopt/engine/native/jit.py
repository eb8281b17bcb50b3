"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba import types
from numba.core.registry import CPUDispatcher

from dockopt.engine.native.cache import DiskCache
from dockopt.model.errors import InputError

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels never divide by zero, and the check would cost a branch at each division.
OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function, **options: Any) -> Function:
    """Compile a function that only other kernels call."""
    if numba.config.DISABLE_JIT:
        return function
    compiled = numba.njit(no_cpython_wrapper=True, **OPTIONS, **options)(function)
    resolve = compiled.get_call_template

    def resolve_once(arguments: Any, keywords: Any) -> Any:
        """Numba would compile a copy for each width of integer and for each constant."""
        plain = [types.int64 if isinstance(a, types.Integer) else a for a in arguments]
        return resolve(tuple(map(types.unliteral, plain)), keywords)

    compiled.get_call_template = resolve_once
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """A kernel on the hot path, copied into its callers."""
    return kernel(function, forceinline=True)


def helper(function: Function) -> Function:
    """Compile a function into the compiled moves that call it. From Python, it runs as Python."""
    compiled = inlined(function)
    if compiled is not function:
        compiled.__class__ = _Helper
    return compiled


class _Helper(CPUDispatcher):  # type: ignore[misc]
    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self.py_func(*arguments, **keywords)


def pasted(function: Function) -> Function:
    """A kernel that is only compiled as part of its caller.

    Any other kernel optimises all of its callees once more, which is slow if they are large.
    """
    return kernel(function, inline="always")


def entry(function: Function, **options: Any) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    compiled = numba.njit(nogil=True, **OPTIONS, **options)(function)
    if compiled is not function:
        compiled._cache = DiskCache(compiled)
    return cast(Function, compiled)


def prepare(function: Callable[..., Any], *arguments: Any) -> None:
    """Compile or load an entry for these arguments now, so that no clock counts it."""
    cast(Any, function).compile(tuple(map(numba.typeof, arguments)))


def require_compiler() -> None:
    if numba.config.DISABLE_JIT:
        raise InputError(
            "NUMBA_DISABLE_JIT is set, but the search only runs compiled; unset it. To debug a "
            "move as Python, remove its @compiled"
        )
