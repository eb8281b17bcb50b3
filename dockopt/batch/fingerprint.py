"""A digest of everything that decides a run, which is the same in every process."""

import hashlib
import json
import secrets
from collections.abc import Mapping
from datetime import date, time
from enum import Enum
from pathlib import PurePath
from typing import Any

import attrs
import numpy as np


def fingerprint(*parts: Any) -> str:
    try:
        text = json.dumps(parts, default=_plain)
    except (TypeError, ValueError):  # What cannot be compared counts as changed.
        return secrets.token_hex()
    return digest(text.encode())


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray) and value.dtype.kind in "biuf":
        return value.shape, value.dtype.str, digest(value.tobytes())
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if attrs.has(type(value)):
        return attrs.asdict(value, recurse=False)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, date | time | Enum | PurePath):
        return str(value)
    raise TypeError(type(value))
