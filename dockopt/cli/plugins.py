"""`dockopt plugins`."""

import inspect
from typing import TYPE_CHECKING

from dockopt.cli import arguments
from dockopt.cli.terminal import say, warn

if TYPE_CHECKING:
    from dockopt.registry import Offer


def plugins(disabled: arguments.Disabled = None) -> None:
    """List the cost models, moves, solvers and domains, with their options."""
    from dockopt.registry import HOOKS, Registry

    registry = Registry(disabled=disabled or ())
    for kind in HOOKS:
        say(f"{kind.capitalize()}s")
        for offer in registry.offers(kind):
            _show(offer)
        say()
    for plugin in registry.disabled:
        say(f"{plugin} is switched off")
    for fault in registry.faults():
        warn(f"warning: {fault}")


def _show(offer: "Offer") -> None:
    from dockopt.options import describe

    plugin, is_move = offer.plugin, offer.kind == "move"
    weight = f", weight {offer.value.weight:g}" if is_move else ""
    say(f"  {offer.name}  [{plugin.name}, {plugin.distribution} {plugin.version}{weight}]")
    if description := (offer.value.propose if is_move else offer.value).__doc__:
        say(f"      {inspect.cleandoc(description).splitlines()[0]}")
    for option in describe(offer.value) if inspect.isclass(offer.value) else ():
        default = "required" if option.default is None else f"default {option.default}"
        say(f"      {option.name} ({option.kind}, {default}) {option.help}".rstrip())
