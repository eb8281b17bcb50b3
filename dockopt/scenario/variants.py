"""`--vary`: its grammar, the combinations that it gives, and what each one changes."""

import json
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from contextlib import nullcontext, suppress
from datetime import date, time
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

import attrs
from attrs import frozen

from dockopt.model import values
from dockopt.model.errors import InputError, shown, unknown, within
from dockopt.model.problem import Problem
from dockopt.model.settings import Search
from dockopt.registry.plugins import Registry
from dockopt.scenario.loading import load_scenario, read_settings

Settings = Mapping[str, Any]

# What can vary for any input. Every other name is a path in a scenario, such as `floor.shape`.
_OF_SEARCH = ("solver", "time_limit", "iterations", "seed", "options.NAME", "moves.NAME")
_OF_PROBLEM = ("buffer", "weights.NAME")


@frozen
class Variant:
    """`settings` are the varied ones, as the user names them; `search` already includes them."""

    settings: Settings
    search: Search

    @property
    def changes(self) -> Settings:
        """The settings that change the input."""
        return {key: value for key, value in self.settings.items() if _form(key) not in _OF_SEARCH}


def parse_vary(texts: Iterable[str]) -> dict[str, list[Any]]:
    """From NAME=A,B. A value is read as JSON or TOML if it can be, so text needs no quotes."""
    vary: dict[str, list[Any]] = {}
    for text in texts:
        name, _, listed = (part.strip() for part in text.partition("="))
        if not (name and listed):
            raise InputError(f"--vary {shown(text)} lacks a name or value; write --vary NAME=A,B")
        vary.setdefault(name, []).extend(_value(item.strip()) for item in listed.split(","))
    return vary


def variants(search: Search, vary: Mapping[str, Iterable[Any]], most: int) -> list[Variant]:
    """Every combination, checked as far as it can be without an input."""
    with within("vary"):
        choices = {key: _choices(key, given) for key, given in values.mapping(vary, "it").items()}
        if (count := prod(map(len, choices.values()))) > most:
            raise InputError(f"{count:,} combinations are more than {most:,}; vary less")
        combinations = (dict(zip(choices, c, strict=True)) for c in product(*choices.values()))
        return [Variant(settings, _search(search, settings)) for settings in combinations]


def varied_scenario(path: Path, changes: Settings, registry: Registry) -> Problem:
    """The domain reads the changed settings. Weights come after, since it may add costs."""
    settings = original = read_settings(path)
    weights = {key: value for key, value in changes.items() if _form(key) == "weights.NAME"}
    label = ", ".join(f"{key}={value}" for key, value in changes.items())
    with within(f"with {label}") if changes else nullcontext():
        for key in (key for key in changes if key not in weights):
            settings = _changed(settings, key.split("."), changes[key])
        added = {"buffer"} & (changes.keys() - original.keys())
        return varied_problem(load_scenario(settings, path, registry, for_problem=added), weights)


def varied_problem(problem: Problem, changes: Settings) -> Problem:
    check_problem_settings(changes)
    weights, names = _group(changes, "weights"), [cost.name for cost in problem.costs]
    for name in weights:
        if name not in names:
            raise unknown("cost", name, names).at(f"weights.{name}")
    if not changes:
        return problem
    costs = [attrs.evolve(c, weight=weights.get(c.name, c.weight)) for c in problem.costs]
    return attrs.evolve(problem, costs=costs, buffer=changes.get("buffer", problem.buffer))


def check_problem_settings(keys: Iterable[str]) -> None:
    """Refuse what only a scenario could have."""
    for key in keys:
        if _form(key) not in _OF_PROBLEM:
            raise unknown("setting of a problem", key, _OF_SEARCH + _OF_PROBLEM).at("vary")


def _value(text: str) -> Any:
    with suppress(ValueError, RecursionError):
        return json.loads(text)
    with suppress(ValueError, RecursionError):
        return tomllib.loads(f"value = {text}")["value"]
    return text


def _form(key: str) -> str:
    """`moves.eject` has the form `moves.NAME`."""
    group, _, name = key.partition(".")
    return f"{group}.NAME" if name else key


def _choices(key: str, given: Iterable[Any]) -> Sequence[Any]:
    choices = values.items(given, key)
    if not choices:
        raise InputError(f"{shown(key)} has no values; give it at least one")
    if _form(key) in _OF_SEARCH:  # A search holds only what JSON can.
        plain = [str(value) if isinstance(value, date | time) else value for value in choices]
        return tuple(values.free_values({key: plain}, "it")[key])
    if key == "buffer":
        return [values.whole(value, key, 0) for value in choices]
    if _form(key) == "weights.NAME":
        return [values.number(value, key) for value in choices]
    return choices


def _search(base: Search, settings: Settings) -> Search:
    return attrs.evolve(
        base,
        **{key: value for key, value in settings.items() if key in _OF_SEARCH and "." not in key},
        options={**base.options, **_group(settings, "options")},
        moves={**base.moves, **_group(settings, "moves")},
    )


def _group(settings: Settings, group: str) -> dict[str, Any]:
    prefix = f"{group}."
    return {key.removeprefix(prefix): v for key, v in settings.items() if key.startswith(prefix)}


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
