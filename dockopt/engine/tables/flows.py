"""All flow terms as one list of links for each visit.

A link costs its amount times `distance[own door, column + partner's door]`. Each distinct distance
matrix is a channel: a block of `stride` columns. A flow is listed at both of its ends, so an
asymmetric matrix takes a second, transposed channel for the arriving end.
"""

import numpy as np
from numpy.typing import NDArray

from dockopt.engine.native.struct import CodeStack, FloatGrid, Floats, Indices, Ints, Struct
from dockopt.engine.tables.grouping import group, joined, terms_of
from dockopt.model.objective import Objective
from dockopt.model.terms import Flow

# A table pays once visits have this many links each, if its pairs of visits fit in memory and it
# can be filled in about a tenth of a second.
_TABLED_LINKS = 10
_MAX_PAIR_CELLS = 32_000_000
_MAX_TABLE_WORK = 200_000_000


class Flows(Struct, read_only=True):
    channels: int
    stride: int
    distance: FloatGrid  # 0 to and from no door.

    first: Ints
    partner: Indices
    column: Indices
    amount: Floats

    tabled: bool  # See pricing/flows.py.
    amount_code: CodeStack  # By channel and two visits, an index into `distinct_amount`.
    distinct_amount: Floats  # Two-byte codes keep four times as many pairs in the cache.


def build_flows(objective: Objective) -> Flows:
    count, door_count = len(objective.problem.visits), len(objective.problem.doors)
    matrices, (owner, channel, partner), amount = _links(objective)
    stride = door_count + 1
    distance = np.zeros((door_count + 1, len(matrices) * stride))
    for index, matrix in enumerate(matrices):
        distance[:door_count, index * stride : index * stride + door_count] = matrix
    tabled = len(amount) > _TABLED_LINKS * count and len(matrices) * count**2 <= _MAX_PAIR_CELLS
    tabled &= len(amount) * stride <= _MAX_TABLE_WORK
    distinct, codes = np.unique(amount if tabled else [], return_inverse=True)
    tabled &= len(distinct) < 2**16
    amount_code = np.zeros((len(matrices) if tabled else 0, count, count), np.uint16)
    if tabled:
        amount_code[channel, owner, partner] = codes + 1
    return Flows(
        channels=len(matrices),
        stride=stride,
        distance=distance,
        first=group(owner, count)[0],
        partner=partner,
        column=channel * stride,
        amount=amount,
        tabled=tabled,
        amount_code=amount_code,
        distinct_amount=np.concatenate([[0], distinct]),
    )


def _links(
    objective: Objective,
) -> tuple[list[NDArray[np.float64]], tuple[NDArray[np.int32], ...], NDArray[np.float64]]:
    """The channels, and the links sorted by owner, channel and partner with repeats added up."""
    count = len(objective.problem.visits)
    matrices: list[NDArray[np.float64]] = []
    owners, channels, partners, amounts = [], [], [], []
    for weight, flow in terms_of(objective, Flow):
        pairs = flow.pairs
        kept = (pairs.source != pairs.target) & (pairs.amount != 0)
        source, target = pairs.source[kept], pairs.target[kept]
        ends = (source, target, flow.distances), (target, source, flow.distances.T)
        for owner, partner, matrix in ends if kept.any() else ():
            owners.append(owner)
            channels.append(np.full(len(owner), _channel(matrices, matrix)))
            partners.append(partner)
            amounts.append(weight * pairs.amount[kept])
    shape = max(count, 1), max(len(matrices), 1), max(count, 1)
    cells = tuple(joined(parts, np.int64) for parts in (owners, channels, partners))
    links, link_of = np.unique(np.ravel_multi_index(cells, shape), return_inverse=True)
    amount = np.bincount(link_of, joined(amounts, np.float64), len(links)).astype(np.float64)
    return matrices, tuple(x.astype(np.int32) for x in np.unravel_index(links, shape)), amount


def _channel(matrices: list[NDArray[np.float64]], matrix: NDArray[np.float64]) -> int:
    for index, known in enumerate(matrices):
        if np.array_equal(known, matrix):
            return index
    matrices.append(matrix)
    return len(matrices) - 1
