"""Tabu search, MA and GA do what the paper says, with any registered cost and move."""

import attrs
import numpy as np
import pytest

import dockopt
from dockopt import Assignment, Cost, Door, InputError, Plan, Problem, Visit, paper
from dockopt.engine.blueprint import Blueprint
from dockopt.engine.engine import Engine
from dockopt.moves import Move
from dockopt.plugin import hookimpl
from dockopt.registry.costing import build_objective
from dockopt.registry.plugins import Registry
from dockopt.solvers import pool
from dockopt.solvers.paper import Genetic, Memetic, Tabu, operators
from dockopt.solvers.paper.decoder import DROPPED, Offspring, develop
from dockopt.solvers.paper.walk import new_walk
from tests.generators import random_problem, random_terms
from tests.solvers.cases import charging

BRIEF = {
    "tabu": {"neighbours": 10},
    "memetic": {"population": 4, "crossovers": 3, "local_iterations": 3, "neighbours": 5},
    "genetic": {"population": 4, "crossovers": 3},
}
NO_PAPER_MOVES = {"paper_insert": 0, "paper_interval_exchange": 0}


def solve(problem, solver, **arguments):
    return dockopt.solve(problem, solver=solver, workers=1, **arguments)


def offering(propose):
    class Plugin:
        @hookimpl
        def dockopt_moves(self):
            return {"mine": Move(propose)}

    return [Plugin()]


def test_the_defaults_are_the_papers_settings():
    assert attrs.astuple(Tabu()) == (100, 10, True, 10**4)
    assert attrs.astuple(Genetic()) == ("two_point", 300, 500, 0.2, 500)
    assert attrs.astuple(Memetic())[:6] == ("two_point", 300, 500, 0.2, 50, 0.2)


def test_tabu_draws_100_feasible_neighbours_from_both_moves_alike():
    result = solve(paper.generate(40, 8), "tabu", iterations=100)
    insert, exchange = (result.moves[name] for name in NO_PAPER_MOVES)
    assert insert.feasible + exchange.feasible == 100 * 100
    assert 4_700 < insert.feasible < 5_300
    assert insert.accepted + exchange.accepted == result.iterations == 100
    assert result.stop_reason == "iterations"


def doors_visited(tenure, iterations):
    """One visit whose doors cost 0, 1, 2..., and a move that offers each door in turn."""
    seen = []

    def each_door(board, proposal):
        seen.append(int(board.door[0]))
        proposal.send(0, (board.door[0] + 1 + len(seen) % 5) % 6)

    problem = Problem(
        [Door(f"D{k}") for k in range(6)],
        [Visit("V", 0, 1, 1)],
        [Cost("placement", costs=[list(range(6))])],
    )
    solve(
        problem,
        "tabu",
        iterations=iterations,
        options={"tenure": tenure, "neighbours": 5},
        moves=NO_PAPER_MOVES | {"mine": 1},
        plugins=offering(each_door),
        initial=Plan([Assignment("V", "D0", 0)]),
    )
    return seen[::5]


def test_tabu_takes_the_cheapest_assignment_that_is_not_among_the_latest():
    assert doors_visited(tenure=0, iterations=6) == [0, 1, 0, 1, 0, 1]
    assert doors_visited(tenure=3, iterations=9) == [0, 1, 2, 3, 0, 1, 2, 3, 0]


@pytest.mark.parametrize(("aspiration", "cost"), [(True, 5), (False, 49)])
def test_aspiration_allows_a_better_plan_with_a_forbidden_assignment(aspiration, cost):
    """Serving B first keeps both doors, and costs 5 for 50. Sending B away costs 49."""
    problem = Problem(
        [Door("near"), Door("far")],
        [Visit("A", 0, 10, 5, delay_cost=1, doors=["near"]), Visit("B", 0, 10, 5, delay_cost=10)],
        [Cost("placement", costs=[[0, 0], [0, 49]])],
    )
    initial = Plan([Assignment("A", "near", 0), Assignment("B", "near", 5)])
    options = {"aspiration": aspiration}
    assert solve(problem, "tabu", iterations=1, initial=initial, options=options).cost == cost


@pytest.mark.parametrize("solver", BRIEF)
def test_patience_counts_from_the_last_improvement(solver):
    problem = Problem([Door("A"), Door("B")], [Visit("V", 0, 1, 1)])
    result = solve(problem, solver, options=BRIEF[solver] | {"patience": 7})
    assert (result.stop_reason, result.iterations) == ("no_improvement", 7)


@pytest.mark.parametrize("solver", BRIEF)
def test_every_term_and_rule_agrees_with_the_evaluator_at_every_step(solver):
    plain = random_problem(3, visits=7, doors=4)
    terms = [term for kind in random_terms(3, plain).values() for term in kind]
    problem, plugins = charging(attrs.evolve(plain, visits=all_optional(plain)), terms)
    arguments = {"options": BRIEF[solver], "moves": {"eject": 1}, "plugins": plugins}
    result = solve(problem, solver, iterations=2, debug=True, **arguments)
    assert result.cost == dockopt.check(problem, result.plan, plugins=plugins).cost
    assert "eject" in result.moves


def all_optional(problem):
    free = {"unassigned_cost": 99, "pinned_door": None, "pinned_start": None}
    return [attrs.evolve(visit, **free) for visit in problem.visits]


@pytest.mark.parametrize("solver", BRIEF)
def test_slicing_changes_nothing(solver, monkeypatch):
    def run():
        result = solve(paper.generate(20, 5), solver, iterations=8, options=BRIEF[solver])
        return result.plan, result.moves

    whole = run()
    monkeypatch.setattr(pool.Slices, "over", lambda _, total: ((i, i + 1) for i in range(total)))
    assert run() == whole


def test_only_the_memetic_algorithm_searches_a_fifth_of_its_offspring():
    problem, options = paper.generate(20, 10, des=0.3), {"local_iterations": 2, "neighbours": 5}
    memetic = solve(problem, "memetic", iterations=1, options=options)
    assert 160 < sum(counts.feasible for counts in memetic.moves.values()) / (2 * 5) < 240
    assert not any(c.proposed for c in solve(problem, "genetic", iterations=1).moves.values())


@pytest.mark.parametrize(
    ("solver", "option", "message"),
    [
        ("tabu", "neighbours=0", "neighbours must be at least 1"),
        ("tabu", "tenur=3", "did you mean 'tenure'"),
        ("genetic", "mutation=2", "mutation must be at most 1"),
        ("memetic", "crossover=uniform", "one_point, two_point"),
    ],
)
def test_a_bad_option_is_named(solver, option, message, cli, tmp_path):
    dockopt.save_problem(paper.generate(3, 2), tmp_path / "p.json")
    ran = cli("solve", tmp_path / "p.json", "--solver", solver, "--option", option)
    assert ran.status == 2
    assert message in ran.err


def test_a_generation_too_large_for_memory_is_refused():
    with pytest.raises(InputError, match="lower the options population and crossovers"):
        solve(paper.generate(60, 10), "genetic", options={"crossovers": 10**6})


def decode(visits, *chromosomes):
    objective = build_objective(Problem([Door("A"), Door("B"), Door("C")], visits), Registry())
    engine, count = Engine(Blueprint(objective)), len(chromosomes)
    share = Offspring(
        genes=np.array(chromosomes),
        improve=np.zeros(count, bool),
        cost=np.full(count, DROPPED),
        order=np.arange(len(visits)),
    )
    assert engine.run(develop, share, new_walk(Tabu(), 0, len(visits), 0), 1000)
    return share.genes.tolist(), share.cost.tolist()


def test_the_decoder_waits_if_it_can_and_else_tries_the_next_gates_in_a_circle():
    visits = [Visit("1", 0, 5, 5), Visit("2", 2, 10, 5, delay_cost=4), Visit("3", 1, 6, 5)]
    genes, costs = decode(visits, [2, 2, 2], [0, 1, 0])
    assert (genes, costs) == ([[2, 2, 0], [0, 1, 2]], [4 * 3, 0])


def test_the_decoder_drops_a_chromosome_that_leaves_no_gate():
    visits = [Visit("1", 0, 5, 5), Visit("2", 0, 5, 5, doors=["A"])]
    assert decode(visits, [0, 0], [1, 1])[1] == [DROPPED, 0]


@pytest.mark.parametrize("points", [1, 2])
def test_crossover_trades_what_lies_between_its_cuts(points):
    parents = np.array([[0] * 6, [1] * 6], np.int32)
    offspring = operators.cross(parents, 200, points, np.random.default_rng(0))
    assert (offspring[:200] + offspring[200:] == 1).all()
    cuts = {tuple(np.flatnonzero(np.diff(row))) for row in offspring}
    assert {len(places) for places in cuts} == {points}
    assert len(cuts) == {1: 5, 2: 10}[points]


def test_mutation_swaps_two_genes_of_some_offspring():
    genes = np.tile(np.arange(8, dtype=np.int32), (1000, 1))
    operators.mutate(genes, 0.2, np.random.default_rng(0))
    changed = (genes != np.arange(8)).sum(axis=1)
    assert (np.sort(genes) == np.arange(8)).all()
    assert set(changed) == {0, 2}
    assert 160 < (changed == 2).sum() < 240


def test_the_cheapest_of_parents_and_offspring_survive():
    parents = operators.Population(np.array([[0], [1]]), np.array([5.0, 9.0]))
    offspring = operators.Population(np.array([[2], [3]]), np.array([DROPPED, 7.0]))
    assert operators.fittest(2, parents, offspring).genes.tolist() == [[0], [3]]
    assert operators.fittest(9, parents, offspring).genes.tolist() == [[0], [3], [1]]
