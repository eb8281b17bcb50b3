"""A plan as the plain data that the chart's scripts draw. Visits and doors go by index."""

from collections import Counter
from datetime import UTC
from typing import Any

from dockopt.model.problem import Problem
from dockopt.output.numbers import rounded
from dockopt.report import marks, style
from dockopt.report.view import DrawnFlow, DrawnVisit, View
from dockopt.scenario.times.timeline import NO_DATE

Data = dict[str, Any]

_MOST_FLOWS = 12


def scene(view: View) -> Data:
    problem, lanes = view.problem, marks.lanes(view)
    loads: Counter[str | None] = Counter()
    for stay in () if problem.timed else view.stays:
        loads[stay.door] += view.shares_of_doors[stay.number]
    visits = [_visit(view, stay, lanes.of_stay[stay.number]) for stay in view.stays]
    kinds = {visit["kind"] for visit in visits}
    return {
        "name": problem.name or "Plan",
        "nouns": {"visit": problem.visit_noun, "door": problem.door_noun},
        "timed": problem.timed,
        "clock": _clock(problem),
        "step": problem.start_step,
        "span": view.span,
        "now": view.now,
        "kinds": [(kind, colour) for kind, colour in marks.COLOURS.items() if kind in kinds],
        "palette": style.SERIES,
        "doors": [
            {
                "id": door.id,
                "lanes": lanes.of_door[door.id],
                "position": door.position,
                "load": None if door.unlimited else loads[door.id],
                "columns": list(view.columns(door)),
            }
            for door in problem.doors
        ],
        "visits": visits,
        "shades": _shades(view) if problem.timed else [],
    }


def facts(view: View, number: int) -> Data:
    """What the details panel says of a visit. Its heaviest flows come first."""
    flows = view.flows(number)
    return {
        "details": list(view.details(view.stays[number])),
        "flows": [
            (flow.other, max(flow.amounts.values()), flow.way, _amounts(flow))
            for flow in flows[:_MOST_FLOWS]
        ],
        "moreFlows": max(len(flows) - _MOST_FLOWS, 0),
    }


def is_dated(problem: Problem) -> bool:
    """Tables whose times have no date get a made-up one, which is not worth showing."""
    return problem.clock is not None and problem.clock.origin.date() != NO_DATE


def _amounts(flow: DrawnFlow) -> str:
    return ", ".join(f"{name} {rounded(amount)}" for name, amount in flow.amounts.items())


def _clock(problem: Problem) -> Data | None:
    """In milliseconds. `offset` is the origin's, and holds throughout if there is no zone."""
    if (clock := problem.clock) is None:
        return None
    wall = clock.origin.replace(tzinfo=UTC)
    origin = clock.origin if clock.origin.tzinfo else wall
    return {
        "origin": 1000 * origin.timestamp(),
        "offset": 1000 * (wall - origin).total_seconds(),
        "unit": 1000 * clock.unit,
        "zone": clock.timezone,
        "dated": is_dated(problem),
    }


def _visit(view: View, stay: DrawnVisit, lane: int) -> Data:
    problem, visit = view.problem, stay.visit
    return {
        "id": visit.id,
        "stay": visit.part_of,
        "follows": None if visit.continues is None else problem.visit_index(visit.continues),
        "door": None if stay.door is None else problem.door_index(stay.door),
        "lane": lane,
        "start": stay.start,
        "end": stay.end,
        "window": (visit.earliest_start, visit.latest_end),
        "kind": marks.kind(view, stay),
        "pinned": bool(view.pins_of(stay)),
        "cancelled": stay.cancelled,
        "faults": stay.faults[:3],
        "columns": list(view.columns(visit)),
    }


def _shades(view: View) -> list[Data]:
    kinds = {
        "limited": marks.blocked(view, to_all=False),
        "blocked": marks.blocked(view, to_all=True),
        "closed": marks.closures(view),
        "earlier": marks.earlier_places(view),
    }
    return [
        shade._asdict() | {"door": view.problem.door_index(shade.door), "kind": kind}
        for kind, shades in kinds.items()
        for shade in shades
    ]
