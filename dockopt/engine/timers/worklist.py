"""A binary heap of visits by rank, each listed at most once."""

import numpy as np

from dockopt.engine.native.jit import kernel
from dockopt.engine.native.struct import Flags, Indices, Ints, Struct, padded


class Worklist(Struct):
    visit: Indices
    rank: Ints  # This and the next are by visit.
    waiting: Flags
    count: int = 0


def empty_worklist(visits: int) -> Worklist:
    return Worklist(
        visit=padded(visits, np.int32),
        rank=padded(visits, np.int64),
        waiting=padded(visits, np.bool_),
    )


@kernel
def push(work: Worklist, visit: int) -> None:
    if work.waiting[visit]:
        return
    work.waiting[visit] = True
    slot = work.count
    work.count += 1
    while slot > 0 and work.rank[work.visit[(slot - 1) // 2]] > work.rank[visit]:
        work.visit[slot] = work.visit[(slot - 1) // 2]
        slot = (slot - 1) // 2
    work.visit[slot] = visit


@kernel
def pop(work: Worklist) -> int:
    first: int = work.visit[0]
    work.waiting[first] = False
    work.count -= 1
    last, slot = work.visit[work.count], 0
    while 2 * slot + 1 < work.count:
        child = 2 * slot + 1
        if child + 1 < work.count:
            child += work.rank[work.visit[child + 1]] < work.rank[work.visit[child]]
        if work.rank[last] <= work.rank[work.visit[child]]:
            break
        work.visit[slot] = work.visit[child]
        slot = child
    work.visit[slot] = last
    return first


@kernel
def clear(work: Worklist) -> None:
    for slot in range(work.count):
        work.waiting[work.visit[slot]] = False
    work.count = 0
