"""Problem files. Their keys are the fields of the model's classes; docs/files.md lists them."""

from pathlib import Path
from typing import Any

import attrs

from dockopt.files.documents import given_fields, read_document, write_document
from dockopt.files.writing import PathLike
from dockopt.model import limits, values
from dockopt.model.clock import Clock
from dockopt.model.cost import Cost
from dockopt.model.door import Door
from dockopt.model.errors import InputError, shown
from dockopt.model.problem import Problem
from dockopt.model.settings import Search
from dockopt.model.ties import Blocking, Precedence
from dockopt.model.visit import Visit
from dockopt.registry.options import build, check_keys

FORMAT = "dockopt-problem"

_LISTS: dict[str, tuple[type, int]] = {
    "doors": (Door, limits.MAX_DOORS),
    "visits": (Visit, limits.MAX_VISITS),
    "costs": (Cost, limits.MAX_RULES),
    "blockings": (Blocking, limits.MAX_RULES),
    "precedences": (Precedence, limits.MAX_RULES),
}
_COST_KEYS = ("model", "name", "weight")


def save_problem(problem: Problem, path: PathLike) -> None:
    """Write a problem file that reads back equal."""
    body = given_fields(problem) | {"costs": [_cost_entry(cost) for cost in problem.costs]}
    lists = {key: list(body.pop(key)) for key in _LISTS if key in body}
    write_document(Path(path), FORMAT, body | lists)


def read_problem_file(path: Path) -> Problem:
    body = read_document(path, FORMAT)
    check_keys(body, attrs.fields_dict(Problem), ("doors", "visits"))
    fields = dict(body)
    for key, (kind, limit) in _LISTS.items():
        entries = values.items(body.get(key, ()), key)
        limits.check_count(key, len(entries), limit)
        fields[key] = [read_entry(kind, e, f"{key}[{index}]") for index, e in enumerate(entries)]
    for key, part in (("clock", Clock), ("search", Search)):
        if body.get(key) is not None:
            fields[key] = read_entry(part, body[key], key)
    return Problem(**fields)


def read_entry(kind: type, entry: Any, place: str) -> Any:
    """One model object from a file's entry. Errors name its place, and its id if it has one."""
    try:
        return _cost_from(entry) if kind is Cost else build(kind, entry)
    except InputError as error:
        name = entry.get("id", entry.get("visit")) if isinstance(entry, dict) else None
        unnamed = name is not None and shown(name) not in str(error)
        raise error.at(f"{place} {shown(name)}" if unnamed else place) from None


def _cost_from(entry: Any) -> Cost:
    options = dict(values.mapping(entry, "a cost"))
    if "model" not in options:
        raise InputError("the key 'model' is missing; `dockopt plugins` lists the cost models")
    return Cost(**{key: options.pop(key) for key in _COST_KEYS if key in options}, options=options)


def _cost_entry(cost: Cost) -> dict[str, Any]:
    entry: dict[str, Any] = {"model": cost.model}
    if cost.name != cost.model:
        entry["name"] = cost.name
    if cost.weight != 1:
        entry["weight"] = cost.weight
    return entry | dict(cost.options)
