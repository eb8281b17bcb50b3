"""Refusing, by name, the costs that a model cannot express."""

from dockopt.model.errors import InputError, shown
from dockopt.model.objective import Charge, Objective
from dockopt.model.terms import Term


def covered_charges(
    objective: Objective, kinds: tuple[type[Term], ...], model: str
) -> list[Charge]:
    """The charges that count. `model` is the name by which a refusal calls the model."""
    charges = [charge for charge in objective.charges if charge.weight]
    refusals = {
        f"{model} cannot express the {type(charge.term).__name__} term of cost "
        f"{shown(charge.name)}; remove that cost, or use the default solver": None
        for charge in charges
        if not isinstance(charge.term, kinds)
    }
    if refusals:
        raise InputError(*refusals)
    return charges
