"""Checks for the tests of a plugin. They take the objects themselves, and install nothing."""

from dockopt.testing.checks import broken_rules, check_cost, check_move, price
from dockopt.testing.samples import sample_problem

__all__ = ["broken_rules", "check_cost", "check_move", "price", "sample_problem"]
