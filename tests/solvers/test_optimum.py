"""The default solver against exhaustive search, on tiny problems that mix all the hard rules."""

import pytest

import dockopt
from dockopt.plugin import Schedule
from tests.generators import random_problem
from tests.oracle import optimum, waiting
from tests.solvers.cases import with_every_term


def test_it_finds_the_optimum_and_no_plan_exactly_when_there_is_none():
    problems = [
        random_problem(seed, visits=4 + seed % 2, doors=2 + seed % 3 // 2) for seed in range(120)
    ]
    expected = [optimum(problem) for problem in problems]
    found = [dockopt.solve(problem, iterations=60_000, workers=1).cost for problem in problems]
    assert found == expected
    assert 15 < expected.count(None) < 70


@pytest.mark.parametrize("seed", range(120))
def test_with_every_term_it_finds_the_cheapest_plan_that_waits_least(seed):
    problem, plugins, best = with_every_term(seed)
    plan = dockopt.solve(problem, iterations=30_000, workers=1, plugins=plugins).plan
    found = plan and (
        plan.cost,
        waiting(problem, Schedule.from_assignments(problem, plan.assignments)),
    )
    assert found == (best and pytest.approx(best))
