"""Scenario files: TOML that names a domain, which turns it into a problem."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from attrs import frozen

from dockopt.io.files import read_bytes
from dockopt.model.errors import InputError


@frozen
class Scenario:
    """A scenario's settings, and the folder that its file names are relative to."""

    settings: Mapping[str, Any]
    folder: Path


def read_scenario(path: Path) -> Scenario:
    try:
        return Scenario(tomllib.loads(read_bytes(path).decode("utf-8-sig")), path.parent)
    except UnicodeDecodeError:
        raise InputError("this is not UTF-8; save the file as UTF-8") from None
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"this is not valid TOML ({error}); correct it") from None
