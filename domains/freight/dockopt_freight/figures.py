"""The summary's lines on a freight plan, from the problem alone."""

from collections.abc import Callable, Iterable
from itertools import product
from typing import NamedTuple

import numpy as np
from attrs import evolve

from dockopt import Evaluation, Plan, Problem
from dockopt.plugin import NO_DOOR, Schedule, rounded
from dockopt_freight.appointments import appointment_of
from dockopt_freight.baseline import first_come_first_served
from dockopt_freight.handover import Handover
from dockopt_freight.traffic import CargoTraffic, Floats

Check = Callable[[Plan], Evaluation]

_SAVING = "Saving on first come, first served"


class _Tally(NamedTuple):
    """What became of the pallets. By truck, it puts `off` on the floor and takes `on` from it."""

    distance: float
    minutes: float | None
    missed: float
    stranded: float
    off: Floats
    on: Floats


def figures(problem: Problem, plan: Plan, check: Check) -> dict[str, str]:
    traffic = CargoTraffic.of(problem)
    if traffic is None or not problem.visits:
        return {}
    schedule = Schedule.from_assignments(problem, plan.assignments)
    tally, lines = _tally(problem, schedule, traffic), {}
    if traffic.shipments:
        lines["Forklift distance, loaded"] = rounded(tally.distance)
        if tally.minutes is not None:
            lines["Forklift hours, loaded"] = f"{tally.minutes / 60:,.1f}"
    if problem.clock is None:
        lines["Fullest door"] = _fullest_door(problem, schedule)
    else:
        lines |= _of_trucks(problem, schedule)
        lines |= _of_pallets(problem, schedule, traffic, tally) if traffic.shipments else {}
    return lines | {_SAVING: _saving(problem, traffic, check(plan), check)}


def _tally(problem: Problem, schedule: Schedule, traffic: CargoTraffic) -> _Tally:
    """A pallet that misses its truck, or whose truck is turned away, stays on the floor."""
    door, stays = schedule.door.tolist(), np.column_stack([schedule.start, schedule.ends(problem)])
    distance = minutes = missed = stranded = 0.0
    off, on = np.zeros((2, len(door)))
    for shipment in traffic.shipments:
        source, target = map(problem.visit_index, shipment[:2])
        doors, pallets = (door[source], door[target]), shipment.pallets
        off[source] += pallets
        if NO_DOOR in doors:
            stranded += pallets
            continue
        way = traffic.ways[traffic.way_name(shipment)]
        distance += pallets * way.distances[doors]
        minutes += pallets * way.distances[doors] / (way.speed or np.nan)
        time = traffic.handover.time_between(shipment.source, stays[source], stays[target])
        if source != target and time < traffic.minutes_needed(shipment, doors[0])[doors[1]]:
            missed += pallets
        else:
            on[target] += pallets
    timed = any(way.speed for way in traffic.ways.values()) and not np.isnan(minutes)
    return _Tally(distance, minutes if timed else None, missed, stranded, off, on)


def _of_trucks(problem: Problem, schedule: Schedule) -> dict[str, str]:
    waits, lateness, offsets = [], [], []
    for visit, row in zip(problem.visits, schedule.assignments(problem), strict=True):
        if row.start is not None:
            waits.append(row.start - visit.earliest_start)
            if (due := visit.attributes.get("due")) is not None:
                lateness.append(row.end - due)
            if (booked := appointment_of(visit)) is not None:
                offsets.append(row.start - booked)
    lines = {"Mean wait in the yard": f"{sum(waits) / max(len(waits), 1):,.1f} min"}
    if lateness or not offsets:
        lines["Late trucks"] = _above_zero(lateness)
    if offsets:
        lines["Started before their appointment"] = _above_zero(-offset for offset in offsets)
        lines["Started after their appointment"] = _above_zero(offsets)
    return lines


def _above_zero(minutes: Iterable[float]) -> str:
    above = [some for some in minutes if some > 0]
    return f"{len(above):,}, by {sum(above):,} min" if above else "0"


def _of_pallets(
    problem: Problem, schedule: Schedule, traffic: CargoTraffic, tally: _Tally
) -> dict[str, str]:
    lines = {"Missed pallets": rounded(tally.missed)}
    if tally.stranded:
        lines["Stranded pallets"] = rounded(tally.stranded)
    return lines | {"Peak pallets on the floor": _peak(problem, schedule, traffic.handover, tally)}


def _peak(problem: Problem, schedule: Schedule, handover: Handover, tally: _Tally) -> str:
    """Trucks are unloaded and loaded at an even pace, so the peak is where that starts or ends."""
    spans, ends = [], schedule.ends(problem)
    for index in np.flatnonzero(schedule.assigned).tolist():
        truck, door, start = problem.visits[index].id, schedule.door[index], schedule.start[index]
        unloaded = handover.unloaded.get(truck)
        empty = start + unloaded[door] if unloaded else ends[index]
        loading = start + handover.loading[truck][door] if truck in handover.loading else start
        spans += [(start, empty, tally.off[index])]
        spans += [(min(loading, ends[index] - 1), ends[index], -tally.on[index])]
    begin, end, change = np.reshape(spans, (-1, 3)).T
    pace = change / (end - begin)
    times, steps = np.concatenate([begin, end]), np.concatenate([pace, -pace])
    order = np.argsort(times, kind="stable")
    levels = np.cumsum(np.cumsum(steps[order])[:-1] * np.diff(times[order])).round(6)
    if not (levels > 0).any():
        return "0"
    assert problem.clock is not None
    moment = problem.clock.moment(int(times[order][1 + levels.argmax()]))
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
    """Where trucks may go without pallets or before their appointments, it waits if that pays."""
    if not ours.valid:
        return "none, as this plan is not valid"
    held = [s for s in traffic.shipments if s.hold and not traffic.handover.is_plain(*s[:2])]
    awaited = [evolve(traffic, shipments=held) if held else None]  # The others are precedences.
    if any(cost.model in ("missed_pallets", "handovers") for cost in problem.costs):
        awaited.append(traffic)
    booked = any(appointment_of(visit) is not None for visit in problem.visits)
    baselines = [
        first_come_first_served(problem, waiting_for, keeps_appointments=keeps)
        for waiting_for, keeps in product(awaited, {False, booked})
    ]
    theirs = min(map(check, baselines), key=lambda found: (len(found.violations), found.cost))
    if not theirs.valid:
        left = sum(broken.rule == "unassigned" for broken in theirs.violations)
        return "it finds no valid plan" + f" ({left:,} left out)" * bool(left)
    saved = theirs.cost - ours.cost
    return (
        f"{saved / theirs.cost:z.1%} of {rounded(theirs.cost)}"
        if theirs.cost > 0
        else rounded(saved)
    )
