"""One way in for problem files and scenarios."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from dockopt.files.problem_file import read_problem_file
from dockopt.files.writing import PathLike
from dockopt.model.errors import within
from dockopt.model.problem import Problem
from dockopt.registry.plugins import Registry
from dockopt.scenario.loading import load_scenario
from dockopt.scenario.scenario import Scenario, read_scenario


def load_problem(
    path: PathLike | Mapping[str, Any],
    *,
    plugins: Iterable[object] = (),
    disabled_plugins: Iterable[str] = (),
) -> Problem:
    """Read a scenario (.toml) through its domain, or else a problem file.

    A dictionary is a scenario's contents; its tables may be data frames or lists of rows.
    """
    if isinstance(path, Mapping):
        return load_scenario(Scenario(path, Path()), "", Registry(plugins, disabled_plugins))
    path = Path(path)
    with within(str(path)):
        if path.suffix.lower() != ".toml":
            return read_problem_file(path)
        return load_scenario(read_scenario(path), path.stem, Registry(plugins, disabled_plugins))
