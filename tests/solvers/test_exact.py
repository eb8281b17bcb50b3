"""A proof is worth nothing unless it holds for the true rules and costs."""

import math
import sys
from fractions import Fraction

import attrs
import pytest

import dockopt
from dockopt import Blocking, Cost, Door, InputError, Precedence, Problem, Resource, Visit, paper
from dockopt.model import rules
from dockopt.plugin import Custom, Hard
from dockopt.solvers.exact.scaling import scale
from tests.generators import random_problem, random_terms
from tests.oracle import optimum
from tests.solvers import cases

TWO_DOORS = [Door("X"), Door("Y")]


def exact(problem, **arguments):
    """Without the heuristic's plan, which could hide a fault of the model."""
    options = {"start_share": 0}
    return dockopt.solve(problem, solver="exact", workers=1, options=options, **arguments)


def test_the_model_alone_matches_exhaustive_search():
    problems, optima = zip(*map(cases.with_every_rule, range(60)), strict=True)
    assert [(r.status, r.cost) for r in map(exact, problems)] == [
        ("infeasible" if cost is None else "optimal", cost) for cost in optima
    ]


@pytest.mark.parametrize("seed", range(8))
def test_it_proves_the_optimum_of_every_term_that_it_covers(seed):
    plain = random_problem(seed, visits=3, doors=3)
    terms = random_terms(seed, plain)
    kinds = "dense flow", "placement", "delay", "door use", "constant"
    problem, plugins = cases.charging(plain, [term for kind in kinds for term in terms[kind]])
    result, expected = exact(problem, plugins=plugins), optimum(problem, plugins)
    assert result.status == ("infeasible" if expected is None else "optimal")
    assert result.cost == (expected and pytest.approx(expected, rel=1e-12))


def test_only_the_visit_that_continues_skips_the_buffer():
    def status(continues):
        visits = [Visit("in", 0, 5, 5), Visit("out", 6, 9, 3, continues=continues)]
        return exact(Problem([Door("X")], visits, buffer=4)).status

    assert (status("in"), status(None)) == ("optimal", "infeasible")


def test_a_blockings_buffer_does_not_apply_within_a_door():
    visits = [Visit("A", 0, 5, 5, doors=["X"]), Visit("B", 5, 10, 5, doors=["X"])]
    visits.append(Visit("C", 0, 30, 5, doors=["Y"], delay_cost=1))
    assert exact(Problem(TWO_DOORS, visits, blockings=[Blocking("X", "Y", buffer=3)])).cost == 13


def test_a_unit_of_cost_counts_beside_1e15():
    visits = [Visit(name, 0, 5, 5, unassigned_cost=1e15 - i) for i, name in enumerate("ABC")]
    result = exact(Problem(TWO_DOORS, visits, [Cost("placement", costs=[[1, 0], [0, 2], [9, 9]])]))
    assert (result.status, result.cost) == ("optimal", 1e15 - 2)


@pytest.mark.parametrize("solver", ["exact", "mip"])
def test_costs_that_had_to_be_rounded_give_a_close_bound_and_no_proof(solver):
    visits = [Visit("A", 0, 5, 5), Visit("B", 0, 5, 5)]
    distances = [[math.e, math.pi], [math.sqrt(2), math.sqrt(3)]]
    flow = Cost("flow", flows=[["A", "B", 10]], distances=distances)
    result = dockopt.solve(Problem(TWO_DOORS, visits, [flow]), solver=solver, workers=1)
    assert (result.status, result.cost) == ("feasible", 10 * math.sqrt(2))
    assert result.cost - 1e-5 < result.bound <= result.cost


def test_scaling_finds_the_unit_behind_floats():
    whole, unit, error = scale([0.1, 3 * 0.1, 1 / 3, -2], 10, 2**30)
    assert (whole.tolist(), unit, error.any()) == ([3, 9, 10, -60], Fraction(1, 30), False)
    assert scale([1e15 + 0.5, 1], 1e15, 2**60).unit == Fraction(1, 2)


def test_a_search_that_is_cut_short_gives_a_bound_and_no_proof():
    result = dockopt.solve(cases.quadratic(7), solver="exact", iterations=5, workers=1)
    assert (result.status, result.stop_reason) == ("feasible", "iterations")
    assert 0 <= result.bound < result.cost


def test_no_time_is_no_proof_that_no_plan_exists():
    assert exact(cases.packing(), time_limit=0).status == "unknown"


@pytest.mark.parametrize("solver", ["exact", "mip"])
def test_no_visit_waits_for_nothing(solver):
    visits = [Visit(f"V{i}", 10 * i, 100, 5) for i in range(4)]
    plan = dockopt.solve(Problem([Door("X")], visits), solver=solver, workers=1).plan
    ends = {row.end for row in plan.assignments}
    assert all(plan[v.id].start in {v.earliest_start, *ends} for v in visits)


@pytest.mark.parametrize("solver", ["exact", "mip"])
@pytest.mark.parametrize("term", [Custom(len), Hard(Custom(len), "never")])
def test_a_custom_term_is_refused_by_name(solver, term):
    problem, plugins = cases.charging(paper.generate(3, 2), [term], "comfort")
    with pytest.raises(InputError, match=r"Custom term of cost 'comfort'.* use the default solver"):
        dockopt.solve(problem, solver=solver, plugins=plugins)


@pytest.mark.parametrize(
    "kind", ["idle gap", "timed pair", "start curve", "load", "usage", "successor", "largest"]
)
def test_the_integer_program_refuses_a_term_that_it_lacks(kind):
    plain = paper.generate(3, 2)
    term = random_terms(0, plain)[kind][0]
    problem, plugins = cases.charging(plain, [term], "comfort")
    with pytest.raises(InputError, match=f"{type(term).__name__} term of cost 'comfort'.* exact"):
        dockopt.solve(problem, solver="mip", plugins=plugins)


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        ({"precedences": [Precedence("A", "B")]}, "precedence of 'A' before 'B'"),
        ({"resources": [Resource("crews", 1)]}, "resource 'crews'"),
        ({"changeovers": [(None, None, 3)]}, "changeovers"),
        ({"start_step": 5}, "a start_step"),
        ({"visits": [Visit("A", 0, 9, 1, durations={"X": 2})]}, "durations by door of visit 'A'"),
    ],
)
def test_the_integer_program_refuses_a_rule_that_it_lacks(rule, words, tmp_path):
    problem = attrs.evolve(Problem(TWO_DOORS, [Visit(name, 0, 9, 1) for name in "AB"]), **rule)
    with pytest.raises(InputError, match=f"{words}; use the exact solver"):
        dockopt.solve(problem, solver="mip")
    with pytest.raises(InputError, match=f"{words}; use the exact solver"):
        paper.export_program(problem, tmp_path / "program.lp")


@pytest.mark.parametrize("solver", ["exact", "mip"])
def test_a_model_too_large_is_refused(solver):
    with pytest.raises(InputError, match=r"more than \w+ limit of"):
        dockopt.solve(paper.generate(100, 100), solver=solver)


@pytest.mark.parametrize("solver", ["exact", "mip"])
def test_times_far_from_zero_are_exact(solver):
    late = 10**12
    visits = [Visit(name, late, late + 11, 5, delay_cost=c) for c, name in enumerate("AB", 1)]
    result = dockopt.solve(Problem([Door("X")], visits, buffer=1), solver=solver, workers=1)
    assert (result.status, result.cost) == ("optimal", 6)


@pytest.mark.parametrize("solver", ["exact", "mip"])
def test_without_or_tools_it_says_how_to_install_them(solver, monkeypatch):
    for name in list(sys.modules):
        if name.startswith(("ortools.", "dockopt.solvers.exact.")):
            monkeypatch.delitem(sys.modules, name)
    monkeypatch.setitem(sys.modules, "ortools", None)
    with pytest.raises(InputError, match=r'pip install "dockopt\[exact\]"'):
        dockopt.solve(paper.generate(3, 2), solver=solver)


@pytest.mark.parametrize("solver", ["exact", "mip"])
def test_a_new_kind_of_rule_is_refused_until_the_model_states_it(solver, monkeypatch):
    class Curfews(rules.Rule):
        breaches = obstacles = staticmethod(lambda *_: ())

    monkeypatch.setattr(rules, "_RULES", (*rules._RULES, Curfews))
    with pytest.raises(InputError, match="cannot express curfews; use the default solver"):
        dockopt.solve(paper.generate(3, 2), solver=solver, iterations=10)
