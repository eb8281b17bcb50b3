"""The freight pack: trucks, or origins and destinations, to the doors of a cross-dock."""

from dockopt.plugin import CostModel, Domain, hookimpl
from dockopt_freight.domain import Freight
from dockopt_freight.rules import Handovers
from dockopt_freight.stranded import StrandedPallets

__all__ = ["dockopt_cost_models", "dockopt_domains"]


@hookimpl
def dockopt_domains() -> dict[str, Domain]:
    return {"freight": Freight()}


@hookimpl
def dockopt_cost_models() -> dict[str, type[CostModel]]:
    return {"handovers": Handovers, "stranded_pallets": StrandedPallets}
