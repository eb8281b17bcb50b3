"""The plugins that a run relies on, so that a worker can say which it lacks or has otherwise."""

import inspect
import socket
from collections.abc import Iterable
from typing import Any

from attrs import frozen

from dockopt.batch.sources import code_digest, home_digest
from dockopt.model.errors import PluginError, shown
from dockopt.model.problem import Problem
from dockopt.model.settings import Search
from dockopt.registry.plugins import Kind, Offer, Plugin, Registry


@frozen
class Need:
    """A worker must have the same `home`. A change of `code` makes a finished run stale."""

    kind: Kind
    name: str
    plugin: Plugin
    home: tuple[str, ...]
    code: tuple[str, ...]


def needs_of(problem: Problem, search: Search, registry: Registry) -> list[Need]:
    """What other plugins than dockopt's own add to this run, as far as this machine knows."""
    moves = {offer.name: offer.value.weight for offer in registry.offers("move")}
    moves |= {**problem.search.moves, **search.moves}
    wanted: dict[Kind, Iterable[str | None]] = {
        "cost model": {cost.model for cost in problem.costs},
        "move": {name for name, weight in moves.items() if weight},
        "solver": {search.solver or problem.search.solver},
        "domain": {problem.domain},
    }
    return [
        Need(kind, offer.name, offer.plugin, _home(offer), tuple(map(code_digest, _parts(offer))))
        for kind, names in wanted.items()
        for offer in registry.offers(kind)
        if offer.name in names and offer.plugin.distribution != "dockopt"
    ]


def check_needs(needs: Iterable[Need], registry: Registry) -> None:
    """On the worker."""
    worker = f"the worker on {socket.gethostname()}"
    for need in needs:
        offers = [offer for offer in registry.offers(need.kind) if offer.name == need.name]
        what = f"{need.kind} {shown(need.name)}"
        if not offers:
            raise PluginError(
                f"{worker} lacks {need.plugin}, which offers {what}; install it on every worker",
                *registry.faults(),
            )
        found = offers[0].plugin
        homes = zip(_home(offers[0]), need.home, strict=False)
        if found != need.plugin or any(here and there and here != there for here, there in homes):
            other = "other code of it" if found == need.plugin else found
            raise PluginError(
                f"the batch has {what} from {need.plugin}, but {worker} has {other}; install the "
                "same everywhere, and restart whatever was running"
            )


def _home(offer: Offer) -> tuple[str, ...]:
    return tuple(map(home_digest, _parts(offer)))


def _parts(offer: Offer) -> list[Any]:
    """The classes and functions that define it."""
    value = offer.value
    given = [value.propose, value.setup] if offer.kind == "move" else [value]
    parts = [inspect.unwrap(part) for part in given if part is not None]
    return [p if inspect.isclass(p) or inspect.isfunction(p) else type(p) for p in parts]
