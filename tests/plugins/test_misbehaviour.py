"""A cost, move or solver at fault is named, and can neither crash a run nor corrupt its plan."""

import itertools
from types import SimpleNamespace

import attrs
import numpy as np
import pytest

import dockopt
from dockopt import Cost, InputError, PluginError
from dockopt.moves import Move, compiled
from dockopt.plugin import Custom, Flow, Outcome, Pairs, Placement, Schedule, hookimpl
from dockopt.testing import check_cost, check_move, price, sample_problem

PROBLEM = sample_problem()
SHAPE = len(PROBLEM.visits), len(PROBLEM.doors)


def offering(hook, value):
    return [SimpleNamespace(__name__="mine", **{hook: hookimpl(lambda: {"odd": value})})]


def model_of(make):
    return attrs.make_class("Odd", {}, class_body={"terms": lambda _, problem: make()})


def solve_with_cost(model, **settings):
    problem = attrs.evolve(PROBLEM, costs=[Cost("odd")])
    plugins = offering("dockopt_cost_models", model)
    return dockopt.solve(problem, plugins=plugins, iterations=300, workers=1, **settings)


def solve_with_move(move, **settings):
    settings |= {"plugins": offering("dockopt_moves", move), "moves": {"odd": 1e4}}
    return dockopt.solve(PROBLEM, iterations=2000, workers=1, **settings)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: [Placement(np.ones((2, 2)))], "has size 2 x 2"),
        (lambda: [Placement(np.full(SHAPE, np.nan))], r"\[0\]\[0\] must be a number"),
        (lambda: [Flow(Pairs([0], [99], [1]), np.ones((4, 4)))], "a visit's index"),
        (lambda: [Custom(lambda schedule: np.nan)], "must be a number"),
        (lambda: [Custom(lambda schedule: 1 / int(not schedule.assigned.any()))], "ZeroDivision"),
        (lambda: [3], "3 is not a term"),
        (lambda: None, "returned nothing"),
        (lambda: {}["gone"], "KeyError"),
    ],
)
def test_a_bad_term_names_its_plugin(make, message):
    with pytest.raises(InputError, match=f"cost model 'odd' of plugin 'mine'.*{message}"):
        solve_with_cost(model_of(make))
    with pytest.raises(InputError, match=f"cost model Odd.*{message}"):
        check_cost(model_of(make)())


def test_a_cost_that_depends_on_more_than_the_plan_is_caught():
    calls = itertools.count()
    model = model_of(lambda: [Custom(lambda schedule: next(calls))])
    with pytest.raises(PluginError, match="of plugin 'mine' gives one plan two different prices"):
        solve_with_cost(model, debug=True)
    with pytest.raises(PluginError, match="Odd gives one plan two different prices"):
        check_cost(model())
    with pytest.raises(PluginError, match="different terms on each call"):
        check_cost(model_of(lambda: [Placement(np.full(SHAPE, next(calls)))])())


def test_a_sound_custom_cost_passes_every_check():
    model = model_of(lambda: [Custom(lambda plan: plan.start[plan.assigned].max(initial=0))])
    assert price(model(), PROBLEM, {"V3": ("D1", 70), "V4": ("D1", 20)}) == 70
    check_cost(model(), steps=50)
    plan = solve_with_cost(model, debug=True).plan
    assert plan.breakdown["odd"] == max(row.start or 0 for row in plan.assignments)


@pytest.mark.parametrize(
    ("edits", "message"),
    [
        ([(-1, 0)], "sent visit -1"),
        ([(2**40, 0)], "visits run from 0 to 11"),
        ([(3, 99)], "sent 'V3' to door 99"),
        ([(0, 1)], "sent 'V0' to 'D1', where it may not go"),
        ([(1, 0)], "sent 'V1' to 'D0'"),
        ([(3, 1)] * 99, "sent 'V3' twice"),
    ],
)
def test_nonsense_is_counted_and_refused_and_named_on_request(edits, message):
    def propose(board, proposal):
        for edit in edits:
            proposal.send(*edit)

    result = solve_with_move(Move(propose))
    assert dockopt.check(PROBLEM, result.plan).valid
    assert result.moves["odd"].invalid == result.moves["odd"].proposed > 0
    with pytest.raises(PluginError, match=f"move 'odd' of plugin 'mine' .*{message}"):
        solve_with_move(Move(propose), debug=True)
    with pytest.raises(PluginError, match=message):
        check_move(Move(propose))


@pytest.mark.parametrize("edit", [(0, 4), (0, 0, 10**6), (3, 1, -(2**63)), (3, 1, 2**63 - 1)])
def test_unseating_a_pinned_visit_or_asking_for_a_wild_time_harms_nothing(edit):
    result = solve_with_move(Move(lambda board, proposal: proposal.send(*edit)), debug=True)
    assert dockopt.check(PROBLEM, result.plan).valid


@compiled
def reads_too_far(board, proposal):
    proposal.send(0, board.door[10**9])


@pytest.mark.parametrize(
    ("propose", "message"),
    [
        (reads_too_far, "index.* out of"),
        (reads_too_far.py_func, "IndexError"),
        (lambda board, proposal: board.door.fill(0), "read-only"),
        (lambda board, proposal: [(0, 0)], "it returned a value"),
        (compiled(lambda board, proposal: proposal.sned(0, 0)), "sned"),
    ],
)
def test_a_move_that_raises_is_named(propose, message):
    with pytest.raises(PluginError, match=f"(?s)move 'odd' of plugin 'mine'.*{message}"):
        solve_with_move(Move(propose))
    with pytest.raises(PluginError, match=message):
        check_move(Move(propose))


def test_a_move_that_does_not_apply_or_does_nothing_cannot_pass_its_check():
    absent = Move(reads_too_far, applies=lambda problem: False)
    assert "odd" not in solve_with_move(absent).moves
    with pytest.raises(PluginError, match="does not apply"):
        check_move(absent)
    with pytest.raises(PluginError, match="proposed nothing in 5 steps"):
        check_move(Move(lambda board, proposal: None), steps=5)


def test_the_check_puts_each_visit_in_focus():
    def propose(board, proposal):
        focused.add(proposal.focus())
        proposal.send(3, 1)

    focused = set()
    check_move(Move(propose), steps=12)
    assert focused == set(range(12))


@pytest.mark.parametrize(
    ("outcome", "message"),
    [
        (Outcome(Schedule([0] * 12, [0] * 12)), "breaks a rule"),
        (Outcome(Schedule([0], [0])), "has size 1"),
        (None, "its result must be"),
    ],
)
def test_no_solver_is_believed(outcome, message):
    solver = attrs.make_class("Odd", {}, class_body={"solve": lambda *_: outcome})
    with pytest.raises(InputError, match=f"solver 'odd' of plugin 'mine'.*{message}"):
        dockopt.solve(PROBLEM, solver="odd", plugins=offering("dockopt_solvers", solver))
