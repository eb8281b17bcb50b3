"""The items of the terms on visits that follow each other at a door."""

from collections.abc import Iterator, Sequence

from dockopt.model.terms import IdleGap, Successor
from dockopt.solvers.exact.cp.decisions import Decision
from dockopt.solvers.exact.cp.linear import Linear, linear, one_of
from dockopt.solvers.exact.cp.parts import Parts
from dockopt.solvers.exact.cp.sequence import Link


def idle_gap(parts: Parts, term: IdleGap) -> Iterator[Linear]:
    for stay in parts.stays:
        weight = 1 if term.weights is None else term.weights[stay.index]
        if weight and (links := _links(parts, stay, with_end=False)):
            is_followed = parts.algebra.any_of([link.chosen for link in links])
            gap = _gap(parts, stay.edge("end"), links, 0)
            yield parts.algebra.curve(term.curve, gap, is_followed) * weight


def successor(parts: Parts, term: Successor) -> Iterator[Linear]:
    algebra, kinds, day_end = parts.algebra, term.kinds.astype(int).tolist(), len(term.costs) - 1
    opens, closes = term.day or (0, 0)

    def cost(kind: int, since: Linear, links: Sequence[Link]) -> Linear:
        found = one_of(
            (chosen, term.costs[kind, day_end if behind is None else kinds[behind.index]])
            for chosen, behind in links
        )
        if term.curve is None or not found.factors:
            return found
        return algebra.product(found, algebra.curve(term.curve, _gap(parts, since, links, closes)))

    for stay in parts.stays:
        own = cost(kinds[stay.index], stay.edge("end"), _links(parts, stay, term.day is not None))
        yield own if term.scales is None else algebra.product(own, stay.value(term.scales))
    if term.day is not None:
        for door, links in parts.sequences().from_door.items():
            scale = 1 if term.scales is None else term.scales[door]
            yield cost(day_end, linear(opens), links) * scale


def _links(parts: Parts, ahead: Decision, with_end: bool) -> list[Link]:
    """To those that count as its neighbours."""
    visits = parts.problem.visits
    return [
        link
        for link in parts.sequences().from_visit[ahead.index]
        if (
            with_end
            if link.behind is None
            else visits[link.behind.index].continues != visits[ahead.index].id
        )
    ]


def _gap(parts: Parts, since: Linear, links: Sequence[Link], closes: int) -> Linear:
    return parts.algebra.select(
        [
            (chosen, (linear(closes) if behind is None else behind.edge("start")) - since)
            for chosen, behind in links
        ]
    )
