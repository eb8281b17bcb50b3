"""A domain's own lines on a plan."""

from functools import partial

from dockopt.model.errors import blame
from dockopt.model.evaluation import evaluate_plan
from dockopt.model.objective import Objective
from dockopt.model.plan import Plan
from dockopt.registry.plugins import Registry


def domain_figures(objective: Objective, plan: Plan, registry: Registry) -> dict[str, str]:
    """What the problem's domain has to say of a plan; nothing if it is not installed here."""
    problem = objective.problem
    for offer in registry.offers("domain") if problem.domain else ():
        if offer.name == problem.domain and hasattr(offer.value, "figures"):
            with blame(str(offer)):
                figures = offer.value.figures(problem, plan, partial(evaluate_plan, objective))
                return {str(label): str(text) for label, text in figures.items()}
    return {}
