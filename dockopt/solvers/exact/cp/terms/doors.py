"""The items of the terms that depend on doors alone."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from dockopt.model.terms import DoorUse, Flow, Load, Placement
from dockopt.model.terms.term import curve_of
from dockopt.solvers.exact.cp.linear import Linear, linear, total
from dockopt.solvers.exact.cp.lookup import Lookup
from dockopt.solvers.exact.cp.parts import Parts
from dockopt.solvers.exact.cp.terms.common import each_pair, whole_grid


def flow(parts: Parts, term: Flow) -> Iterator[Linear]:
    distance = Lookup(parts, term.distances)
    for source, target, amount in each_pair(parts, term.pairs):
        yield distance(source, target) * amount


def placement(parts: Parts, term: Placement) -> Iterator[Linear]:
    for stay in parts.stays:
        yield stay.price(term.costs[stay.index])


def door_use(parts: Parts, term: DoorUse) -> Iterator[Linear]:
    for door in np.flatnonzero(term.costs).tolist():
        if users := [stay.at[door] for stay in parts.stays if door in stay.at]:
            used = parts.algebra.flag()
            parts.model.add_max_equality(used, users)
            yield linear(used) * term.costs[door]


def load(parts: Parts, term: Load) -> Iterator[Linear]:
    added = defaultdict(list)
    rows = whole_grid(parts, term.buckets), whole_grid(parts, term.amounts)
    for stay, buckets, amounts in zip(parts.stays, *rows, strict=True):
        for bucket in np.unique(buckets[buckets >= 0]).tolist():
            added[int(bucket)].append(stay.price(amounts * (buckets == bucket)))
        parts.poll()
    for bucket in range(term.count):
        if (curve := curve_of(term.curves, bucket)) is not None:
            yield parts.algebra.curve(curve, total(added[bucket]))
