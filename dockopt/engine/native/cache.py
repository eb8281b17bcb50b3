"""Machine code on disk: one file for each function, signature and all that the code depends on.

Numba's own cache notices edits to a function's file but not to its callees' or constants', and
reads no folder that it cannot write.
"""

import hashlib
import inspect
import itertools
import os
import pickle
import secrets
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import bytecode, caching, compiler, serialize
from numba.core.runtime import rtsys

from dockopt.engine.native.reach import Reach
from dockopt.model.errors import shown
from dockopt.output.notices import inform

_ENGINE = Path(__file__).parents[1]
_COMPILING = "Compiling the search for this machine. This takes about half a minute, once."
_NOT_SAVED = (
    "The compiled code could not be saved, so every run compiles it again; set NUMBA_CACHE_DIR "
    "to a writable folder to keep it."
)

# Numba tells functions of one name apart by a number that each process counts from 1. Code that
# two processes had saved would then share symbols, and run in each other's place.
bytecode.FunctionIdentity._unique_ids = itertools.count(secrets.randbits(48))


class DiskCache(caching.NullCache):  # type: ignore[misc]
    def __init__(self, jitted: Any) -> None:
        self._jitted, self._source = jitted, Path(inspect.getfile(jitted.py_func))
        self._is_ours = is_ours(jitted)
        self._sources = _digest(_ENGINE, "**/*.py")
        if self._is_ours:  # For the methods of structs, which no code names.
            self._sources += _digest(self._source.parent, "*.py")

    def load_overload(self, signature: Any, context: Any) -> Any:
        name = self._file_name(signature, context.codegen())
        if name is None:
            return None
        if self._is_ours:  # Ours load without the half second that readies all of Numba.
            rtsys.initialize(context)
        else:
            context.refresh()
        for folder in self._folders():
            with suppress(Exception):  # A missing or damaged file only costs a compilation.
                saved = pickle.loads((folder / name).read_bytes())
                return compiler.CompileResult._rebuild(context, *saved)
            if _is_writable(folder):
                break
        _say_once(_COMPILING if self._is_ours else "Compiling a plugin's move, once.")
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        name = self._file_name(signature, compiled.codegen)
        if name is None or compiled.lifted or compiled.library.has_dynamic_globals:
            return
        content = serialize.dumps(compiled._reduce())
        if not any(_saved(content, folder / name) for folder in self._folders()):
            _say_once(_NOT_SAVED)

    def _file_name(self, signature: Any, codegen: Any) -> str | None:
        """None for a function that is not kept, such as one typed into a console."""
        if not os.path.isfile(self._source):  # noqa: PTH113 - never raises
            return None
        versions = sys.implementation.cache_tag, numba.__version__, np.__version__
        setting = versions, codegen.magic_tuple(), numba.config.BOUNDSCHECK, self._sources
        reach, name = Reach(self._jitted, signature, setting), self._jitted.__name__.strip("<>")
        if reach.opaque:
            _say_once(f"Every run compiles {name}, since it uses {shown(reach.opaque[0])}.")
            return None
        return f"{self._source.stem}.{name}.{reach.digest[:20]}.nbc"

    def _folders(self) -> Iterator[Path]:
        """Numba's own choices, in its order."""
        chosen = [caching.UserProvidedCacheLocator] if numba.config.CACHE_DIR else []
        for locator in (*chosen, caching.InTreeCacheLocator, caching.UserWideCacheLocator):
            yield Path(locator(self._jitted.py_func, str(self._source)).get_cache_path())


def is_ours(function: Any) -> bool:
    return (function.__module__ or "").partition(".")[0] in ("dockopt", "dockopt_moves")


def forget_outdated(function: Any) -> None:
    """Drop the machine code of a plugin's function, and its callees', if what they use has changed.

    That happens within one process when a notebook or a test sets a constant or redefines a helper.
    """
    for jitted in () if is_ours(function) else Reach(function).jitted:
        if is_ours(jitted) or not jitted._can_compile:
            continue
        if isinstance(jitted._cache, caching.FunctionCache):
            jitted._cache = DiskCache(jitted)
        digest = Reach(jitted).digest
        if vars(jitted).setdefault("_compiled_from", digest) != digest:
            jitted._make_finalizer()()
            jitted._reset_overloads()
            jitted._compiled_from = digest


def _is_writable(folder: Path) -> bool:
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return os.access(folder, os.W_OK) and os.name != "nt"  # Windows always says that it is.


def _saved(content: bytes, path: Path) -> bool:
    draft = path.with_suffix(f".{secrets.token_hex(6)}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)
        draft.replace(path)
    except OSError:
        with suppress(OSError):
            draft.unlink()
        return False
    return True


@cache
def _digest(folder: Path, pattern: str) -> bytes:
    sources = sorted(folder.glob(pattern))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).digest()


@cache
def _say_once(message: str) -> None:
    inform(message)
