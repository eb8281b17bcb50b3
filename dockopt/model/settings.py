"""How to search. A problem may carry these, and the arguments of `solve` override them."""

from collections.abc import Mapping
from typing import Any

from attrs import asdict, field, frozen

from dockopt.model import values
from dockopt.model.limits import MAX_WORKERS


@frozen(kw_only=True)
class Search:
    """None leaves a setting to the solver.

    `options` belong to the solver. `moves` gives weights by name, on top of the solver's own; a
    weight of 0 switches a move off. If `waiting` is False, no visit starts later than it must.
    """

    solver: str | None = None
    time_limit: float | None = None
    iterations: int | None = None
    seed: int | None = None
    workers: int | None = None
    waiting: bool | None = None
    options: Mapping[str, Any] = field(factory=dict, hash=False)
    moves: Mapping[str, float] = field(factory=dict, hash=False)

    def __attrs_post_init__(self) -> None:
        values.settle_optional(self, "solver", values.label)
        values.settle_optional(self, "time_limit", values.number, 0)
        values.settle_optional(self, "iterations", values.whole, 0, 2**62)
        values.settle_optional(self, "seed", values.whole, 0, 2**64 - 1)
        values.settle_optional(self, "workers", values.whole, 1, MAX_WORKERS)
        values.settle_optional(self, "waiting", values.flag)
        values.settle(self, "options", values.free_values)
        values.settle(self, "moves", values.free_values)
        for name, weight in self.moves.items():
            values.number(weight, f"moves.{name}", 0)

    def as_arguments(self) -> dict[str, Any]:
        """The settings that are given, as keyword arguments for `solve`."""
        return asdict(self, recurse=False, filter=lambda _, value: value is not None)
