"""One scenario, read again for each value of some of its settings."""

import tomllib
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from dockopt.model.errors import InputError, shown, unknown, within
from dockopt.model.problem import Problem
from dockopt.registry.plugins import Registry
from dockopt.scenario.loading import load_scenario
from dockopt.scenario.scenario import Scenario, read_scenario

MAX_ALTERNATIVES = 100


def load_alternatives(
    path: Path, choices: Mapping[str, Sequence[str]], disabled_plugins: Iterable[str] = ()
) -> dict[str, Problem]:
    """A problem for each combination, by its values. A name such as `floor.shape` is a path."""
    options = [dict.fromkeys(texts) for texts in choices.values()]
    if (count := prod(map(len, options))) > MAX_ALTERNATIVES:
        raise InputError(f"{count:,} combinations are more than {MAX_ALTERNATIVES}; vary less")
    problems, registry = {}, Registry(disabled=disabled_plugins)
    with within(str(path)):
        if path.suffix.lower() != ".toml":
            raise InputError("only a scenario (.toml) has settings; use `dockopt batch --vary`")
        original = read_scenario(path).settings
        for texts in product(*options):
            settings, given = original, dict(zip(choices, texts, strict=True))
            with within("with " + ", ".join(f"{name}={text}" for name, text in given.items())):
                for name, text in given.items():
                    settings = _changed(settings, name.split("."), _value(text))
                scenario = Scenario(settings, path.parent)
                problems[", ".join(texts)] = load_scenario(scenario, path.stem, registry)
    return problems


def _value(text: str) -> Any:
    """As the scenario would read it; text needs no quotes."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        return text


def _changed(holder: Any, keys: Sequence[str], value: Any) -> Any:
    """A copy with the value set. An entry of a list goes by its name, model or number from 1."""
    if not keys:
        return value
    key, rest = keys[0], keys[1:]
    if isinstance(holder, Mapping):
        return {**holder, key: _changed(holder.get(key, {}), rest, value)}
    if not isinstance(holder, list):
        raise InputError(
            f"{shown(holder)} is a single value with no {shown(key)}; correct the name"
        )
    names = [
        [str(number), str(entry.get("name", entry.get("model", number)))]
        if isinstance(entry, Mapping)
        else [str(number)]
        for number, entry in enumerate(holder, 1)
    ]
    if not any(key in own for own in names):
        raise unknown("entry", key, [own[-1] for own in names])
    return [
        _changed(entry, rest, value) if key in own else entry
        for entry, own in zip(holder, names, strict=True)
    ]
