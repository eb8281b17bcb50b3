"""The cost models that ship with dockopt. They use its public names only, as any plugin does."""

from dockopt.plugin import CostModel, hookimpl
from dockopt_costs.balance import Balance
from dockopt_costs.basic import ConstantCost, FlowCost, PlacementCost
from dockopt_costs.cargo import Cargo
from dockopt_costs.changeovers import Changeovers
from dockopt_costs.congestion import Congestion
from dockopt_costs.connections import Connections, MissedPallets
from dockopt_costs.doors_used import DoorsUsed
from dockopt_costs.makespan import Makespan
from dockopt_costs.max_wait import MaxWait
from dockopt_costs.peak import Peak
from dockopt_costs.preferences import Preferences
from dockopt_costs.punctuality import Punctuality
from dockopt_costs.robustness import Robustness
from dockopt_costs.share import Share
from dockopt_costs.tardiness import Tardiness
from dockopt_costs.together import Together
from dockopt_costs.transport import Baggage, Pallets, Passengers

__all__ = ["dockopt_cost_models"]


@hookimpl
def dockopt_cost_models() -> dict[str, type[CostModel]]:
    return {
        "baggage": Baggage,
        "balance": Balance,
        "cargo": Cargo,
        "changeovers": Changeovers,
        "congestion": Congestion,
        "connections": Connections,
        "constant": ConstantCost,
        "doors_used": DoorsUsed,
        "flow": FlowCost,
        "makespan": Makespan,
        "max_wait": MaxWait,
        "missed_pallets": MissedPallets,
        "pallets": Pallets,
        "passengers": Passengers,
        "peak": Peak,
        "placement": PlacementCost,
        "preferences": Preferences,
        "punctuality": Punctuality,
        "robustness": Robustness,
        "share": Share,
        "tardiness": Tardiness,
        "together": Together,
    }
