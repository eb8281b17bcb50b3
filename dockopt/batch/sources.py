"""Digests of source code, since a plugin in the making changes and keeps its version."""

import ast
import inspect
import secrets
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from dockopt.batch.fingerprint import digest


def package_digest(name: str) -> str:
    """Of one top-level package or module. It is the same wherever that is installed."""
    files = _files(name)
    return _digest(files) if files else ""


@lru_cache(256)
def home_digest(definition: Any) -> str:
    """Of the package that a worker would import a class or function from; "" if there is none."""
    package = _package(definition)
    travels_whole = package == "__main__" or "<" in definition.__qualname__
    return "" if travels_whole else package_digest(package)


@lru_cache(256)
def code_digest(definition: Any) -> str:
    """Of a class's or function's package, and all that it imports but did not get from pip.

    Of a class typed into a console or a notebook, Python keeps no source. Nobody can tell then
    whether it has changed, so each definition counts as new.
    """
    files, seen = _files(_package(definition)), {"dockopt", _package(definition)}
    for file in files:  # The list grows.
        for name in sorted(set(_imports(file)) - seen - sys.stdlib_module_names):
            seen.add(name)
            files += _files(name, installed_too=False)
    if files:
        return _digest(files)
    with suppress(OSError, TypeError):
        return digest(inspect.getsource(definition).encode())
    return secrets.token_hex()


def _package(definition: Any) -> str:
    return str(definition.__module__).partition(".")[0]


def _files(name: str, installed_too: bool = True) -> list[Path]:
    if name in sys.modules:
        module = sys.modules[name]
        places = getattr(module, "__path__", None) or [getattr(module, "__file__", None)]
    else:
        spec = find_spec(name)
        places = [] if spec is None else spec.submodule_search_locations or [spec.origin]
    paths = [Path(p) for p in places if p and (installed_too or "-packages" not in p)]
    found = [file for path in paths for file in (path, *sorted(path.rglob("*.py")))]
    return [file for file in found if file.suffix == ".py" and file.is_file()]


def _imports(file: Path) -> Iterator[str]:
    with suppress(SyntaxError, ValueError):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
                yield node.module.partition(".")[0]


def _digest(files: Iterable[Path]) -> str:
    each = sorted(digest(file.read_bytes().replace(b"\r\n", b"\n")) for file in files)
    return digest("".join(each).encode())
