"""The visits never use more of a resource than there is."""

import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from dockopt.model.limits import ROUNDING
from dockopt.model.resource import Resource, Use
from dockopt.solvers.exact.cp.overlaps import Span, within_capacity
from dockopt.solvers.exact.cp.parts import Parts
from dockopt.solvers.exact.scaling import scale

_MAX_AMOUNT = 2**30  # In units. CP-SAT multiplies amounts by times.


def add_resource(parts: Parts, resource: Resource) -> None:
    """Rounding only ever lets more through, so that bounds and refusals stay true."""
    amounts = [use.amount for use in resource.uses]
    whole, unit, error = scale(amounts, sum(amounts), _MAX_AMOUNT)
    spans = [
        span
        for use, amount in zip(resource.uses, whole.tolist(), strict=True)
        for span in _spans(parts, resource, use, amount)
    ]
    if not spans:
        return
    spare, enough = Fraction(ROUNDING + error.sum()), int(whole.sum())
    first = min(span.begin for span in spans)
    last = parts.problem.horizon[1] + max(use.offsets[1] for use in resource.uses)
    times = [first, *(min(max(t, first), last) for t, _ in resource.capacity_changes), last]
    capacities = [
        min(math.floor((Fraction(amount) + spare) / unit), enough)
        for amount in (resource.capacity, *(amount for _, amount in resource.capacity_changes))
    ]
    most = max(capacities)
    # What is lacking at other times counts as used.
    for (begin, end), capacity in zip(pairwise(times), capacities, strict=True):
        if begin < end and capacity < most:
            spans.append(Span(True, begin, end - begin, None, most - capacity))
    within_capacity(parts.model, spans, most)


def _spans(parts: Parts, resource: Resource, use: Use, amount: int) -> Iterator[Span]:
    stay, doors_with = parts.stay(use.visit), defaultdict(list)
    for door, length in stay.lengths.items():
        if resource.counts(use, parts.problem.doors[door].id):
            doors_with[use.span(length)].append(door)
    for (since, until), doors in doors_with.items():
        if amount and since < until:
            yield stay.span(stay.among(doors), since, until, amount)
    parts.poll()
