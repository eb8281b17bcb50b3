"""The plugins that a run relies on, so that a worker without them can say which it lacks."""

import hashlib
import inspect
import secrets
import socket
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from typing import Any

from attrs import frozen

from dockopt.model.errors import PluginError, shown
from dockopt.model.problem import Problem
from dockopt.model.settings import Search
from dockopt.registry.plugins import Kind, Plugin, Registry


@frozen
class Need:
    """`code` digests its source, since a plugin in the making keeps its version."""

    kind: Kind
    name: str
    plugin: Plugin
    code: str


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
        Need(kind, offer.name, offer.plugin, _code(offer.value))
        for kind, names in wanted.items()
        for offer in registry.offers(kind)
        if offer.name in names and offer.plugin.distribution != "dockopt"
    ]


def check_needs(needs: Iterable[Need], registry: Registry) -> None:
    """On the worker."""
    for need in needs:
        if not any(offer.name == need.name for offer in registry.offers(need.kind)):
            raise PluginError(
                f"the worker on {socket.gethostname()} lacks {need.plugin}, which offers "
                f"{need.kind} {shown(need.name)}; install it on every worker",
                *registry.faults(),
            )


def _code(offered: Any) -> str:
    part = inspect.unwrap(getattr(offered, "propose", offered))
    defined: Any = part if inspect.isclass(part) or inspect.isfunction(part) else type(part)
    return _source(defined)


@lru_cache(256)
def _source(part: Any) -> str:
    """Its whole module if there is one, or else the definition itself.

    Of a class typed into a console or a notebook, Python keeps no source. Nobody can tell then
    whether it has changed, so each definition counts as new.
    """
    for whole in (inspect.getmodule(part) or part, part):
        with suppress(OSError, TypeError):
            return hashlib.sha256(inspect.getsource(whole).encode()).hexdigest()
    return secrets.token_hex()
