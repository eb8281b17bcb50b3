"""Finding plugins and what they offer. A broken plugin harms only the runs that need it."""

import inspect
import os
import sys
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import lru_cache, partial
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path
from typing import Any, Literal

import attrs
import pluggy
from attrs import frozen

from dockopt.model import values
from dockopt.model.errors import InputError, PluginError, described, shown, unknown
from dockopt.output.notices import warn
from dockopt.registry.hooks import Hooks
from dockopt.registry.options import typed_fields

Kind = Literal["cost model", "move", "solver", "domain"]

HOOKS: dict[Kind, str] = {
    "cost model": "dockopt_cost_models",
    "move": "dockopt_moves",
    "solver": "dockopt_solvers",
    "domain": "dockopt_domains",
}
# What the first release offered. It never grows.
_FIRST_NAMES = frozenset(
    [
        "baggage",
        "cargo",
        "congestion",
        "connections",
        "constant",
        "doors_used",
        "flow",
        "missed_pallets",
        "pallets",
        "passengers",
        "placement",
        "preferences",
        "robustness",
        "stranded_pallets",
        "tardiness",
        "door_exchange",
        "eject",
        "exchange",
        "insert",
        "interval_exchange",
        "paper_insert",
        "paper_interval_exchange",
        "reorder",
        "tail_exchange",
        "anneal",
        "exact",
        "genetic",
        "memetic",
        "mip",
        "tabu",
        "airport",
        "freight",
    ]
)
DISABLE_VARIABLE = "DOCKOPT_DISABLE_PLUGINS"


@frozen
class Plugin:
    """An installed plugin has its entry point's name; one that is passed in has no distribution."""

    name: str
    distribution: str = ""
    version: str = ""

    def __str__(self) -> str:
        origin = f" ({self.distribution} {self.version})" if self.distribution else ""
        return f"plugin {shown(self.name)}{origin}"


@frozen
class Offer:
    kind: Kind
    name: str
    plugin: Plugin
    value: Any

    def __str__(self) -> str:
        own = self.plugin.distribution == "dockopt"
        return f"{self.kind} {shown(self.name)}" + ("" if own else f" of {self.plugin}")


_described: dict[EntryPoint, Plugin] = {}


class Registry:
    """The installed plugins, less those switched off, plus the objects in `extra`.

    Each plugin loads alone and each hook is asked only when needed, so the order of installation
    changes nothing and a fault stays with its plugin. A search goes on without the moves of a
    broken plugin, so unless it is `quiet`, the first question about moves warns of each fault.
    """

    def __init__(
        self, extra: Iterable[object] = (), disabled: Iterable[str] = (), *, quiet: bool = False
    ) -> None:
        self._quiet = quiet
        self.disabled: list[Plugin] = []
        self._faults: list[str] = []
        self._managers: list[tuple[Plugin, pluggy.PluginManager]] = []
        self._offers: dict[Kind, dict[str, list[Offer]]] = {}
        self._load_installed(values.labels(disabled, "disabled_plugins"))
        for item in values.items(extra, "plugins"):
            plugin = Plugin(getattr(item, "__name__", type(item).__name__))
            self._load(plugin, partial(_managed, item))

    def offers(self, kind: Kind) -> list[Offer]:
        """All that is offered of one kind, by name; a contested name comes more than once."""
        return [offer for offers in self._by_name(kind).values() for offer in offers]

    def find(self, kind: Kind, name: str) -> Offer:
        """The one offer with this name. Nothing is ever chosen between two."""
        offers = self._by_name(kind).get(name, [])
        if len(offers) > 1:
            raise PluginError(_contested(offers))
        if not offers:
            notes = self._faults + [f"{plugin} is switched off" for plugin in self.disabled]
            missing = unknown(kind, name, self._by_name(kind))
            raise PluginError(str(missing), *(f"it may be missing because {n}" for n in notes))
        return offers[0]

    def faults(self) -> list[str]:
        """Everything that is wrong with any plugin."""
        by_name = [offers for kind in HOOKS for offers in self._by_name(kind).values()]
        return self._faults + [_contested(offers) for offers in by_name if len(offers) > 1]

    def _load_installed(self, disabled: tuple[str, ...]) -> None:
        path_state = _path_state()
        points = _discover(path_state)
        known = {name for plugin, _ in points for name in (plugin.name, plugin.distribution)}
        for name in disabled:
            if name not in known:
                raise unknown("plugin", name, sorted(known))
        off = {*disabled, *(name.strip() for name in os.getenv(DISABLE_VARIABLE, "").split(","))}
        for plugin, point in points:
            if off & {plugin.name, plugin.distribution} - {""}:
                self.disabled.append(plugin)
            else:
                self._load(plugin, partial(_managed_once, point, path_state))

    def _load(self, plugin: Plugin, load: Callable[[], pluggy.PluginManager]) -> None:
        try:
            manager = load()
        except (Exception, SystemExit) as error:
            self._fail(plugin, "to load", error)
            return
        ((_, loaded),) = manager.list_name_plugin()
        if not any(other.is_registered(loaded) for _, other in self._managers):
            self._managers.append((plugin, manager))

    def _by_name(self, kind: Kind) -> dict[str, list[Offer]]:
        if kind not in self._offers:
            found = defaultdict(list)
            for plugin, manager in self._managers:
                for offer in self._ask(kind, plugin, manager):
                    found[offer.name].append(offer)
            self._offers[kind] = {name: _rivals(found[name]) for name in sorted(found)}
            for fault in self._faults if kind == "move" and not self._quiet else ():
                warn(fault)
        return self._offers[kind]

    def _ask(self, kind: Kind, plugin: Plugin, manager: pluggy.PluginManager) -> list[Offer]:
        try:
            answers = getattr(manager.hook, HOOKS[kind])()  # One for each implementation.
            offered = [
                item for one in answers for item in values.mapping(one, "its result").items()
            ]
            for name, value in offered:
                _check_offer(kind, name, value)
        except (Exception, SystemExit) as error:
            self._fail(plugin, f"in {HOOKS[kind]}", error)
            return []
        return [Offer(kind, name, plugin, value) for name, value in offered]

    def _fail(self, plugin: Plugin, doing: str, error: BaseException) -> None:
        fault = f"{plugin} failed {doing}: {described(error)}"
        if not plugin.distribution:  # A plugin that was passed in is surely needed.
            raise PluginError(fault) from error
        self._faults.append(fault)


def installed() -> Sequence[tuple[Plugin, EntryPoint]]:
    """dockopt's own plugins and then the others, each by name."""
    return _discover(_path_state())


def _path_state() -> Hashable:
    """Changes whenever a package is installed or removed, as from a running notebook."""
    return tuple((folder, _modified(folder)) for folder in sys.path)


def _modified(folder: str) -> int | None:
    try:
        return Path(folder).stat().st_mtime_ns
    except OSError:
        return None


@lru_cache(1)
def _discover(path_state: Hashable) -> Sequence[tuple[Plugin, EntryPoint]]:
    return sorted(
        ((_describe(point), point) for point in entry_points(group="dockopt")),
        key=lambda found: (found[0].distribution != "dockopt", attrs.astuple(found[0])),
    )


def _managed(item: object) -> pluggy.PluginManager:
    """A manager that holds this one plugin."""
    manager, loaded = pluggy.PluginManager("dockopt"), item() if inspect.isclass(item) else item
    manager.add_hookspecs(Hooks)
    manager.register(loaded)
    _check_hooks(manager, loaded)
    return manager


@lru_cache(256)
def _managed_once(point: EntryPoint, path_state: Hashable) -> pluggy.PluginManager:
    return _managed(point.load())


def _describe(point: EntryPoint) -> Plugin:
    """An upgrade does not change code that is imported already, which so keeps its version."""
    if point not in _described or point.module not in sys.modules:
        metadata: Any = {} if point.dist is None else point.dist.metadata
        distribution = metadata.get("Name") or point.module
        _described[point] = Plugin(point.name, distribution, metadata.get("Version") or "")
    return _described[point]


def _rivals(offers: list[Offer]) -> list[Offer]:
    """A name that dockopt took after a plugin could have had it stays the plugin's."""
    others = [offer for offer in offers if offer.plugin.distribution != "dockopt"]
    return others if others and offers[0].name not in _FIRST_NAMES else offers


def _contested(offers: list[Offer]) -> str:
    first = offers[0]
    if all(offer.plugin is first.plugin for offer in offers):
        return (
            f"{first.plugin} offers {first.kind} {shown(first.name)} in two implementations of "
            f"{HOOKS[first.kind]}; rename one"
        )
    rivals = " and ".join(str(offer.plugin) for offer in offers)
    return (
        f"{first.kind} {shown(first.name)} is offered by {rivals}; "
        f"rename one, or switch one off with --disable-plugin {offers[-1].plugin.name}"
    )


def _check_hooks(manager: pluggy.PluginManager, loaded: object) -> None:
    """pluggy accepts a misspelt or undecorated hook in silence."""
    hooks = [caller.name for caller in manager.get_hookcallers(loaded) or ()]
    lookalikes = [
        name
        for name in dir(loaded)
        if name.startswith("dockopt_") and inspect.isroutine(getattr(loaded, name))
    ]
    lookalikes = [name for name in lookalikes if not manager.parse_hookimpl_opts(loaded, name)]
    for name in hooks + lookalikes:
        if name not in HOOKS.values():
            raise unknown("hook", name, HOOKS.values())
        if name in lookalikes:
            raise InputError(f"{name} is not marked as a hook; put @hookimpl above it")
    if not hooks:
        raise InputError(f"it has no hook; give it one of {', '.join(HOOKS.values())}")


def _check_offer(kind: Kind, name: str, value: Any) -> None:
    if kind == "move":
        from dockopt.engine.move import Move  # Loads Numba, which only moves need.

        fits, wanted = isinstance(value, Move), "a dockopt.moves.Move"
    elif kind == "domain":
        fits = hasattr(value, "load") and not inspect.isclass(value)
        wanted = "an object with a `load` method"
    else:
        method = "terms" if kind == "cost model" else "solve"
        fits = inspect.isclass(value) and attrs.has(value) and hasattr(value, method)
        wanted = f"an attrs class with a `{method}` method"
    if not fits:
        raise InputError(f"{kind} {shown(name)} must be {wanted}, not {shown(value)}")
    options = value.setup if kind == "move" else value
    for field in typed_fields(options) if inspect.isclass(options) else ():
        if kind == "cost model" and field.alias in ("model", "name", "weight"):
            raise InputError(
                f"cost model {shown(name)} has the option {shown(field.alias)}, which is a key of "
                "every cost; rename the option"
            )
