"""Turns that take longer at some gates, by the table `durations`."""

import numpy as np
from attrs import evolve

from dockopt import Cost, Problem
from dockopt.plugin import listed, warn
from dockopt.tables import Durations

_PASSENGERS = "arriving_passengers", "departing_passengers"


def with_durations(problem: Problem, table: Durations) -> Problem:
    """A flight starts no later than it could without the table, and never leaves sooner."""
    visits, waits, split = list(problem.visits), {}, []
    loads = [sum(visit.attributes[name] for name in _PASSENGERS) for visit in visits]
    scheduled = table.minutes(loads, own=[visit.duration for visit in visits])
    minutes = np.fmax(scheduled, table.minutes(loads)).astype(int).tolist()
    ids = [door.id for door in problem.doors]
    for index, visit in enumerate(problem.visits):
        anywhere = dict(zip(ids, minutes[index], strict=True))
        lengths = {door: anywhere[door] for door in (ids if visit.doors is None else visit.doors)}
        if set(lengths.values()) <= {visit.duration}:
            continue
        if visit.part_of is not None:
            split.append(visit.part_of)
            continue
        shortest, longest = min(lengths.values()), max(lengths.values())
        visits[index] = evolve(
            visit,
            latest_end=visit.latest_start + longest,
            duration=shortest,
            durations={door: length for door, length in lengths.items() if length > shortest},
        )
        if longest > shortest:
            waits[visit.id] = visit.latest_start - visit.earliest_start
    if names := dict.fromkeys(split):
        warn(f"durations: stays that may be towed keep their scheduled times: {listed(names, 5)}")
    limits = [Cost("max_wait", waits=waits)] if waits else []
    return evolve(problem, visits=visits, costs=[*problem.costs, *limits])
