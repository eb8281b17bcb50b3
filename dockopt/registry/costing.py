"""From a problem's list of costs to the terms that the engine and the evaluator price."""

from dockopt.model.cost import Cost
from dockopt.model.errors import PluginError, blame, shown, within
from dockopt.model.objective import Charge, Objective
from dockopt.model.problem import Problem
from dockopt.model.terms import TERMS, Term
from dockopt.registry.hooks import CostModel
from dockopt.registry.options import structure
from dockopt.registry.plugins import Registry


def build_objective(problem: Problem, registry: Registry) -> Objective:
    charges = []
    for index, cost in enumerate(problem.costs):
        charges += _charges(problem, cost, f"costs[{index}]", registry)
    return Objective(problem, charges)


def _charges(problem: Problem, cost: Cost, place: str, registry: Registry) -> list[Charge]:
    if cost.name != cost.model:
        place += f" {shown(cost.name)}"
    with within(place):
        offer = registry.find("cost model", cost.model)
    author = f"{place}, {offer}"
    with blame(author):
        model = structure(offer.value, cost.options)
    return [Charge(cost.name, t, cost.weight, author) for t in terms_of(model, problem, author)]


def terms_of(model: CostModel, problem: Problem, author: str) -> list[Term]:
    """Ask a cost model for its terms. Whatever goes wrong names `author`."""
    with blame(author):
        made = model.terms(problem)
        if made is None:
            raise PluginError("its `terms` method returned nothing; return or yield the terms")
        terms: list[Term] = [made] if isinstance(made, Term) else list(made)
        for term in terms:
            if not isinstance(term, TERMS):
                kinds = ", ".join(kind.__name__ for kind in TERMS)
                raise PluginError(f"{shown(term)} is not a term; use one of {kinds}")
    return terms
