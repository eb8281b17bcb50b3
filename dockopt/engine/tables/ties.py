"""Precedences by visit and blockings by door."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dockopt.engine.native.struct import FlagGrid, Flags, Indices, Ints, IntStack, Struct
from dockopt.engine.tables.grouping import group
from dockopt.model.problem import Problem

NO_TRAVEL = -1


class Arcs(Struct, read_only=True):
    """Each visit's precedences in one direction."""

    first: Ints
    other: Indices
    lag: Ints
    travel: Indices  # Index into Ties.travel_time, or NO_TRAVEL.


class Blocks(Struct, read_only=True):
    """Each door's blockings; every rule is listed at both of its doors."""

    first: Ints
    other_door: Indices
    own_group: Indices
    other_group: Indices
    buffer: Ints
    member: FlagGrid  # By group and visit.


class Ties(Struct, read_only=True):
    present: bool
    has_arcs: Flags  # By visit.
    before: Arcs
    after: Arcs
    travel_time: IntStack
    blocks: Blocks


def build_ties(problem: Problem) -> Ties:
    doors, visit = len(problem.doors), problem.visit_index
    matrix = {name: index for index, name in enumerate(problem.travel_times)}
    rules = [
        (visit(rule.before), visit(rule.after), rule.lag, matrix.get(rule.travel or "", NO_TRAVEL))
        for rule in problem.precedences
    ]
    table: NDArray[Any] = np.array(rules, np.int64).reshape(-1, 4)
    before, after, lag, travel = table.T

    def arcs(owner: Ints, other: NDArray[Any]) -> Arcs:
        first, order = group(owner, len(problem.visits))
        return Arcs(first=first, other=other[order], lag=lag[order], travel=travel[order])

    return Ties(
        present=bool(problem.precedences or problem.blockings),
        has_arcs=np.isin(np.arange(len(problem.visits)), table[:, :2]),
        before=arcs(after, before),
        after=arcs(before, after),
        travel_time=np.array([*problem.travel_times.values()]).reshape(len(matrix), doors, doors),
        blocks=_blocks(problem),
    )


def _blocks(problem: Problem) -> Blocks:
    groups: dict[Sequence[str] | None, int] = {}
    sides = []
    for rule in problem.blockings:
        door, other_door = problem.door_index(rule.door), problem.door_index(rule.other_door)
        own, other = (groups.setdefault(g, len(groups)) for g in (rule.visits, rule.other_visits))
        sides.append((door, other_door, own, other, rule.buffer))
        sides.append((other_door, door, other, own, rule.buffer))
    member = np.zeros((len(groups), len(problem.visits)), np.bool_)
    for visits, index in groups.items():
        member[index, slice(None) if visits is None else [*map(problem.visit_index, visits)]] = True
    table = np.array(sides, np.int64).reshape(-1, 5)
    first, order = group(table[:, 0], len(problem.doors) + 1)
    _, other_doors, own_groups, other_groups, buffers = table[order].T
    return Blocks(
        first=first,
        other_door=other_doors,
        own_group=own_groups,
        other_group=other_groups,
        buffer=buffers,
        member=member,
    )
