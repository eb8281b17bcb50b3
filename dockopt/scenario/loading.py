"""From a scenario, through its domain, to a problem."""

import gc
import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

import attrs

from dockopt.model import values
from dockopt.model.errors import InputError, blame
from dockopt.model.problem import Problem
from dockopt.model.settings import Search
from dockopt.output.notices import held_warnings, warn
from dockopt.registry.options import build
from dockopt.registry.plugins import Registry
from dockopt.scenario.attributes import TIME_ATTRIBUTES, time_columns
from dockopt.scenario.costs import note_time_columns, read_costs
from dockopt.scenario.names import Names
from dockopt.scenario.scenario import Scenario
from dockopt.scenario.sheets.grid import read_text
from dockopt.scenario.sheets.source import Source
from dockopt.scenario.state import ScenarioState

_MOST_ATTEMPTS = 10


def read_settings(path: Path) -> dict[str, Any]:
    text = re.sub(r"\r(?!\n)", "\n", read_text(path, Source(file=str(path))))
    try:
        with suppress(tomllib.TOMLDecodeError):
            return tomllib.loads(text)
        return tomllib.loads(text.replace("\xa0", " "))  # As when it is copied from a web page.
    except RecursionError:
        raise InputError("its brackets nest too deeply; check that it is the right file") from None
    except tomllib.TOMLDecodeError as error:
        mend = (
            "write a path with / in place of \\"
            if re.search(r"\\|hex", str(error))
            else "correct it"
        )
        raise InputError(f"this is not valid TOML ({error}); {mend}") from None


class Attempt(NamedTuple):
    """All that came of reading a scenario: a problem or an error, and what was seen on the way."""

    state: ScenarioState | None
    result: Problem | InputError
    warnings: list[str]


def load_scenario(
    settings: Mapping[str, Any], path: Path, registry: Registry, for_problem: Iterable[str] = ()
) -> Problem:
    """The tables lie beside `path`. `ScenarioState` explains `for_problem`."""
    attempt = attempt_scenario(settings, path, registry, for_problem)
    for message in attempt.warnings:
        warn(message)
    if isinstance(attempt.result, InputError):
        raise attempt.result
    return attempt.result


def attempt_scenario(
    settings: Mapping[str, Any], path: Path, registry: Registry, for_problem: Iterable[str] = ()
) -> Attempt:
    """Only the domain knows all that makes a row bad, so it reads again without those it found."""
    for_problem, bad = list(for_problem), dict[str, dict[int, str]]()
    for _ in range(_MOST_ATTEMPTS):
        state, known = None, sum(map(len, bad.values()))
        with held_warnings() as warnings, _collector_paused():
            try:
                state = ScenarioState(settings, path.parent, for_problem, bad)
                result: Problem | InputError = _load(settings, path, registry, state)
            except InputError as error:
                result = error
        if state is None or sum(map(len, bad.values())) == known:
            break
        if any(account.all_bad for account in state.reader.accounts):
            break  # The fault then lies in a setting or a column.
    return Attempt(state, result, warnings)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes millions of objects that last, and Python would search them again and again."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


def _load(
    settings: Mapping[str, Any], path: Path, registry: Registry, state: ScenarioState
) -> Problem:
    scenario = Scenario(settings, path.parent, state)
    if "domain" not in settings:
        raise InputError("the key 'domain' is missing; `dockopt plugins` lists the domains")
    domain = values.label(settings["domain"], "domain")
    known = Names([offer.name for offer in registry.offers("domain")], "domain")
    offer = registry.find("domain", known.get(domain) or domain)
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
    state.reader.faults.raise_all()
    assert problem is not None
    times = time_columns(state.reader) - {"due"}  # That one always holds times.
    if times := {name for name in times if any(name in v.attributes for v in problem.visits)}:
        changes["attributes"] = {TIME_ATTRIBUTES: sorted(times), **problem.attributes}
    changes["name"] = settings.get("name", problem.name or path.stem)
    changes |= {key: settings[key] for key in state.for_problem}
    return attrs.evolve(
        problem, clock=problem.clock or state.reader.timeline.final_clock(), **changes
    )
