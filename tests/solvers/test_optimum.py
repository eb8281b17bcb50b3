"""The default solver against exhaustive search, on tiny problems that mix all the hard rules."""

import dockopt
from tests.generators import random_problem
from tests.oracle import optimum


def test_it_finds_the_optimum_and_no_plan_exactly_when_there_is_none():
    problems = [
        random_problem(seed, visits=4 + seed % 2, doors=2 + seed % 3 // 2) for seed in range(120)
    ]
    expected = [optimum(problem) for problem in problems]
    found = [dockopt.solve(problem, iterations=60_000, workers=1).cost for problem in problems]
    assert found == expected
    assert 15 < expected.count(None) < 70
