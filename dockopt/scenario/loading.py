"""From a scenario, through its domain, to a problem."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import attrs

from dockopt.model import values
from dockopt.model.errors import InputError, blame
from dockopt.model.problem import Problem
from dockopt.model.settings import Search
from dockopt.registry.options import build
from dockopt.registry.plugins import Registry
from dockopt.scenario.costs import note_time_columns, read_costs
from dockopt.scenario.scenario import Scenario
from dockopt.scenario.sheets.grid import read_text
from dockopt.scenario.sheets.source import Source
from dockopt.scenario.state import ScenarioState


def read_settings(path: Path) -> dict[str, Any]:
    text = read_text(path, Source(file=str(path)))
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError("its brackets nest too deeply; check that it is the right file") from None
    except tomllib.TOMLDecodeError as error:
        mend = (
            "write a path with / in place of \\"
            if re.search(r"\\|hex", str(error))
            else "correct it"
        )
        raise InputError(f"this is not valid TOML ({error}); {mend}") from None


def load_scenario(
    settings: Mapping[str, Any], path: Path, registry: Registry, for_problem: Iterable[str] = ()
) -> Problem:
    """The tables lie beside `path`. `ScenarioState` explains `for_problem`."""
    state = ScenarioState(settings, path.parent, for_problem)
    scenario = Scenario(settings, path.parent, state)
    if "domain" not in settings:
        raise InputError("the key 'domain' is missing; `dockopt plugins` lists the domains")
    offer = registry.find("domain", values.label(settings["domain"], "domain"))
    note_time_columns(state, registry)
    changes: dict[str, Any] = {"domain": offer.name}
    with scenario.checking("search"):
        if "search" in settings:
            changes["search"] = build(Search, settings["search"])
    problem = None
    with blame(str(offer)), scenario.checking():
        problem = values.instance(offer.value.load(scenario), f"the result of {offer}", Problem)
    if problem is not None:
        changes["costs"] = [*read_costs(state, problem, registry), *problem.costs]
        if state.rules_unread:
            scenario.report("this kind of scenario has no use for [[rules]]; remove them")
    scenario.raise_errors()
    assert problem is not None
    changes["name"] = settings.get("name", problem.name or path.stem)
    changes |= {key: settings[key] for key in state.for_problem}
    return attrs.evolve(problem, clock=problem.clock or scenario.clock, **changes)
