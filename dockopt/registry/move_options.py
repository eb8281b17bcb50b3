"""The options of moves, which users give among the solver's as MOVE.NAME."""

from collections.abc import Mapping
from typing import Any, Literal

from dockopt.model.errors import InputError, blame, shown, within
from dockopt.output.notices import warn
from dockopt.registry.options import structure
from dockopt.registry.plugins import Offer, Registry


def split_options(
    options: Mapping[str, Any], registry: Registry
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The solver's, and the moves'. TOML reads MOVE.NAME as a table, which is flattened again."""
    of_solver: dict[str, Any] = {}
    of_moves: dict[str, Any] = {}
    for key, value in options.items():
        if isinstance(value, Mapping) and _takes_options(key, registry):
            of_moves |= {f"{key}.{name}": item for name, item in value.items()}
        elif "." in key:
            of_moves[key] = value
        else:
            of_solver[key] = value
    return of_solver, of_moves


def _takes_options(name: str, registry: Registry) -> bool:
    return any(offer.name == name and offer.value.setup for offer in registry.offers("move"))


class MoveOffers:
    """The moves as one search has them. The options are checked at once."""

    def __init__(self, registry: Registry, options: Mapping[str, Any]) -> None:
        self._registry = registry
        self._options: dict[str, dict[str, Any]] = {}
        for key, value in options.items():
            move, _, name = key.rpartition(".")
            self._options.setdefault(move, {})[name] = value
        for move, given in self._options.items():
            with within(f"option {shown(f'{move}.{next(iter(given))}')}"):
                offer = registry.find("move", move)
            self._structured(offer)
        self._unused = set(self._options)

    def offers(self, kind: Literal["move"]) -> list[Offer]:
        return self._registry.offers(kind)

    def find(self, kind: Literal["move"], name: str) -> Offer:
        return self._registry.find(kind, name)

    def setup(self, offer: Offer) -> Any:
        """The move's setup with the user's options, if it has one."""
        self._unused.discard(offer.name)
        return self._structured(offer)

    def warn_of_unused(self) -> None:
        for name in sorted(self._unused):
            warn(
                f"this search did not use the move {shown(name)}, so its options had no effect; "
                f"if it is switched off, add --move {name}"
            )

    def _structured(self, offer: Offer) -> Any:
        with blame(str(offer)):
            return setup_of(offer.value, self._options.get(offer.name, {}))


def setup_of(move: Any, options: Mapping[str, Any]) -> Any:
    """An instance of the move's setup, or None if it has none."""
    if move.setup is None and options:
        raise InputError(f"it has no options; remove {shown(next(iter(options)))}")
    return None if move.setup is None else structure(move.setup, options)
