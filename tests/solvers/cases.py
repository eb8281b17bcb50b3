"""Problems that the solvers' tests share, and their optima from exhaustive search."""

import random
from functools import cache

import attrs

from dockopt import Cost, Door, Problem, Visit
from dockopt.plugin import hookimpl
from tests.generators import random_problem, random_terms, widened
from tests.oracle import best_plan, optimum


@cache
def with_every_rule(seed):
    problem = random_problem(1000 + seed, visits=4, doors=2 + seed % 2, slack=2)
    return problem, optimum(problem)


@cache
def with_plain_rules(seed):
    """Only what the paper's integer program can state."""
    problem = random_problem(seed, visits=4, doors=2 + seed % 2, slack=2, ties=False)
    problem = attrs.evolve(
        problem,
        doors=[Door(door.id) for door in problem.doors],
        visits=[attrs.evolve(v, unassigned_cost=None, continues=None) for v in problem.visits],
    )
    return problem, optimum(problem)


def packing():
    """Two doors that only {3, 3} and {2, 2, 2} fill, which a greedy start misses."""
    visits = [Visit(f"V{i}", 0, 6, length) for i, length in enumerate([3, 3, 2, 2, 2])]
    return Problem([Door("A"), Door("B")], visits)


def quadratic(size, seed=0):
    """Every visit needs a door of its own. No solver proves or exhausts this in seconds."""
    rng, ids = random.Random(seed), [f"V{i}" for i in range(size)]
    flows = [[a, b, rng.randint(1, 9)] for a in ids for b in ids if a < b]
    distances = [[rng.randint(1, 30) for _ in ids] for _ in ids]
    return Problem(
        [Door(f"D{k}") for k in range(size)],
        [Visit(name, 0, 1, 1) for name in ids],
        [Cost("flow", flows=flows, distances=distances)],
    )


def charging(problem, terms, name="extra"):
    """The problem with these terms on top, and the plugins that it then needs."""

    @attrs.frozen
    class Extra:
        def terms(self, problem):
            return terms

    class Plugin:
        @hookimpl
        def dockopt_cost_models(self):
            return {"extra": Extra}

    return attrs.evolve(problem, costs=[*problem.costs, Cost("extra", name=name)]), [Plugin()]


@cache
def with_every_term(seed):
    """A problem with two kinds of term, its plugins, and its best cost and wait."""
    problem = widened(
        seed, random_problem(2000 + seed, visits=4, doors=2, slack=3, ties=seed % 3 == 0)
    )
    terms = random_terms(seed, problem)
    kinds = [kind for kind in terms if kind not in ("constant", "sparse flow")]
    chosen = kinds[seed % len(kinds)], random.Random(seed).choice(kinds)
    problem, plugins = charging(
        problem, [term for kind in dict.fromkeys(chosen) for term in terms[kind]]
    )
    return problem, plugins, best_plan(problem, plugins)
