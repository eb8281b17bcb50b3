"""How kernels are compiled and kept on disk.

Numba's own cache notices edits to a function's file but not to its callees', and refuses to start
where nothing is writable. This one is keyed on all the source that a kernel can reach.
"""

import hashlib
import inspect
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba import types
from numba.core.caching import CompileResultCacheImpl, FunctionCache, NullCache
from numba.core.runtime import rtsys

from dockopt.output.notices import inform

Function = TypeVar("Function", bound=Callable[..., Any])

_ENGINE = Path(__file__).parents[1]
_COMPILING = "Compiling the search for this machine. This takes about half a minute, once."

# Kernels never divide by zero, and the check would cost a branch at each division.
OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function, **options: Any) -> Function:
    """Compile a function that only other kernels call."""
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


def pasted(function: Function) -> Function:
    """A kernel that is only compiled as part of its caller.

    Any other kernel optimises all of its callees once more, which is slow if they are large.
    """
    return kernel(function, inline="always")


def entry(function: Function, **options: Any) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    compiled = numba.njit(nogil=True, **OPTIONS, **options)(function)
    try:
        compiled._cache = _DiskCache(function)
    except (RuntimeError, OSError):  # No source file, as in a console, or no writable folder.
        compiled._cache = _NoCache(Path(inspect.getfile(function)).is_file())
    return cast(Function, compiled)


def prepare(function: Callable[..., Any], *arguments: Any) -> None:
    """Compile or load an entry for these arguments now, so that no clock counts it."""
    cast(Any, function).compile(tuple(map(numba.typeof, arguments)))


@cache
def _digest(folder: Path, pattern: str) -> bytes:
    sources = sorted(folder.glob(pattern))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).digest()


@cache
def _say_once(message: str) -> None:
    inform(message)


class _KeyedFiles(CompileResultCacheImpl):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any]) -> None:
        reach = _digest(_ENGINE, "**/*.py") + repr(numba.config.BOUNDSCHECK).encode()
        if function.__globals__.get("__package__"):
            reach += _digest(Path(inspect.getfile(function)).parent, "*.py")
        self._key = hashlib.sha256(reach).hexdigest()[:12]
        super().__init__(function)

    def get_filename_base(self, fullname: str, abiflags: str) -> str:
        return f"{super().get_filename_base(fullname, abiflags)}.{self._key}"


class _DiskCache(FunctionCache):  # type: ignore[misc]
    _impl_class = _KeyedFiles

    @property
    def _is_ours(self) -> bool:
        return self._py_func.__module__.partition(".")[0] in ("dockopt", "dockopt_moves")

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            if self._is_ours:  # Ours load without the half second that readies all of Numba.
                rtsys.initialize(context)
                found = self._load_overload(signature, context)
            else:
                found = super().load_overload(signature, context)
        except Exception:  # A damaged file only costs a compilation.
            self.flush()
            found = None
        if found is None:
            _say_once(_COMPILING if self._is_ours else "Compiling a plugin's move, once.")
        return found

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            super().save_overload(signature, compiled)
        except OSError as error:
            _say_once(f"The compiled search could not be saved: {error.strerror}.")


class _NoCache(NullCache):  # type: ignore[misc]
    def __init__(self, has_source: bool) -> None:
        self._has_source = has_source

    def load_overload(self, signature: Any, context: Any) -> None:
        if self._has_source:
            _say_once(
                "Compiling the search, which takes about half a minute. No folder is writable, so "
                "every run does this; set NUMBA_CACHE_DIR to a writable folder to keep the result."
            )
