"""One way in for problem files and scenarios."""

from collections.abc import Iterable
from pathlib import Path

import attrs

from dockopt.io.files import PathLike
from dockopt.io.problem_file import read_problem_file
from dockopt.io.scenario import read_scenario
from dockopt.model import values
from dockopt.model.errors import InputError, blame, within
from dockopt.model.problem import Problem
from dockopt.registry import Registry


def load_problem(
    path: PathLike, *, plugins: Iterable[object] = (), disabled_plugins: Iterable[str] = ()
) -> Problem:
    """Read a scenario (.toml) through its domain, or else a problem file."""
    path = Path(path)
    with within(str(path)):
        if path.suffix.lower() != ".toml":
            return read_problem_file(path)
        scenario = read_scenario(path)
        if "domain" not in scenario.settings:
            raise InputError("the key 'domain' is missing; `dockopt plugins` lists the domains")
        name = values.label(scenario.settings["domain"], "domain")
        offer = Registry(plugins, disabled_plugins).find("domain", name)
        with blame(str(offer)):
            problem = values.instance(offer.value.load(scenario), "its result", Problem)
        return attrs.evolve(problem, domain=name)
