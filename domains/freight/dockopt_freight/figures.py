"""The summary's lines on a freight plan, from the problem alone."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from dockopt import Evaluation, Plan, Problem
from dockopt.plugin import NO_DOOR, Schedule, rounded
from dockopt_freight.baseline import first_come_first_served
from dockopt_freight.traffic import CargoTraffic

Check = Callable[[Plan], Evaluation]

_SAVING = "Saving on first come, first served"


class _Tally(NamedTuple):
    """What became of the pallets. `change` is by truck: what it adds to the floor, or takes."""

    distance: float
    minutes: float | None
    missed: float
    stranded: float
    change: list[float]


def figures(problem: Problem, plan: Plan, check: Check) -> dict[str, str]:
    traffic = CargoTraffic.of(problem)
    if traffic is None or not problem.visits:
        return {}
    schedule = Schedule.from_assignments(problem, plan.assignments)
    tally = _tally(problem, schedule, traffic)
    lines = {"Forklift distance, loaded": rounded(tally.distance)}
    if tally.minutes is not None:
        lines["Forklift hours, loaded"] = f"{tally.minutes / 60:,.1f}"
    if problem.clock is None:
        lines["Fullest door"] = _fullest_door(problem, schedule)
    else:
        lines |= _of_a_day(problem, schedule, tally)
    return lines | {_SAVING: _saving(problem, traffic, check(plan), check)}


def _tally(problem: Problem, schedule: Schedule, traffic: CargoTraffic) -> _Tally:
    """A pallet that misses its truck, or whose truck is turned away, stays on the floor."""
    door, start, end = schedule.door.tolist(), schedule.start, schedule.ends(problem)
    distance = minutes = missed = stranded = 0.0
    change = [0.0] * len(door)
    for name, shipments in traffic.by_way().items():
        way, crossing = traffic.ways[name], traffic.ways[name].minutes
        for shipment in shipments:
            source, target = map(problem.visit_index, shipment[:2])
            doors, pallets = (door[source], door[target]), shipment.pallets
            change[source] += pallets
            if NO_DOOR in doors:
                stranded += pallets
                continue
            distance += pallets * way.distances[doors]
            minutes += pallets * way.distances[doors] / (way.speed or np.nan)
            if end[source] + crossing[doors] > start[target]:
                missed += pallets
            else:
                change[target] -= pallets
    timed = any(way.speed for way in traffic.ways.values()) and not np.isnan(minutes)
    return _Tally(distance, minutes if timed else None, missed, stranded, change)


def _of_a_day(problem: Problem, schedule: Schedule, tally: _Tally) -> dict[str, str]:
    waits, lateness = [], []
    for visit, row in zip(problem.visits, schedule.assignments(problem), strict=True):
        if row.start is not None:
            waits.append(row.start - visit.earliest_start)
            if (due := visit.attributes.get("due")) is not None:
                lateness.append(row.end - due)
    late = [minutes for minutes in lateness if minutes > 0]
    lines = {
        "Mean wait in the yard": f"{sum(waits) / max(len(waits), 1):,.1f} min",
        "Late trucks": f"{len(late):,}, by {sum(late):,} min" if late else "0",
        "Missed pallets": rounded(tally.missed),
    }
    if tally.stranded:
        lines["Stranded pallets"] = rounded(tally.stranded)
    return lines | {"Peak pallets on the floor": _peak(problem, schedule, tally.change)}


def _peak(problem: Problem, schedule: Schedule, change: list[float]) -> str:
    """Trucks are unloaded and loaded at an even pace, so the peak is where one starts or ends."""
    placed = schedule.assigned
    start, end = schedule.start[placed], schedule.ends(problem)[placed]
    pace = np.array(change)[placed] / (end - start)
    times, steps = np.concatenate([start, end]), np.concatenate([pace, -pace])
    order = np.argsort(times, kind="stable")
    levels = np.cumsum(np.cumsum(steps[order])[:-1] * np.diff(times[order])).round(6)
    if not (levels > 0).any():
        return "0"
    assert problem.clock is not None
    moment = problem.clock.moment(times[order][1 + levels.argmax()])
    return f"{levels.max():,.0f} at {moment:%H:%M}"


def _fullest_door(problem: Problem, schedule: Schedule) -> str:
    """In a standing plan, durations are volumes, and a door closes when it is full."""
    placed = schedule.assigned
    volumes = schedule.lengths(problem)[placed]
    loads = np.bincount(schedule.door[placed], volumes, len(problem.doors))
    largest = max(visit.latest_end for visit in problem.visits)
    capacities = [min([largest, *(full for full, _ in door.closures)]) for door in problem.doors]
    shares = loads / np.maximum(capacities, 1)
    return f"{shares.max():.0%} ({problem.doors[int(shares.argmax())].id})"


def _saving(problem: Problem, traffic: CargoTraffic, ours: Evaluation, check: Check) -> str:
    """Where trucks may leave pallets behind, the baseline waits for them if that is cheaper."""
    if not ours.valid:
        return "none, as this plan is not valid"
    baselines = [first_come_first_served(problem)]
    if any(cost.model == "missed_pallets" for cost in problem.costs):
        baselines.append(first_come_first_served(problem, waiting_for=traffic))
    theirs = min(map(check, baselines), key=lambda found: (len(found.violations), found.cost))
    if not theirs.valid:
        left = len({visit for broken in theirs.violations for visit in broken.visits})
        return f"it finds no valid plan ({left:,} left out)"
    saved = theirs.cost - ours.cost
    return (
        f"{saved / theirs.cost:z.1%} of {rounded(theirs.cost)}"
        if theirs.cost > 0
        else rounded(saved)
    )
