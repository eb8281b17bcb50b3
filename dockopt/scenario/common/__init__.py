"""The tables that mean the same in every domain. Their rows select visits and doors."""

from dockopt.model.problem import Problem
from dockopt.scenario.common.buffers import with_buffers
from dockopt.scenario.common.pairs import with_pairs
from dockopt.scenario.common.resources import with_resources
from dockopt.scenario.common.selector import Selector
from dockopt.scenario.common.targets import with_targets

COMMON_TABLES = ("resources", "shifts", "uses", "buffers", "pairs", "targets")


def with_common_tables(problem: Problem, selector: Selector) -> Problem:
    """Resources come last, since they need to know which doors are left to each visit."""
    for step in (with_buffers, with_targets, with_pairs, with_resources):
        problem = step(problem, selector)
    return problem
