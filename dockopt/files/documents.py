"""The JSON envelope that problem and plan files share: format, version and layout."""

import json
from collections import Counter
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from dockopt.files.writing import write_bytes
from dockopt.model import values
from dockopt.model.errors import InputError, shown
from dockopt.scenario.sheets.content import read_bytes

VERSION = 1


def read_document(path: Path, format_name: str) -> dict[str, Any]:
    """The file's keys and values, without `format` and `version`."""
    document = _parse(read_bytes(path))
    found = document.get("format") if isinstance(document, dict) else None
    if found != format_name:
        what = "it states no format" if found is None else f"its format is {shown(found)}"
        raise InputError(f'{what}; expected a file that begins {{"format": "{format_name}", ...')
    if "version" not in document:
        raise InputError(f'it states no version; add "version": {VERSION}')
    if (version := values.whole(document["version"], "version", 1)) > VERSION:
        raise InputError(
            f"it has format version {version}, but this dockopt reads up to {VERSION}; "
            "upgrade dockopt"
        )
    return {key: value for key, value in document.items() if key not in ("format", "version")}


def write_document(path: Path, format_name: str, body: Mapping[str, Any]) -> None:
    """One line for each item of a list, so that the file reads and compares well."""
    entries = []
    for key, value in {"format": format_name, "version": VERSION, **body}.items():
        if isinstance(value, list) and value:
            entries.append(f'"{key}": [\n  ' + ",\n  ".join(map(_dump, value)) + "\n ]")
        else:
            entries.append(f'"{key}": {_dump(value)}')
    write_bytes(path, ("{\n " + ",\n ".join(entries) + "\n}\n").encode())


def given_fields(instance: Any) -> dict[str, Any]:
    """An attrs instance's fields, without those left at their default."""
    found = {}
    for field in attrs.fields(type(instance)):
        value = getattr(instance, field.name)
        default = field.default.factory() if hasattr(field.default, "factory") else field.default
        if field.default is attrs.NOTHING or value != default:
            found[field.name] = value
    return found


def _parse(content: bytes) -> Any:
    try:
        return json.loads(content, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: this is not valid JSON ({error.msg}); correct it") from None
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line}: this is not UTF-8; save the file as UTF-8") from None
    except RecursionError:
        raise InputError("its brackets nest too deeply; check that it is the right file") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("it holds a number with thousands of digits; correct it") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        where = f" beside id {shown(found['id'])}" if "id" in found else ""
        raise InputError(f"the key {shown(key)} is given twice{where}; keep one")
    return found


def _dump(value: Any) -> str:
    try:
        return json.dumps(value, ensure_ascii=False, allow_nan=False, default=_plain)
    except (TypeError, ValueError) as error:
        raise InputError(f"{shown(value)} cannot be saved as JSON: {error}") from None


def _plain(value: Any) -> Any:
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, np.ndarray):
        whole = value.dtype.kind == "f" and (np.abs(value) < 2**53).all() and not (value % 1).any()
        return (value.astype(np.int64) if whole else value).tolist()
    if isinstance(value, datetime):
        return value.isoformat()
    if isinstance(value, Mapping):
        return dict(value)
    if attrs.has(type(value)):
        return given_fields(value)
    raise TypeError(f"use lists, numbers and text in place of a {type(value).__name__}")
