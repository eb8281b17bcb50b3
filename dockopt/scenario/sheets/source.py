"""What a scenario says about one table: where it is, and how to read it."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Literal

from attrs import field, frozen

from dockopt.model.errors import InputError, shown
from dockopt.registry.options import structure
from dockopt.scenario.sheets.column import Kind

DATA_VARIABLE = "DOCKOPT_DATA"

# These may also stand at the top of a scenario, for all its tables.
SHARED_KEYS = ("bad_rows", "date_order", "decimal", "encoding", "time_format")

_TIME_FORMATS = ("hhmm", "hh.mm", "hours", "minutes")
_MOST_ENTRIES = 200  # A longer list is data.


@frozen(kw_only=True, eq=False)
class Source:
    """docs/scenarios.md describes each setting."""

    file: str | None = None
    data: Any = None
    sheet: str | None = None
    header_row: int | None = None
    last_row: int | None = None
    columns: dict[str, str | int | list[str | int]] = field(factory=dict)
    lookups: dict[str, Any] = field(factory=dict)
    defaults: dict[str, Any] = field(factory=dict)
    where: Any = field(factory=dict)
    bad_rows: Literal["refuse", "skip"] = "refuse"
    types: dict[str, Kind] = field(factory=dict)
    matrix: str | None = None
    missing: float | None = None
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    decimal: Literal[".", ","] | None = None
    encoding: str | None = None
    time_format: str | None = None

    def __attrs_post_init__(self) -> None:
        if (self.file is None) == (self.data is None):
            raise InputError('give either file = "name.csv" or data = [rows]')
        if self.time_format not in (None, *_TIME_FORMATS) and "%" not in str(self.time_format):
            raise InputError(
                f"time_format {shown(self.time_format)} must be {', '.join(_TIME_FORMATS)} "
                'or a pattern such as "%d%b%y %H%M"'
            )


def source_from(setting: Any, shared: Mapping[str, Any]) -> Source:
    """From a file name, a set of settings, or the data itself."""
    if not isinstance(setting, Mapping):
        setting = {"file" if isinstance(setting, str | os.PathLike) else "data": setting}
    given = {**shared, **setting}
    if isinstance(given.get("file"), os.PathLike):
        given["file"] = os.fspath(given["file"])
    return structure(Source, given)


def texts_in(setting: Any) -> Iterator[str]:
    """All the keys and texts in a setting, however deep; any may be the name of a column."""
    if isinstance(setting, str):
        yield setting
    elif isinstance(setting, Mapping):
        yield from texts_in([*setting, *setting.values()])
    elif isinstance(setting, list | tuple):
        for entry in setting[:_MOST_ENTRIES]:
            yield from texts_in(entry)


def locate(name: str, folder: Path) -> Path:
    """A file beside the scenario, or else in a folder that DOCKOPT_DATA lists."""
    others = [Path(entry) for entry in os.getenv(DATA_VARIABLE, "").split(os.pathsep) if entry]
    for place in (folder, *others):
        for spelling in (name, name.replace("\\", "/")):
            if os.path.exists(place / spelling):  # noqa: PTH110 - this one never raises
                return place / spelling
    raise InputError(
        f"there is no such file in {shown(str(folder.resolve()))}; correct the name, "
        f"or set {DATA_VARIABLE} to the folder that holds it"
    )
