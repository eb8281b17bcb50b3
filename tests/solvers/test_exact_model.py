"""The exact solver's model, alone, against exhaustive search over all doors and all starts."""

import math
import random

import attrs
import numpy as np
import pytest

import dockopt
from dockopt import Cost, Door, InputError, Problem, Resource, Use, Visit
from dockopt.model.terms import unwrapped
from dockopt.plugin import (
    Curve,
    Custom,
    Hard,
    IdleGap,
    Largest,
    Load,
    Pairs,
    Schedule,
    StartCurve,
    Usage,
)
from dockopt.registry.costing import build_objective
from dockopt.registry.plugins import Registry
from dockopt.solvers.exact.cp.formulation import Formulation
from dockopt.solvers.exact.cp.size import model_size
from dockopt.solvers.exact.cp.spacing import Spacing
from tests.generators import random_problem, random_terms, widened
from tests.oracle import best_plan, waiting
from tests.solvers import cases

ITEMISED = [
    *("dense flow", "placement", "door use", "load", "delay", "convex", "start curve"),
    *("timed pair", "idle gap", "successor", "usage"),
]


def exact(problem, plugins=(), **arguments):
    """Without the heuristic's plan, which could hide a fault of the model."""
    options = {"start_share": 0}
    return dockopt.solve(
        problem, solver="exact", workers=1, options=options, plugins=plugins, **arguments
    )


def assert_proves(problem, plugins, best):
    result = exact(problem, plugins)
    assert result.status == ("infeasible" if best is None else "optimal")
    if best is not None:
        wait = waiting(problem, Schedule.from_assignments(problem, result.plan.assignments))
        assert (result.cost, wait) == (pytest.approx(best[0], abs=1e-6), best[1])
        bound = exact(problem, plugins, iterations=1).bound
        assert bound is None or bound <= best[0] + 1e-6


def objective_of(problem, plugins=()):
    return build_objective(problem, Registry(plugins))


def all_optional(problem, **changes):
    """So that it has a plan, in which as many visits as possible meet."""
    free = {"unassigned_cost": 200, "pinned_door": None, "pinned_start": None} | changes
    return attrs.evolve(problem, visits=[attrs.evolve(visit, **free) for visit in problem.visits])


def at_fixed_times(problem):
    visits = [
        attrs.evolve(visit, latest_end=visit.earliest_start + visit.shortest_duration)
        for visit in all_optional(problem).visits
    ]
    return attrs.evolve(problem, visits=visits, now=None, start_step=1)


@pytest.mark.parametrize("seed", range(60))
def test_it_proves_the_best_cost_and_the_least_wait_with_every_rule_and_term(seed):
    problem, plugins, best = cases.with_every_term(seed)
    charges = objective_of(problem, plugins).charges
    if any(isinstance(unwrapped(charge.term), Custom) for charge in charges):
        with pytest.raises(InputError, match="Custom"):
            exact(problem, plugins)
    else:
        assert_proves(problem, plugins, best)


@pytest.mark.parametrize("seed", range(44))
def test_any_term_may_be_rewarded_or_largest_or_hard(seed):
    plain = all_optional(widened(seed, random_problem(seed, visits=3, doors=2)))
    turn, kind = divmod(seed, len(ITEMISED))
    term = random.Random(seed).choice(random_terms(seed, plain)[ITEMISED[kind]])
    wrapped, weight = [
        (Largest(term), 3),
        (Largest(term), -3),
        (Hard(term, "never"), 1),
        (Hard(Largest(term), "never"), 1) if ITEMISED[kind] == "delay" else (term, -1),
    ][turn % 4]
    problem, plugins = cases.charging(plain, [wrapped])
    problem = attrs.evolve(problem, costs=[*plain.costs, Cost("extra", weight=weight)])
    assert_proves(problem, plugins, best_plan(problem, plugins))


@pytest.mark.parametrize("seed", range(22))
def test_overlap_sets_keep_every_rule_at_fixed_times(seed):
    plain = at_fixed_times(widened(seed, random_problem(seed, visits=5, doors=3)))
    terms = random_terms(seed, plain)[ITEMISED[seed % len(ITEMISED)]]
    problem, plugins = cases.charging(plain, terms)
    assert Spacing(problem).form == "sets"
    assert_proves(problem, plugins, best_plan(problem, plugins))


@pytest.mark.parametrize("slack", [0, 2])
@pytest.mark.parametrize("between", [True, False])
def test_a_changeover_holds_only_between_neighbours(between, slack):
    visits = [Visit("A", 0, 2, 2, kind="wet"), Visit("C", 3, 5 + slack, 2, kind="dry")]
    visits += [Visit("B", 2, 3, 1, unassigned_cost=0)] * between
    problem = Problem([Door("X")], visits, changeovers=[("wet", "dry", 9)])
    assert exact(problem).status == ("optimal" if between else "infeasible")


@pytest.mark.parametrize(
    ("changeovers", "form"),
    [
        ([("a", None, 4), (None, None, 2, ["Y"])], "intervals"),
        ([("a", "b", 2), ("b", "c", 1)], "pairs"),
        ([("a", "b", 6), ("b", "a", 5), ("c", "a", 1)], "sequence"),
    ],
)
def test_gaps_take_the_cheapest_form_that_is_right(changeovers, form):
    visits = [Visit(f"V{k}", 0, 7, 2, kind=kind, delay_cost=k) for k, kind in enumerate("abca")]
    problem = Problem([Door("X"), Door("Y")], visits, changeovers=changeovers)
    assert Spacing(problem).form == form
    assert_proves(problem, [], best_plan(problem))


def wishing_to_start_at(time):
    visits = [Visit("A", 0, 30, 5), Visit("B", 0, 30, 5)]
    wish = Curve([(0, 7), (time, 0), (time + 3, 0), (30, 7)])
    return cases.charging(Problem([Door("X")], visits), [StartCurve([wish, None])])


def test_a_wait_lasts_as_long_as_it_pays():
    result = exact(*wishing_to_start_at(12))
    assert (result.status, result.plan["A"].start, result.plan["B"].start) == ("optimal", 12, 0)


def test_it_cannot_forbid_a_wait_that_would_pay():
    with pytest.raises(InputError, match="allow waiting, or use the default solver"):
        exact(*wishing_to_start_at(12), waiting=False)
    assert exact(cases.packing(), waiting=False).status == "optimal"


def test_amounts_without_a_common_unit_keep_their_capacity():
    visits = [Visit(name, 0, 9, 3, delay_cost=1) for name in "ABC"]
    uses = [Use("A", math.pi), Use("B", math.e), Use("C", math.sqrt(2))]
    power = Resource("power", math.pi + math.e, uses)
    result = exact(Problem([Door("X", unlimited=True)], visits, resources=[power]))
    assert (result.status, result.cost) == ("optimal", 3)


@pytest.mark.parametrize("wrap", [lambda term: term, Largest])
def test_a_curve_of_rounded_amounts_gives_a_close_bound_and_no_proof(wrap):
    plain = Problem([Door("X"), Door("Y")], [Visit(name, 0, 9, 1) for name in "ABC"])
    amounts = np.array([math.pi, math.e, math.sqrt(2)])[:, None]
    load = Load(np.arange(2)[None, :], amounts, Curve([(0, 0), (3, 1), (9, 30)]))
    problem, plugins = cases.charging(plain, [wrap(load)])
    result, (cost, _) = exact(problem, plugins), best_plan(problem, plugins)
    assert (result.status, result.cost) == ("feasible", pytest.approx(cost))
    assert cost - 1e-5 < result.bound <= cost


def a_day(visits, doors, slack):
    made = [Visit(f"V{k}", 3 * k, 3 * k + 40 + slack, 40) for k in range(visits)]
    return Problem([Door(f"D{k}") for k in range(doors)], made)


def test_a_whole_day_at_fixed_times_is_within_the_size_limit():
    assert model_size(objective_of(a_day(1000, 120, slack=0))) < 1_000_000
    assert model_size(objective_of(a_day(1000, 120, slack=1))) > 1_000_000


@pytest.mark.parametrize(
    "term",
    [
        Usage(Pairs([0], [0], [1]), Curve([(0, 0), (1, 1)])),
        Hard(IdleGap(Curve([(0, 1), (1, 0)])), "never"),
    ],
)
def test_a_term_that_would_make_a_huge_model_is_refused(term):
    with pytest.raises(InputError, match="more than its limit of"):
        exact(*cases.charging(a_day(600, 2, slack=10**9), [term]))


@pytest.mark.parametrize("kind", ITEMISED)
@pytest.mark.parametrize("slack", [0, 8])
def test_the_size_is_not_far_below_what_is_built(kind, slack):
    plain = a_day(12, 4, slack)
    objective = objective_of(*cases.charging(plain, random_terms(0, plain)[kind]))
    built = Formulation(objective).model.proto
    assert len(built.variables) + len(built.constraints) <= model_size(objective)
