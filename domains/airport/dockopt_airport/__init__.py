"""The airport pack: flights, gates and transfers in, a gate plan out. See docs/airport.md."""

from dockopt.plugin import CostModel, Domain, hookimpl
from dockopt_airport import lanes, tugs
from dockopt_airport.domain import Airport

__all__ = ["dockopt_cost_models", "dockopt_domains"]


@hookimpl
def dockopt_domains() -> dict[str, Domain]:
    return {"airport": Airport()}


@hookimpl
def dockopt_cost_models() -> dict[str, type[CostModel]]:
    return {lanes.MODEL: lanes.TaxiLanes, tugs.MODEL: tugs.TowTugs}
