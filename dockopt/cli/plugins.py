"""`dockopt plugins`."""

import inspect
from typing import TYPE_CHECKING, Annotated

from typer import Argument

from dockopt.cli import arguments
from dockopt.cli.terminal import say
from dockopt.model.errors import unknown
from dockopt.output.notices import warn

if TYPE_CHECKING:
    from dockopt.registry.plugins import Offer


def plugins(
    name: Annotated[
        str | None, Argument(help="Show only this cost model, move, solver, domain or plugin.")
    ] = None,
    disabled: arguments.Disabled = None,
) -> None:
    """List the cost models, moves, solvers and domains, with their options."""
    from dockopt.registry.plugins import HOOKS, Registry

    registry = Registry(disabled=disabled or (), quiet=True)
    names = {n for kind in HOOKS for offer in registry.offers(kind) for n in _names(offer)}
    for kind in HOOKS:
        if offers := [o for o in registry.offers(kind) if name is None or name in _names(o)]:
            say(f"{kind.capitalize()}s")
            for offer in offers:
                _show(offer)
            say()
    for plugin in registry.disabled:
        say(f"{plugin} is switched off")
    for fault in registry.faults():
        warn(f"{fault}")
    if name is not None and name not in names:
        raise unknown("name", name, sorted(names))


def _names(offer: "Offer") -> tuple[str, ...]:
    return offer.name, offer.plugin.name, offer.plugin.distribution


def _show(offer: "Offer") -> None:
    from dockopt.registry.options import describe

    plugin, is_move = offer.plugin, offer.kind == "move"
    weight = f", weight {offer.value.weight:g}" if is_move else ""
    say(f"  {offer.name}  [{plugin.name}, {plugin.distribution} {plugin.version}{weight}]")
    description = (offer.value.propose if is_move else offer.value).__doc__ or ""
    for headline in description.strip().splitlines()[:1]:
        say(f"      {headline}")
    options, prefix = (offer.value.setup, f"{offer.name}.") if is_move else (offer.value, "")
    for option in describe(options) if inspect.isclass(options) else ():
        say(f"      {prefix}{option.name} ({option.kind}, {option.default}) {option.help}".rstrip())
