"""One way in for problem files and scenarios."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from dockopt.files.problem_file import read_problem_file
from dockopt.files.writing import PathLike
from dockopt.model.errors import within
from dockopt.model.problem import Problem
from dockopt.registry.plugins import Registry
from dockopt.scenario.loading import load_scenario, read_settings
from dockopt.scenario.variants import Settings, varied_problem, varied_scenario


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
        return load_scenario(path, Path(), Registry(plugins, disabled_plugins))
    path = Path(path)
    with within(str(path)):
        if not is_scenario(path):
            return read_problem_file(path)
        return load_scenario(read_settings(path), path, Registry(plugins, disabled_plugins))


def load_varied(source: Path | Problem, changes: Settings, registry: Registry) -> Problem:
    """The input under the `changes` of one variant."""
    if isinstance(source, Problem):
        return varied_problem(source, changes)
    with within(str(source)):
        if is_scenario(source):
            return varied_scenario(source, changes, registry)
        return varied_problem(read_problem_file(source), changes)


def is_scenario(source: Path | Problem) -> bool:
    return isinstance(source, Path) and source.suffix.lower() == ".toml"
