"""A rule's two answers must agree: a start meets an obstacle exactly if it causes a breach."""

import numpy as np
import pytest

from dockopt import Door, Problem, Visit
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


@pytest.mark.parametrize("seed", range(100))
def test_a_rule_that_is_out_of_reach_leaves_the_first_start_free(seed):
    problem = widened(seed, random_problem(seed, visits=5, doors=2))
    draft = Draft(problem)
    for visit, wanted in enumerate(problem.visits):
        reached = sum(np.broadcast_to(rule.reach(draft), (5, 2)) for rule in draft.rules)
        for door in np.flatnonzero(reached[visit] == 0).tolist():
            assert draft.first_start(visit, door) == problem.start_range(wanted)[0]
        if (start := draft.first_start(visit, seed % 2)) is not None:
            draft.place(visit, seed % 2, start)


def test_no_rule_reaches_a_visit_that_is_alone_and_free():
    draft = Draft(Problem([Door("A")], [Visit("V", 0, 9, 5)]))
    assert not any(rule.reach(draft).any() for rule in draft.rules)
