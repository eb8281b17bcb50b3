"""Names for runs that people can read and any file system takes."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from dockopt.model.problem import Problem

_MOST_BYTES = 180


def input_names(sources: Sequence[Path | Problem]) -> list[str]:
    """Each file's stem, behind as many of its folders as it takes to tell it from the others."""
    trails = [_trail(source) for source in sources]
    names = [trail.pop() for trail in trails]
    while True:
        folders = defaultdict(set)
        for name, trail in zip(names, trails, strict=True):
            folders[name.casefold()].add(tuple(trail))
        clashing = [i for i, n in enumerate(names) if trails[i] and len(folders[n.casefold()]) > 1]
        if not clashing:
            return names
        for index in clashing:
            names[index] = f"{trails[index].pop()}-{names[index]}"


def run_names(runs: Iterable[tuple[str, Mapping[str, Any]]]) -> list[str]:
    """From each run's input name and settings. No two are equal, even in another case."""
    names, taken = [], set[str]()
    for source, settings in runs:
        wish = "_".join([source, *(f"{key}={value}" for key, value in settings.items())])
        safe = re.sub(r"[^\w.=-]+", "_", wish).lstrip(".=-") or "run"
        name = stem = safe.encode()[:_MOST_BYTES].decode(errors="ignore")
        number = 1
        while name.casefold() in taken:
            number += 1
            name = f"{stem}-{number}"
        taken.add(name.casefold())
        names.append(name)
    return names


def _trail(source: Path | Problem) -> list[str]:
    if isinstance(source, Problem):
        return [source.name or "problem"]
    folders = list(source.absolute().parent.parts[1:])
    return folders if folders and source.name == "scenario.toml" else [*folders, source.stem]
