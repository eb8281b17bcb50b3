"""What this plugin offers to dockopt, by name."""

from dockopt.plugin import hookimpl

from .cost import TaxiFuel


@hookimpl
def dockopt_cost_models() -> dict[str, type]:
    return {"taxi_fuel": TaxiFuel}


@hookimpl
def dockopt_moves() -> dict[str, object]:
    from .move import TRADE  # Loads Numba, which only a search needs.

    return {"taxi_fuel_move": TRADE}
