"""Chains of precedences that cannot meet a window."""

from collections import defaultdict
from collections.abc import Iterator
from graphlib import TopologicalSorter

import numpy as np

from dockopt.analysis.diagnosis.leeway import Leeway, Reason
from dockopt.model.times import clock_time
from dockopt.output.numbers import length_of_time

_Arcs = dict[int, list[tuple[int, int]]]  # By visit: each leader, and the least start to start.


def broken_chains(leeway: Leeway) -> Iterator[Reason]:
    """Narrows `leeway.first` and `leeway.last` along the longest paths."""
    arcs = _arcs(leeway)
    leaders = {visit: [leader for leader, _ in into] for visit, into in arcs.items()}
    order = list(TopologicalSorter(leaders).static_order())
    held_by: dict[int, int] = {}
    late = set()
    for visit in order:
        for leader, step in arcs.get(visit, ()):
            if leader not in late and leeway.first[leader] + step > leeway.first[visit]:
                leeway.first[visit], held_by[visit] = leeway.first[leader] + step, leader
        if leeway.first[visit] > leeway.last[visit]:
            late.add(visit)
            yield _chain(leeway, visit, held_by)
            if leeway.out_of_time:
                break
    if late:  # The starts now rest on visits that are blamed, and would only repeat the reason.
        leeway.active[order] = False
        return
    for visit in reversed(order):
        for leader, step in arcs.get(visit, ()):
            leeway.last[leader] = min(leeway.last[leader], leeway.last[visit] - step)


def _arcs(leeway: Leeway) -> _Arcs:
    problem, arcs = leeway.problem, defaultdict(list)
    least_travel: dict[tuple[str, bytes, bytes], int] = {}
    for rule in problem.precedences:
        before, after = problem.visit_index(rule.before), problem.visit_index(rule.after)
        if not (leeway.active[before] and leeway.active[after]):
            continue
        if leeway.out_of_time:
            break
        step = int(leeway.shortest[before]) + rule.lag
        if rule.travel is not None:
            key = rule.travel, leeway.fits[before].tobytes(), leeway.fits[after].tobytes()
            if key not in least_travel:
                times = problem.travel_times[rule.travel]
                least_travel[key] = int(
                    times[np.ix_(leeway.fits[before], leeway.fits[after])].min()
                )
            step += least_travel[key]
        arcs[after].append((before, step))
    return arcs


def _chain(leeway: Leeway, end: int, held_by: dict[int, int]) -> Reason:
    problem, chain = leeway.problem, [end]
    while chain[-1] in held_by:
        chain.append(held_by[chain[-1]])
    chain.reverse()
    names = leeway.visit_ids(chain)
    links = names if len(names) <= 12 else (*names[:5], f"{len(names) - 10:,} more", *names[-5:])
    opens, ready, last = int(leeway.first[chain[0]]), int(leeway.first[end]), int(leeway.last[end])
    message = (
        f"the chain {' -> '.join(links)} is {length_of_time(problem, ready - last)} too long: "
        f"{names[0]} cannot start before {clock_time(problem, opens)}, so {names[-1]} cannot "
        f"before {clock_time(problem, ready)}, but must by {clock_time(problem, last)}"
    )
    return leeway.blame("chain", chain, (), message)
