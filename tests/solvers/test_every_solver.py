"""What every registered solver owes its users. `solve` itself checks each plan's validity."""

import signal

import attrs
import pytest

import dockopt
from dockopt import Assignment, Cost, Door, Plan, Problem, Visit, paper
from dockopt.registry.plugins import Registry
from tests.solvers import cases

SOLVERS = [o.name for o in Registry().offers("solver") if o.plugin.distribution == "dockopt"]
SMALL_POPULATION = {"population": 30, "crossovers": 30}
EFFORT = {
    "anneal": {"iterations": 30_000},
    "tabu": {"iterations": 60},
    "memetic": {"iterations": 3, "options": SMALL_POPULATION},
    "genetic": {"iterations": 10, "options": SMALL_POPULATION},
    "exact": {"iterations": 300},
    "mip": {"iterations": 300},
}
PROVERS = "exact", "mip"

pytestmark = pytest.mark.parametrize("solver", SOLVERS)


def solve(problem, solver, **changes):
    return dockopt.solve(problem, solver=solver, **{"workers": 1, **EFFORT[solver], **changes})


def test_it_matches_exhaustive_search(solver):
    case = cases.with_plain_rules if solver == "mip" else cases.with_every_rule
    problems, optima = zip(*map(case, range(30)), strict=True)
    results = [solve(problem, solver) for problem in problems]
    assert 3 < optima.count(None) < 20
    assert [result.cost is None for result in results] == [cost is None for cost in optima]
    hits = sum(result.cost == cost for result, cost in zip(results, optima, strict=True))
    # A chromosome says nothing of the order at a door, so the decoder can miss the best one.
    assert hits >= (27 if solver == "genetic" else 30)
    if solver in PROVERS:
        assert {result.status for result in results} == {"optimal", "infeasible"}


@pytest.mark.parametrize("doors", [[], [Door("A")]])
def test_a_problem_without_visits_costs_its_constant(solver, doors):
    assert solve(Problem(doors, [], [Cost("constant", cost=2.5)]), solver).cost == 2.5


def test_a_visit_without_any_door_has_no_plan(solver):
    assert solve(Problem([], [Visit("V", 0, 5, 5)]), solver).plan is None


def test_one_door_serves_its_visits_in_turn(solver):
    visits = [Visit("A", 0, 10, 5, delay_cost=1), Visit("B", 3, 20, 5, delay_cost=7)]
    assert solve(Problem([Door("D")], visits, buffer=1), solver).cost == 7 * (6 - 3)


def test_it_finds_a_plan_where_a_greedy_start_fails(solver):
    assert dockopt.solve(cases.packing(), iterations=0, workers=1).plan is None
    assert solve(cases.packing(), solver).cost == 0


def test_huge_and_fractional_costs_come_out_right(solver):
    costs = Cost("placement", costs=[[1e15, 2e14], [0.25, 0.5]])
    visits = [Visit("A", 0, 5, 5), Visit("B", 0, 5, 5)]
    assert solve(Problem([Door("X"), Door("Y")], visits, [costs]), solver).cost == 2e14 + 0.25


@pytest.mark.parametrize("workers", [1, 2])
def test_a_seeded_run_repeats(solver, workers):
    problem = paper.generate(*((6, 2) if solver in PROVERS else (30, 6)))
    one, other = (solve(problem, solver, seed=5, workers=workers) for _ in range(2))
    assert (one.plan, one.iterations, one.moves) == (other.plan, other.iterations, other.moves)


def test_it_never_does_worse_than_the_initial_plan(solver):
    problem = paper.generate(10, 3)
    good = dockopt.solve(problem, iterations=50_000, workers=1).plan
    assert solve(problem, solver, initial=good, iterations=0).cost <= good.cost


def test_it_recovers_from_an_initial_plan_that_no_longer_holds(solver):
    problem = paper.generate(5, 2)
    clashing = Plan([Assignment(visit.id, "G1", 0) for visit in problem.visits])
    assert solve(problem, solver, initial=clashing).plan is not None


def endless(solver):
    options = {"patience": 10**9} if solver in ("tabu", "memetic", "genetic") else {}
    problem = cases.quadratic(7) if solver == "mip" else cases.quadratic(12)
    if solver == "anneal":
        problem = paper.generate(100, 20)
    return attrs.evolve(problem, search=dockopt.Search(solver=solver, workers=1, options=options))


def test_the_time_limit_stops_it(solver):
    assert dockopt.solve(endless(solver), time_limit=0.2).stop_reason == "time_limit"


def test_ctrl_c_stops_it_and_keeps_the_best_plan(solver):
    pressed = []

    def press_once(progress):
        if not pressed and (progress.cost is not None or solver == "mip"):
            pressed.append(progress)
            signal.raise_signal(signal.SIGINT)

    result = dockopt.solve(endless(solver), time_limit=60, progress=press_once)
    assert result.stop_reason == "interrupted"
    assert solver == "mip" or result.cost <= pressed[0].cost
