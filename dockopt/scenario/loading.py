"""From a scenario, through its domain, to a problem."""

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


def load_scenario(scenario: Scenario, name: str, registry: Registry) -> Problem:
    settings = scenario.settings
    if "domain" not in settings:
        raise InputError("the key 'domain' is missing; `dockopt plugins` lists the domains")
    offer = registry.find("domain", values.label(settings["domain"], "domain"))
    note_time_columns(scenario, registry)
    changes: dict[str, Any] = {"domain": offer.name}
    with scenario.checking("search"):
        if "search" in settings:
            changes["search"] = build(Search, settings["search"])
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
