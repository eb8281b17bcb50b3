"""A digest of all that Numba freezes into a function's machine code.

That is its own code, and each function and constant that it reaches through globals, closures,
defaults and attributes. They are read as they are in memory, wherever they were defined.
"""

import hashlib
import sys
from enum import Enum
from types import CodeType, FunctionType, ModuleType, NoneType
from typing import Any

import numpy as np
from numba import types
from numba.core.typing.templates import builtin_registry
from numba.extending import is_jitted

_PLAIN = NoneType, bool, int, float, complex, str, bytes, range, slice, type(...), np.dtype
# Their versions, or the engine's source, are part of every key.
_FIXED = {"numba", "numpy", "llvmlite", *sys.stdlib_module_names}
_ENGINE = "dockopt.engine."


class Reach:
    """`opaque` lists what is reached but cannot be compared; `jitted` the Numba functions."""

    def __init__(self, *roots: Any) -> None:
        self.opaque: list[Any] = []
        self.jitted: list[Any] = []
        self._hash = hashlib.sha256()
        self._seen: dict[int, tuple[int, Any]] = {}
        self._names: set[str] = set()
        self._namespaces: list[tuple[Any, set[str]]] = []
        self._add(roots)
        while self._add_attributes():
            pass
        self.digest = self._hash.hexdigest()

    def _note(self, *facts: Any) -> None:
        self._hash.update(repr(facts).encode())

    def _add(self, value: Any) -> None:
        self._note(type(value).__qualname__)
        if isinstance(value, Enum):
            self._add((value.name, value.value))
        elif isinstance(value, np.ndarray | np.generic) and not value.dtype.hasobject:
            self._note(value.dtype, value.shape)
            self._hash.update(value.tobytes())
        elif isinstance(value, _PLAIN):
            self._note(value)
        elif isinstance(value, tuple | list):
            self._note(len(value), getattr(value, "_fields", ()))
            for item in value:
                self._add(item)
        elif isinstance(value, set | frozenset):
            self._add(sorted(value, key=repr))
        elif isinstance(value, dict):
            self._add(list(value.items()))
        elif isinstance(value, types.Type):
            self._add((value.name, getattr(value, "fields", None)))
        elif isinstance(value, CodeType):
            self._add_code(value)
        elif id(value) in self._seen:
            self._note(self._seen[id(value)][0])
        else:
            self._seen[id(value)] = len(self._seen), value
            self._add_object(value)

    def _add_object(self, value: Any) -> None:
        home = value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", "")
        self._note(home, getattr(value, "__qualname__", None))
        package = (home or "").partition(".")[0]
        if is_jitted(value):
            self.jitted.append(value)
            self._add((sorted(value.targetoptions.items()), value.locals, value.py_func))
        elif isinstance(value, np.ufunc) or (package in _FIXED and hasattr(value, "__name__")):
            self._note(value.__name__)
        elif isinstance(value, FunctionType):
            self._add_function(value)
        elif package == "dockopt" and callable(value):
            pass  # A struct's class or an intrinsic, whose source is part of the key.
        elif isinstance(value, ModuleType) or type(value) is type or _is_enum(value):
            self._add([getattr(value, name, None) for name in ("_fields", "_field_defaults")])
            self._namespaces.append((value, set()))
        else:
            self.opaque.append(value)

    def _add_function(self, function: FunctionType) -> None:
        cells = [cell.cell_contents for cell in function.__closure__ or ()]
        self._add((cells, function.__defaults__, function.__kwdefaults__))
        if (function.__module__ or "").startswith(_ENGINE):
            self._note(function.__code__.co_firstlineno)
            return
        self._add(function.__code__)
        used = sorted(_names_in(function.__code__) & function.__globals__.keys())
        self._add([(name, function.__globals__[name]) for name in used])
        self._add(_overloads(function))

    def _add_code(self, code: CodeType) -> None:
        self._names.update(code.co_names)
        self._note(code.co_code, code.co_names, code.co_varnames, code.co_argcount)
        self._add((code.co_exceptiontable, code.co_consts))

    def _add_attributes(self) -> bool:
        """Those of each module or class that any code so far names. False if none is new."""
        found = []
        for namespace, asked in self._namespaces:
            new = sorted((self._names - asked) & set(dir(namespace)))
            found += [(name, getattr(namespace, name)) for name in new]
            asked.update(new)
        self._add(found)
        return bool(found)


def _is_enum(value: Any) -> bool:
    return isinstance(value, type) and issubclass(value, Enum)


def _names_in(code: CodeType) -> set[str]:
    inner = (_names_in(constant) for constant in code.co_consts if isinstance(constant, CodeType))
    return set(code.co_names).union(*inner)


def _overloads(function: FunctionType) -> list[Any]:
    """What Numba's `@overload` compiles in this function's place."""
    kinds = [kind for value, kind in builtin_registry.globals if value is function]
    return [getattr(one, "_overload_func", one) for kind in kinds for one in kind.templates]
