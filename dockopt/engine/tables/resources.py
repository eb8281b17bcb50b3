"""What each visit takes of the resources, at each door."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import compress, pairwise

import numpy as np
from numpy.typing import NDArray

from dockopt.engine.native.struct import (
    Floats,
    IndexGrid,
    Indices,
    Ints,
    Struct,
)
from dockopt.model.problem import Problem
from dockopt.model.resource import Use

LONG_AGO, NEVER = -(2**60), 2**60


class Demands(Struct, read_only=True):
    """A visit at a door has a run of pieces. Its pieces of one resource do not overlap."""

    run: IndexGrid  # By visit and door. Run 0 is empty.
    first: Ints
    resource: Indices
    begin: Ints  # From the visit's start.
    end: Ints
    amount: Floats
    lead: int  # No piece begins longer before its visit starts,
    reach: int  # and no piece, stay or gap ends longer after that.
    own_reach: Ints  # The same by visit.
    slack: int  # No visit can wait longer.
    # Each resource's capacities, from LONG_AGO on.
    first_step: Ints
    since: Ints
    capacity: Floats
    room: Ints  # Where each resource's part of a profile begins.


def build_demands(problem: Problem) -> Demands:
    run = np.zeros((len(problem.visits), len(problem.doors) + 1), np.int32)
    runs: dict[tuple[_Piece, ...], int] = {(): 0}
    counted = _counted_uses(problem)
    for visit, uses in counted.items():
        at_door = np.vstack([problem.door_durations[visit], *(doors for _, _, doors in uses)])
        cases, case_of = np.unique(at_door, axis=1, return_inverse=True)
        found = [_pieces(compress(uses, counts), length) for length, *counts in cases.T.tolist()]
        run[visit, :-1] = np.array([runs.setdefault(p, len(runs)) for p in found])[case_of.ravel()]
    resource, begin, end, amount = np.array([p for pieces in runs for p in pieces]).reshape(-1, 4).T
    steps = [[(LONG_AGO, r.capacity), *r.capacity_changes] for r in problem.resources]
    gaps = max([int(problem.gaps.least.max()), *(rule.buffer for rule in problem.blockings)])
    sizes = [len(s) + 2 * len(r.uses) + 2 for s, r in zip(steps, problem.resources, strict=True)]
    last_ends = np.array([max((piece[2] for piece in pieces), default=0) for pieces in runs])
    stays = problem.door_durations.max(axis=1, initial=0) + gaps
    own_reach = np.maximum(last_ends[run].max(axis=1), stays)
    waits = (last - first for first, last in map(problem.start_range, problem.visits))
    return Demands(
        run=run,
        first=np.cumsum([0, *map(len, runs)]),
        resource=resource,
        begin=begin,
        end=end,
        amount=amount,
        lead=-int(begin.min(initial=0)),
        reach=int(own_reach.max(initial=0)),
        own_reach=own_reach,
        slack=max([0, *waits]),
        first_step=np.cumsum([0, *map(len, steps)]),
        since=np.array([time for own in steps for time, _ in own]),
        capacity=np.array([capacity for own in steps for _, capacity in own]),
        room=np.cumsum([0, *sizes]),
    )


_Piece = tuple[int, int, int, float]
_Counted = tuple[int, Use, NDArray[np.bool_]]  # A resource, a use, and by door whether it counts.


def _counted_uses(problem: Problem) -> dict[int, list[_Counted]]:
    found = defaultdict(list)
    for index, resource in enumerate(problem.resources):
        masks: dict[Sequence[str] | None, NDArray[np.bool_]] = {}
        for use in resource.uses:
            if use.doors not in masks:
                masks[use.doors] = np.array(
                    [resource.counts(use, d.id) for d in problem.doors], np.bool_
                )
            if masks[use.doors].any():
                found[problem.visit_index(use.visit)].append((index, use, masks[use.doors]))
    return found


def _pieces(uses: Iterable[_Counted], length: int) -> tuple[_Piece, ...]:
    spans = defaultdict(list)
    for resource, use, _ in uses:
        spans[resource].append((*use.span(length), use.amount))
    return tuple(
        (resource, begin, end, total)
        for resource, own in spans.items()
        for begin, end in pairwise(sorted({time for span in own for time in span[:2]}))
        if (total := sum(amount for since, until, amount in own if since <= begin < until))
    )
