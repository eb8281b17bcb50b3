"""The hard rules, each as one object. The engine shares none of this code.

Checking, explaining, replaying and diagnosing all ask these objects, and list none of them.
"""

from collections.abc import Iterator, Sequence

from dockopt.model.problem import Problem
from dockopt.model.rules.blockings import Blockings
from dockopt.model.rules.closures import Closures
from dockopt.model.rules.own import PermittedDoors, Required, Windows
from dockopt.model.rules.precedences import Precedences
from dockopt.model.rules.resources import Resources
from dockopt.model.rules.rule import Rule, Violation
from dockopt.model.rules.turns import Turns
from dockopt.model.schedule import Schedule

__all__ = ["Rule", "Violation", "rules_of", "violations"]

_RULES = Required, Windows, PermittedDoors, Closures, Turns, Blockings, Precedences, Resources


def rules_of(problem: Problem) -> list[Rule]:
    """Those that the problem uses."""
    return [kind(problem) for kind in _RULES if kind.applies(problem)]


def violations(rules: Sequence[Rule], schedule: Schedule) -> Iterator[Violation]:
    """Every way in which the schedule breaks these rules."""
    for rule in rules:
        for breach in rule.breaches(schedule, schedule.ends(rule.problem)):
            names = tuple(map(rule.name, breach.visits))
            yield Violation(breach.kind, names, breach.words())
