"""After any sequence of moves, the engine's plan keeps the rules and costs what the evaluator says.

test_bounds.py runs this file again with Numba's bounds checks on.
"""

import attrs
import numpy as np
import pytest

from dockopt.engine.blueprint import Blueprint
from dockopt.engine.construction import urgency_order
from dockopt.engine.debugging import verify
from dockopt.engine.engine import Engine
from dockopt.engine.move import ChosenMove
from dockopt.engine.requests import TOO_DEAR
from dockopt.engine.state import STRICT
from dockopt.model.objective import Charge, Objective
from dockopt.model.rules import rules_of, violations
from dockopt.plugin import Schedule
from dockopt.solvers.anneal.kernel import Heat, anneal
from dockopt_moves.catalogue import MOVES
from tests.generators import random_problem, random_terms, widened

KINDS = list(random_terms(0, random_problem(0)))


def shipped_moves(problem, names=MOVES):
    return [
        ChosenMove(name, name, move.propose, 1).prepared(move.setup and move.setup(), problem)
        for name, move in MOVES.items()
        if name in names
    ]


def engine_for(seed, kinds, ties, wide=False, waiting=True):
    problem = attrs.evolve(random_problem(seed, visits=14, doors=4, slack=8, ties=ties), costs=())
    problem = widened(seed, problem) if wide else problem
    terms = random_terms(seed, problem)
    objective = Objective(problem, [Charge(k, term, 1.5) for k in kinds for term in terms[k]])
    engine = Engine(Blueprint(objective, waiting), shipped_moves(problem), seed)
    engine.place(urgency_order(engine.state.tables))
    return engine


def assert_true_to_the_evaluator(engine, schedule, cost):
    problem = engine.objective.problem
    broken = [v for v in engine.objective.violations(schedule) if v.rule != "hard"]
    assert {violation.rule for violation in broken} <= {"unassigned"}
    unpriced = sum(
        problem.visits[problem.visit_index(v.visits[0])].unassigned_cost or 0 for v in broken
    )
    assert cost == pytest.approx(engine.objective.cost(schedule) - unpriced, abs=1e-6)


def assert_nothing_could_start_sooner(problem, schedule):
    for visit in np.flatnonzero(schedule.assigned):
        start = schedule.start.copy()
        start[visit] -= 1
        broken = violations(rules_of(problem), Schedule(schedule.door, start))
        assert any(violation.rule != "unassigned" for violation in broken), problem.visits[visit]


@pytest.mark.parametrize("wide", [False, True])
@pytest.mark.parametrize("ties", [False, True])
@pytest.mark.parametrize("kinds", [*([kind] for kind in KINDS), KINDS], ids=[*KINDS, "all"])
def test_every_term_through_feasible_and_infeasible_plans(kinds, ties, wide):
    checked = 0
    for seed in range(6):
        engine, heat = (
            engine_for(seed + 6 * KINDS.index(kinds[-1]), kinds, ties, wide),
            Heat(temperature=30),
        )
        for step in range(12):
            relaxed = step % 4 == 1 or engine.state.totals.overrun > 0
            engine.state.overrun_price = (5 if step % 4 == 1 else 1e6) if relaxed else STRICT
            engine.run(anneal, heat, 150)
            if engine.state.totals.overrun == 0:
                assert_true_to_the_evaluator(engine, engine.schedule(), engine.cost)
                verify(engine)
                checked += 1
            best = engine.best()
            assert_true_to_the_evaluator(engine, best.schedule, best.cost)
            if step % 4 == 3:
                assert engine.load(best.schedule)
    assert checked > 15


@pytest.mark.parametrize("ties", [False, True])
@pytest.mark.parametrize("seed", range(25))
def test_any_edits_leave_a_valid_plan_with_no_needless_wait(seed, ties):
    """Edits at random, some of them nonsense, reach corners that aimed moves never do."""
    engine, rng = (
        engine_for(seed, ["dense flow", "idle gap"], ties, waiting=False),
        np.random.default_rng(seed),
    )
    taken = 0
    for _ in range(300):
        size, before = rng.integers(1, 4), engine.cost
        edits = rng.integers(-1, 15, size), rng.integers(-2, 6, size), rng.integers(-2, 25, size)
        quoted = engine.offer(*edits, keep=False)
        assert engine.cost == before
        assert engine.offer(*edits, keep=True) == quoted
        if quoted is not None:
            taken += 1
            assert_true_to_the_evaluator(engine, engine.schedule(), engine.cost)
            if taken % 4 == 0:
                assert_nothing_could_start_sooner(engine.objective.problem, engine.schedule())
    assert taken > 10


@pytest.mark.parametrize("kind", [*KINDS[: KINDS.index("custom")], "load"])
def test_screening_never_drops_an_edit_that_would_be_accepted(kind):
    for seed in (0, 2, 4):
        screened, thorough = (engine_for(seed, ["placement", kind], ties=False) for _ in range(2))
        assert screened.state.screen.is_sure
        thorough.state.screen.is_on = False
        for engine in (screened, thorough):
            engine.run(anneal, Heat(temperature=3), 5000)
        assert screened.schedule().door.tolist() == thorough.schedule().door.tolist()
        assert screened.cost == thorough.cost


def test_nor_does_it_at_the_doors_that_no_rule_ties():
    dropped = 0
    for seed in range(0, 40, 2):
        screened, thorough = (engine_for(seed, ["placement", "delay"], ties=True) for _ in range(2))
        thorough.state.screen.is_sure_if_untied = False
        for engine in (screened, thorough):
            engine.run(anneal, Heat(temperature=3), 2000)
        assert screened.schedule().door.tolist() == thorough.schedule().door.tolist()
        dropped += (screened.state.mix.counts - thorough.state.mix.counts)[:, TOO_DEAR].sum()
    assert dropped > 0
