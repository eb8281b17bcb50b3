"""The settings that a batch varies, and each combination of them."""

from collections.abc import Iterable, Mapping
from itertools import product
from math import prod
from typing import Any

import attrs
from attrs import frozen

from dockopt.model import values
from dockopt.model.errors import InputError, shown, unknown, within
from dockopt.model.problem import Problem
from dockopt.model.settings import Search

MAX_RUNS = 100_000

_OF_SEARCH = ("solver", "time_limit", "iterations", "seed")
_GROUPS = ("options", "moves", "weights")


@frozen
class Variant:
    """`settings` are the varied ones, as the user names them; `search` already includes them."""

    settings: Mapping[str, Any]
    search: Search

    def applied_to(self, problem: Problem) -> Problem:
        weights, names = _group(self.settings, "weights"), [cost.name for cost in problem.costs]
        for name in weights:
            if name not in names:
                raise unknown("cost", name, names).at(f"weights.{name}")
        if not weights and "buffer" not in self.settings:
            return problem
        costs = [attrs.evolve(c, weight=weights.get(c.name, c.weight)) for c in problem.costs]
        buffer = self.settings.get("buffer", problem.buffer)
        return attrs.evolve(problem, costs=costs, buffer=buffer)


def variants(search: Search, vary: Mapping[str, Iterable[Any]], inputs: int) -> list[Variant]:
    """Every combination, checked before any work begins."""
    with within("vary"):
        choices = {key: _choices(key, given) for key, given in values.mapping(vary, "it").items()}
        check_run_count(inputs * prod(map(len, choices.values())))
        combinations = (dict(zip(choices, c, strict=True)) for c in product(*choices.values()))
        return [Variant(settings, _search(search, settings)) for settings in combinations]


def check_run_count(count: int) -> None:
    if count > MAX_RUNS:
        raise InputError(f"{count:,} runs are more than the limit of {MAX_RUNS:,}; split the batch")


def _choices(key: str, given: Iterable[Any]) -> tuple[Any, ...]:
    group, _, name = key.partition(".")
    if key not in (*_OF_SEARCH, "buffer") and not (group in _GROUPS and name):
        raise unknown("setting", key, [*_OF_SEARCH, "buffer", *(f"{g}.NAME" for g in _GROUPS)])
    choices: tuple[Any, ...] = values.free_values({key: values.items(given, key)}, "it")[key]
    if not choices:
        raise InputError(f"{shown(key)} has no values; give it at least one")
    for value in choices:
        if key == "buffer":
            values.whole(value, key, 0)
        elif group == "weights":
            values.number(value, key)
    return choices


def _search(base: Search, settings: Mapping[str, Any]) -> Search:
    return attrs.evolve(
        base,
        **{key: settings[key] for key in _OF_SEARCH if key in settings},
        workers=base.workers or 1,
        options={**base.options, **_group(settings, "options")},
        moves={**base.moves, **_group(settings, "moves")},
    )


def _group(settings: Mapping[str, Any], group: str) -> dict[str, Any]:
    prefix = f"{group}."
    return {key.removeprefix(prefix): v for key, v in settings.items() if key.startswith(prefix)}
