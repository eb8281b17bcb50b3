"""Judging any plan with the plain evaluator."""

from collections.abc import Iterable

import attrs

from dockopt.model import values
from dockopt.model.evaluation import Evaluation, evaluate_plan
from dockopt.model.plan import Plan
from dockopt.model.problem import Problem
from dockopt.registry.costing import build_objective
from dockopt.registry.figures import domain_figures
from dockopt.registry.plugins import Registry


def check(
    problem: Problem,
    plan: Plan,
    *,
    plugins: Iterable[object] = (),
    disabled_plugins: Iterable[str] = (),
) -> Evaluation:
    """Price any plan with the plain evaluator, and list the rules that it breaks."""
    values.instance(problem, "problem", Problem)
    values.instance(plan, "plan", Plan)
    registry = Registry(plugins, disabled_plugins)
    objective = build_objective(problem, registry)
    found = evaluate_plan(objective, plan)
    if any(violation.rule == "listing" for violation in found.violations):
        return found
    return attrs.evolve(found, figures=domain_figures(objective, plan, registry))
