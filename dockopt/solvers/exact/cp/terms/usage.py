"""The items of the term on what is in use: one for each stretch in which nothing can change."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from functools import cache

import numpy as np

from dockopt.model.profile import step_at
from dockopt.model.terms import Usage
from dockopt.solvers.exact.cp.decisions import Decision
from dockopt.solvers.exact.cp.linear import Flag, Linear, one_of, total
from dockopt.solvers.exact.cp.parts import Parts
from dockopt.solvers.exact.cp.terms.common import each_pair


def usage(parts: Parts, term: Usage) -> Iterator[Linear]:
    return (rate * length for rate, length in rates(parts, term))


def rates(parts: Parts, term: Usage) -> Iterator[tuple[Linear, int]]:
    """For each stretch, the cost of one unit of time, and its length."""
    algebra, moments = parts.algebra, _moments(parts, term)
    (since, until), (lead, lag) = term.measure.split("_to_"), term.offsets
    edge = cache(Decision.edge)

    @cache
    def has_come(stay: Decision, which: str, time: int) -> Flag:
        return algebra.at_most(edge(stay, which), time)

    used = defaultdict(list)
    for source, target, amount in each_pair(parts, term.pairs):
        first, last = edge(source, since).low + lead, edge(target, until).high + lag
        shares = _shares(source, term)
        for place in range(
            bisect_left(moments, first), bisect_left(moments, last, hi=len(moments) - 1)
        ):
            begun = has_come(source, since, moments[place] - lead)
            over = has_come(target, until, moments[place] - lag)
            options = (
                (algebra.all_of([there, target.present, begun], unless=over), scale)
                for there, scale in shares
            )
            used[place].append(one_of(options) * amount)
        parts.poll()
    allowances = step_at(0, term.allowance, np.array(moments, np.int64)).tolist()
    for place, amounts in used.items():
        rate = algebra.curve(term.curve, total(amounts) - allowances[place])
        yield rate, moments[place + 1] - moments[place]


def _shares(source: Decision, term: Usage) -> list[tuple[Flag, float]]:
    """Each scale that its door may have, and whether it has that one."""
    doors_with = defaultdict(list)
    for door in source.at:
        doors_with[1.0 if term.scales is None else float(term.scales[door])].append(door)
    return [(source.among(doors), scale) for scale, doors in doors_with.items() if scale]


def _moments(parts: Parts, term: Usage) -> list[int]:
    """All at which a use could begin or end, or the allowance changes."""
    found = {time for time, _ in term.allowance}
    sides = term.pairs.source, term.pairs.target
    for visits, which, offset in zip(sides, term.measure.split("_to_"), term.offsets, strict=True):
        for stay in (parts.stays[visit] for visit in np.unique(visits)):
            for length in {0} if which == "start" else set(stay.lengths.values()):
                first = stay.first + length + offset
                found.update(range(first, first + stay.slack + 1, parts.problem.start_step))
            parts.poll()
    return sorted(found)
