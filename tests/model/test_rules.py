"""A rule's two answers must agree: a start meets an obstacle exactly if it causes a breach."""

import pytest

from dockopt.model.rules import rules_of, violations
from dockopt.plugin import Draft
from tests.generators import random_problem, widened


def is_valid(rules, schedule):
    return all(broken.rule == "unassigned" for broken in violations(rules, schedule))


@pytest.mark.parametrize("seed", range(150))
def test_a_start_is_free_exactly_if_the_checker_accepts_it(seed):
    problem = widened(seed, random_problem(seed, visits=5, doors=2))
    rules, draft = rules_of(problem), Draft(problem)
    for visit, wanted in enumerate(problem.visits):
        starts, offers = range(wanted.earliest_start - 2, wanted.latest_end + 2), []
        for door in range(len(problem.doors)):
            valid = [s for s in starts if is_valid(rules, draft.schedule().moved(visit, door, s))]
            assert [s for s in starts if not draft.obstacles(visit, door, s, s)] == valid
            assert draft.first_start(visit, door) == min(valid, default=None)
            offers += [(door, start) for start in valid]
        if offers:
            draft.place(visit, *offers[seed % len(offers)])
