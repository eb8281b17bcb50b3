"""One way in for problem files and scenarios."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import attrs

from dockopt.io.files import PathLike
from dockopt.io.problem_file import read_entry, read_problem_file
from dockopt.io.scenario import Scenario, read_scenario
from dockopt.io.scenario_costs import note_time_columns, read_costs
from dockopt.model import values
from dockopt.model.errors import InputError, blame, within
from dockopt.model.problem import Problem
from dockopt.model.settings import Search
from dockopt.registry import Registry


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


def load_scenario(scenario: Scenario, name: str, registry: Registry) -> Problem:
    settings = scenario.settings
    if "domain" not in settings:
        raise InputError("the key 'domain' is missing; `dockopt plugins` lists the domains")
    offer = registry.find("domain", values.label(settings["domain"], "domain"))
    note_time_columns(scenario, registry)
    changes: dict[str, Any] = {"domain": offer.name}
    with scenario.checking():
        if "search" in settings:
            changes["search"] = read_entry(Search, settings["search"], "search")
    problem = None
    with blame(str(offer)), scenario.checking():
        problem = values.instance(offer.value.load(scenario), f"the result of {offer}", Problem)
    if problem is not None:
        changes["costs"] = [*read_costs(scenario, problem, registry), *problem.costs]
        if scenario._rules_wait:
            scenario.report("this kind of scenario has no use for [[rules]]; remove them")
    scenario.raise_errors()
    assert problem is not None
    changes["name"] = settings.get("name", problem.name or name)
    return attrs.evolve(problem, clock=problem.clock or scenario.clock, **changes)
