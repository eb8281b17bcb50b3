"""Problem files. Their keys are the fields of the model's classes; docs/files.md lists them."""

from pathlib import Path
from typing import Any

import attrs

from dockopt.files.documents import given_fields, read_document, write_document
from dockopt.files.writing import PathLike
from dockopt.model import limits, values
from dockopt.model.changeover import Changeover
from dockopt.model.clock import Clock
from dockopt.model.cost import Cost, cost_from
from dockopt.model.door import Door
from dockopt.model.errors import InputError, listed, shown
from dockopt.model.problem import Problem
from dockopt.model.resource import Resource, Use
from dockopt.model.settings import Search
from dockopt.model.ties import Blocking, Precedence
from dockopt.model.visit import Visit
from dockopt.output.notices import warn
from dockopt.registry.options import build, check_keys

FORMAT = "dockopt-problem"

_LISTS: dict[str, tuple[type, int]] = {
    "doors": (Door, limits.MAX_DOORS),
    "visits": (Visit, limits.MAX_VISITS),
    "costs": (Cost, limits.MAX_RULES),
    "blockings": (Blocking, limits.MAX_RULES),
    "precedences": (Precedence, limits.MAX_RULES),
    "resources": (Resource, limits.MAX_RULES),
}


def save_problem(problem: Problem, path: PathLike) -> None:
    """Write a problem file that reads back equal."""
    body = given_fields(problem) | {"costs": [_cost_entry(cost) for cost in problem.costs]}
    lists = {key: list(body.pop(key)) for key in _LISTS if key in body}
    if body.pop("changeovers", None):
        lists["changeovers"] = [_changeover_row(rule) for rule in problem.changeovers]
    if _seems_untimed(problem):
        body["timed"] = problem.timed
    for index in _seeming_parts(problem):
        visit = problem.visits[index]
        lists["visits"][index] = given_fields(visit) | {"part_of": visit.part_of}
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
    problem = Problem(**fields)
    named = {kind for rule in problem.changeovers for kind in (rule.ahead, rule.behind) if kind}
    if absent := sorted(named - {visit.kind for visit in problem.visits}):
        warn(f"{path}: the changeovers name kinds that no visit has: {listed(absent)}")
    return _with_implied_keys(problem, body)


def _with_implied_keys(problem: Problem, body: dict[str, Any]) -> Problem:
    """Files of release 0.1 imply `timed` and `part_of`. `save_problem` states both if in doubt."""
    if "timed" not in body and _seems_untimed(problem):
        problem = attrs.evolve(problem, timed=False)
    visits = list(problem.visits)
    for index, name in _seeming_parts(problem).items():
        if "part_of" not in body["visits"][index]:
            visits[index] = attrs.evolve(visits[index], part_of=name)
    return problem if tuple(visits) == problem.visits else attrs.evolve(problem, visits=visits)


def _seems_untimed(problem: Problem) -> bool:
    waiting_costs = any(visit.delay_cost for visit in problem.visits)
    windows = {(visit.earliest_start, visit.latest_end) for visit in problem.visits}
    plain = len(windows) == 1 and not (waiting_costs or problem.buffer or problem.precedences)
    return problem.domain is not None and problem.clock is None and plain


def _seeming_parts(problem: Problem) -> dict[int, str]:
    """By index, the parts that hold their stay's name in an attribute such as `flight`."""
    continued, found = {visit.continues for visit in problem.visits}, {}
    for index, visit in enumerate(problem.visits):
        name = visit.attributes.get(problem.visit_noun)
        if isinstance(name, str) and name.strip() and (visit.continues or visit.id in continued):
            found[index] = name
    return found


def read_entry(kind: type, entry: Any, place: str) -> Any:
    """One model object from a file's entry. Errors name its place, and its id if it has one."""
    try:
        if kind is Resource and isinstance(entry, dict) and "uses" in entry:
            uses = enumerate(values.items(entry["uses"], "uses"))
            entry = entry | {"uses": [read_entry(Use, use, f"uses[{n}]") for n, use in uses]}
        return cost_from(entry) if kind is Cost else build(kind, entry)
    except InputError as error:
        name = entry.get("id", entry.get("visit")) if isinstance(entry, dict) else None
        unnamed = name is not None and shown(name) not in str(error)
        raise error.at(f"{place} {shown(name)}" if unnamed else place) from None


def _cost_entry(cost: Cost) -> dict[str, Any]:
    entry: dict[str, Any] = {"model": cost.model}
    if cost.name != cost.model:
        entry["name"] = cost.name
    if cost.weight != 1:
        entry["weight"] = cost.weight
    return entry | dict(cost.options)


def _changeover_row(rule: Changeover) -> list[Any]:
    return [rule.ahead, rule.behind, rule.gap, *([] if rule.doors is None else [rule.doors])]
