"""Chains of precedences that cannot meet a window."""

from collections import defaultdict
from collections.abc import Iterator
from graphlib import TopologicalSorter

import numpy as np

from dockopt.analysis.diagnosis.room import Reason, Room
from dockopt.model.times import clock_time
from dockopt.output.numbers import length_of_time

_Arcs = dict[int, list[tuple[int, int]]]  # By visit: each leader, and the least start to start.


def broken_chains(room: Room) -> Iterator[Reason]:
    """Narrows `room.first` and `room.last` along the longest paths."""
    arcs = _arcs(room)
    leaders = {visit: [leader for leader, _ in into] for visit, into in arcs.items()}
    order = list(TopologicalSorter(leaders).static_order())
    held_by: dict[int, int] = {}
    late = set()
    for visit in order:
        for leader, step in arcs.get(visit, ()):
            if leader not in late and room.first[leader] + step > room.first[visit]:
                room.first[visit], held_by[visit] = room.first[leader] + step, leader
        if room.first[visit] > room.last[visit]:
            late.add(visit)
            yield _chain(room, visit, held_by)
            if room.out_of_time:
                break
    if late:  # The starts now rest on visits that are blamed, and would only repeat the reason.
        room.active[order] = False
        return
    for visit in reversed(order):
        for leader, step in arcs.get(visit, ()):
            room.last[leader] = min(room.last[leader], room.last[visit] - step)


def _arcs(room: Room) -> _Arcs:
    problem, arcs = room.problem, defaultdict(list)
    least_travel: dict[tuple[str, bytes, bytes], int] = {}
    for rule in problem.precedences:
        before, after = problem.visit_index(rule.before), problem.visit_index(rule.after)
        if not (room.active[before] and room.active[after]):
            continue
        if room.out_of_time:
            break
        step = problem.visits[before].duration + rule.lag
        if rule.travel is not None:
            key = rule.travel, room.fits[before].tobytes(), room.fits[after].tobytes()
            if key not in least_travel:
                times = problem.travel_times[rule.travel]
                least_travel[key] = int(times[np.ix_(room.fits[before], room.fits[after])].min())
            step += least_travel[key]
        arcs[after].append((before, step))
    return arcs


def _chain(room: Room, end: int, held_by: dict[int, int]) -> Reason:
    problem, chain = room.problem, [end]
    while chain[-1] in held_by:
        chain.append(held_by[chain[-1]])
    chain.reverse()
    names = room.visit_ids(chain)
    links = names if len(names) <= 12 else (*names[:5], f"{len(names) - 10:,} more", *names[-5:])
    opens, ready, last = int(room.first[chain[0]]), int(room.first[end]), int(room.last[end])
    message = (
        f"the chain {' -> '.join(links)} is {length_of_time(problem, ready - last)} too long: "
        f"{names[0]} cannot start before {clock_time(problem, opens)}, so {names[-1]} cannot "
        f"before {clock_time(problem, ready)}, but must by {clock_time(problem, last)}"
    )
    return room.blame("chain", chain, (), message)
