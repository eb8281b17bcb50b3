"""Each visit's window, permitted doors and own costs."""

import numpy as np
from numpy.typing import NDArray

from dockopt.engine.native.struct import (
    FlagGrid,
    Flags,
    FloatGrid,
    Floats,
    IndexGrid,
    Indices,
    IntGrid,
    Ints,
    Struct,
)
from dockopt.engine.tables.grouping import terms_of
from dockopt.model.objective import Objective
from dockopt.model.problem import Problem
from dockopt.model.terms import Flow, Placement

NOBODY = -1
_CACHED_VISITS = 2000


class Visits(Struct, read_only=True):
    count: int
    earliest_start: Ints  # With pins and `now` applied.
    latest_start: Ints
    latest_end: Ints
    duration: Ints  # The shortest, where it depends on the door.
    by_door: bool
    door_duration: IntGrid  # By visit and door, if it does. The column for no door is the shortest.
    start_step: int
    gap_kind: Indices
    continues: Indices
    required: Flags
    # The order in which moves focus on visits. Going by time, and staying a little on each visit
    # of a large problem, keeps what they read in the cache.
    rota: Indices

    delay_origin: Ints
    delay_cost: Floats
    unassigned_cost: Floats  # 0 for a required visit, whose absence is counted apart.
    has_placement: bool
    placement: FloatGrid  # By visit and door; the column for no door is 0.
    cheapest: Floats  # Each visit's least placement cost at a door that it may use.

    # Visits that may use the same doors are of one kind, and share a row of these.
    kind: Indices
    allowed: FlagGrid
    choices: IndexGrid
    choice_count: Indices


def build_visits(objective: Objective) -> Visits:
    problem = objective.problem
    visits = problem.visits
    ranges = np.array([problem.start_range(visit) for visit in visits], np.int64).reshape(-1, 2)
    earliest, latest = ranges.T
    shortest = np.array([visit.shortest_duration for visit in visits], np.int64)
    by_door = any(visit.durations for visit in visits)
    usable = usable_doors(problem, earliest, latest)
    kind, allowed = _kinds(usable)
    placement = _placement(objective)
    by_time = np.argsort(earliest, kind="stable").astype(np.int32)
    return Visits(
        count=len(visits),
        earliest_start=earliest,
        latest_start=np.maximum(earliest, latest),
        latest_end=np.maximum([visit.latest_end for visit in visits], earliest + shortest),
        duration=shortest,
        by_door=by_door,
        door_duration=np.column_stack([problem.door_durations, shortest])
        if by_door
        else np.empty((0, 0), np.int64),
        start_step=problem.start_step,
        gap_kind=problem.gaps.kind.astype(np.int32),
        continues=np.array(
            [NOBODY if v.continues is None else problem.visit_index(v.continues) for v in visits]
        ),
        required=np.array([visit.required for visit in visits]),
        rota=by_time.repeat(1 + len(visits) // _CACHED_VISITS),
        delay_origin=np.array([visit.earliest_start for visit in visits]),
        delay_cost=np.array([visit.delay_cost for visit in visits]),
        unassigned_cost=np.array([0 if v.required else v.unassigned_cost for v in visits]),
        has_placement=len(placement) > 0,
        placement=placement,
        cheapest=placement[:, :-1].min(axis=1, initial=np.inf, where=usable[: len(placement)]),
        kind=kind,
        allowed=allowed,
        choices=np.argsort(~allowed, axis=1, kind="stable").astype(np.int32),
        choice_count=np.maximum(allowed.sum(axis=1) - 1, 1),
    )


def usable_doors(
    problem: Problem, earliest: NDArray[np.int64], latest: NDArray[np.int64]
) -> NDArray[np.bool_]:
    """Visits by doors: whether the visit could be served there if it were alone."""
    usable: NDArray[np.bool_] = problem.allowed & (earliest <= latest)[:, None]
    for index, door in enumerate(problem.doors):
        start = earliest
        for closes, reopens in sorted(door.closures):
            hit = (start < reopens) & (closes < start + problem.door_durations[:, index])
            start = np.where(hit, reopens, start)
        if door.closures:
            usable[:, index] &= start <= latest
    return usable


def _kinds(usable: NDArray[np.bool_]) -> tuple[NDArray[np.int32], NDArray[np.bool_]]:
    """Each visit's kind, and each kind's doors. Every visit may be without a door for a while."""
    numbers: dict[bytes, int] = {}
    kind = np.array([numbers.setdefault(row.tobytes(), len(numbers)) for row in usable], np.int32)
    allowed = np.ones((len(numbers), usable.shape[1] + 1), np.bool_)
    allowed[:, :-1] = usable[np.unique(kind, return_index=True)[1]]
    return kind, allowed


def _placement(objective: Objective) -> NDArray[np.float64]:
    """Placement terms, plus the flows from a visit to itself. Empty if there are none."""
    visit_count, door_count = len(objective.problem.visits), len(objective.problem.doors)
    placements = list(terms_of(objective, Placement))
    loops = [
        (weight, flow, own)
        for weight, flow in terms_of(objective, Flow)
        if (own := flow.pairs.source == flow.pairs.target).any()
    ]
    total = np.zeros((visit_count if placements or loops else 0, door_count + 1))
    for weight, placement in placements:
        costs = placement.costs.reshape(visit_count, door_count)
        total[:, :-1] += costs if weight == 1 else weight * costs
    for weight, flow, own in loops:
        costs = np.outer(weight * flow.pairs.amount[own], flow.distances.diagonal())
        np.add.at(total[:, :-1], flow.pairs.source[own], costs)
    return total
