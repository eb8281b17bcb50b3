"""The cost models that ship with dockopt. They use its public names only, as any plugin does."""

from dockopt.plugin import CostModel, hookimpl
from dockopt_costs.basic import ConstantCost, FlowCost, PlacementCost


@hookimpl
def dockopt_cost_models() -> dict[str, type[CostModel]]:
    return {
        "constant": ConstantCost,
        "flow": FlowCost,
        "placement": PlacementCost,
    }
