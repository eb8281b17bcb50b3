"""Refusing, by name, the costs and rules that a model cannot express."""

from dockopt.model.errors import InputError, shown
from dockopt.model.objective import Charge, Objective
from dockopt.model.problem import Problem
from dockopt.model.rules import Rule, rules_of
from dockopt.model.rules.own import PermittedDoors, Required, Windows
from dockopt.model.rules.turns import Turns
from dockopt.model.terms import Custom, Term, unwrapped


def check_rules(problem: Problem, kinds: tuple[type[Rule], ...], model: str) -> None:
    """`kinds` are those that the model states beside the rules of every problem."""
    for rule in rules_of(problem):
        if not isinstance(rule, (Required, Windows, PermittedDoors, Turns, *kinds)):
            name = type(rule).__name__.lower()
            raise InputError(f"{model} cannot express {name}; use the default solver, which can")


def covered_charges(
    objective: Objective, kinds: tuple[type[Term], ...], model: str
) -> list[Charge]:
    """The charges that count. `model` is the name by which a refusal calls the model."""
    charges = [charge for charge in objective.charges if charge.weight]
    refusals = {
        _refusal(charge, term, model): None
        for charge in charges
        for term in (charge.term, unwrapped(charge.term))
        if not isinstance(term, kinds)
    }
    if refusals:
        raise InputError(*refusals)
    return charges


def _refusal(charge: Charge, term: Term, model: str) -> str:
    able = "the default" if isinstance(unwrapped(term), Custom) else "the exact or the default"
    return (
        f"{model} cannot express the {type(term).__name__} term of cost {shown(charge.name)}; "
        f"remove that cost, or use {able} solver"
    )
