"""The tables `resources` and `uses`: crews, tugs, seats, and who takes how many of them when."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import compress

import attrs
import numpy as np

from dockopt.model.arrays import Floats
from dockopt.model.errors import InputError
from dockopt.model.problem import Problem
from dockopt.model.resource import During, Resource, Use
from dockopt.output.notices import warn
from dockopt.output.numbers import counted, rounded
from dockopt.scenario.common.choices import Choice
from dockopt.scenario.common.parts import at_edge, restricted
from dockopt.scenario.common.selector import Selector
from dockopt.scenario.common.shifts import CAPACITIES, capacity_changes, read_shifts
from dockopt.scenario.sheets.column import Column
from dockopt.scenario.sheets.table import Row

Span = tuple[During, tuple[int, int]]
Demand = dict[Span, Floats]  # Each is visits by doors.

_RESOURCES = (
    Column("resource", "id"),
    Column("capacity", "number", default=None, aliases=CAPACITIES),
)
_DURING = {"stay": "stay", "start": "start", "arrival": "start", "end": "end", "departure": "end"}
_STAY: Span = "stay", (0, 0)


def with_resources(problem: Problem, selector: Selector) -> Problem:
    faults = selector.reader.faults
    known = len(faults)
    rows = {one.row["resource"]: one for one in selector.choices("resources", _RESOURCES)}
    listed = list(rows) if "resources" in selector.tables and len(faults) == known else None
    shifts = read_shifts(selector, listed, problem.horizon[1])
    names = list(dict.fromkeys([*rows, *shifts]))
    uses = selector.choices("uses", _use_columns(names if len(faults) == known else None))
    for name in names if len(faults) == known else ():
        own = rows.get(name)
        if own is not None and own.row["capacity"] is None and name not in shifts:
            own.row.report("it has no capacity; fill it in, or add its shifts", "capacity")
            continue
        usual = (own and own.row["capacity"]) or 0
        resource = Resource(name, usual, capacity_changes=capacity_changes(usual, shifts[name]))
        stated = [one for one in uses if name in one.row["resource"]]
        demand = _demand(problem, selector, stated) if stated else _implied(selector, name)
        counts = True if own is None else np.outer(own.visits, own.doors)
        demand = {span: np.nan_to_num(amounts) * counts for span, amounts in demand.items()}
        problem = _with_resource(problem, selector, resource, demand)
    return problem


def _use_columns(resources: Sequence[str] | None) -> list[Column]:
    return [
        Column("resource", "list", choices=resources, aliases=("resources",)),
        Column("amount", "any", default=1),
        Column("during", choices=_DURING, default="stay"),
        Column("before", "minutes", default=0, least=None),
        Column("after", "minutes", default=0, least=None),
    ]


def _demand(problem: Problem, selector: Selector, choices: Sequence[Choice]) -> Demand:
    """For one span, the most specific row counts. Different spans are different uses."""
    spans = defaultdict(list)
    for one in choices:
        with one.row.checking():
            during, _ = span = _span(one.row)
            visits = one.visits if during == "stay" else at_edge(problem.visits, one.visits, during)
            spans[span].append(attrs.evolve(one, visits=visits))

    def amounts(one: Choice) -> Floats:
        return selector.numbers(one, "amount", one.visits)[:, None]

    return {span: selector.most_specific(alike, amounts) for span, alike in spans.items()}


def _span(row: Row) -> Span:
    if row["during"] != "stay" and row["before"] + row["after"] <= 0:
        raise InputError(
            f"it takes no time at the {row['during']}; give the minutes in before or after"
        )
    return row["during"], (-row["before"], row["after"])


def _implied(selector: Selector, name: str) -> Demand:
    """With no row in `uses`, a visit takes what its column of that name says, or else one."""
    visits, amounts = selector.visits, np.ones(len(selector.visits))
    spellings = name, name.removesuffix("s"), f"{name}s"
    column = next(filter(None, map(visits.column, spellings)), None)
    if column is None or column == visits.noun:
        warn(
            f"each {visits.noun} takes one of {name} for its stay, since the {visits.noun}s have "
            f"no such column and the table uses has no row for it"
        )
    else:
        selector.reader.mentioned.add(column)
        with selector.reader.faults.collecting(name):
            amounts = visits.numbers_in(column, visits.everyone())
    return {_STAY: np.outer(amounts, selector.doors.everyone())}


def _with_resource(
    problem: Problem, selector: Selector, resource: Resource, demand: Demand
) -> Problem:
    """A visit cannot have a door at which it would take more than there ever is."""
    most = max([resource.capacity, *(amount for _, amount in resource.capacity_changes)])
    reason = f"it needs more of {resource.id} than the {rounded(most)} that there are at most"
    limits = [(reason, amounts <= most) for amounts in demand.values()]
    problem = restricted(problem, limits, selector.reader.faults)
    uses = [
        use
        for span, amounts in demand.items()
        for use in _uses(problem, span, amounts * (amounts <= most))
    ]
    users = counted(len({use.visit for use in uses}), problem.visit_noun)
    selector.note("Resources", f"{resource.id}: at most {rounded(most)}, used by {users}")
    return attrs.evolve(problem, resources=[*problem.resources, attrs.evolve(resource, uses=uses)])


def _uses(problem: Problem, span: Span, amounts: Floats) -> Iterator[Use]:
    ids, (during, offsets) = [door.id for door in problem.doors], span
    for visit, own in zip(problem.visits, amounts, strict=True):
        for amount in np.unique(own[own > 0]).tolist():
            doors = None if (own == amount).all() else list(compress(ids, own == amount))
            yield Use(visit.id, amount, during=during, offsets=offsets, doors=doors)
