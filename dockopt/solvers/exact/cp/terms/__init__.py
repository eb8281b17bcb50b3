"""Each term's items, as linear expressions. What becomes of them is up to `costs`."""

from collections.abc import Callable, Iterator
from typing import Any

from dockopt.model import terms
from dockopt.solvers.exact.cp.linear import Linear, linear
from dockopt.solvers.exact.cp.parts import Parts
from dockopt.solvers.exact.cp.terms import doors, neighbours, times, usage

_ITEMS: dict[type[terms.Term], Callable[[Parts, Any], Iterator[Linear]]] = {
    terms.Flow: doors.flow,
    terms.Placement: doors.placement,
    terms.DoorUse: doors.door_use,
    terms.Load: doors.load,
    terms.Delay: times.delay,
    terms.StartCurve: times.start_curve,
    terms.TimedPair: times.timed_pair,
    terms.IdleGap: neighbours.idle_gap,
    terms.Successor: neighbours.successor,
    terms.Usage: usage.usage,
    terms.Constant: lambda parts, term: iter([linear(term.cost)]),
}

COVERED = tuple(_ITEMS)


def items(parts: Parts, term: terms.Term) -> Iterator[Linear]:
    """As `Term.items`. One that a plan lacks is 0."""
    if isinstance(term, terms.Largest):
        yield parts.algebra.maximum([linear(0), *sizes(parts, term.term)])
        return
    for item in next(_ITEMS[kind] for kind in COVERED if isinstance(term, kind))(parts, term):
        parts.poll()
        yield item


def sizes(parts: Parts, term: terms.Term) -> Iterator[Linear]:
    """As `Term.sizes`."""
    if isinstance(term, terms.Usage):
        return (rate for rate, _ in usage.rates(parts, term))
    return items(parts, term)
