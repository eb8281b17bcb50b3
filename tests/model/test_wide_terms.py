"""The terms on curves, loads, use and order, and those that wrap another, worked out by hand."""

from types import SimpleNamespace

import numpy as np
import pytest

from dockopt import Door, InputError, Problem, Visit
from dockopt.plugin import (
    Constant,
    Curve,
    DoorUse,
    Flow,
    Hard,
    Largest,
    Load,
    Pairs,
    StartCurve,
    Successor,
    Usage,
)
from dockopt.testing import broken_rules, check_cost, price, sample_problem

PROBLEM = Problem(
    [Door("A"), Door("B"), Door("C")],
    [
        Visit("X", 0, 99, 10),
        Visit("Y", 0, 99, 10),
        Visit("Z", 0, 99, 10, durations={"B": 20}),
        Visit("Out", 0, 99, 10, unassigned_cost=1),
    ],
)
PLAN = {"X": ("A", 0), "Y": ("A", 14), "Z": ("B", 5)}  # They end at 10, 24 and 25.
SAME = Curve([(0, 0), (100, 100)])
BY_DOOR = [[0, 1, 2]]
STAYS = Pairs([0, 1, 2, 3], [0, 1, 2, 3], [1, 2, 4, 8])
KINDS = [0, 1, 0, 1]


def model(*terms):
    return SimpleNamespace(terms=lambda problem: terms)


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        (StartCurve(SAME), 0 + 14 + 5),
        (StartCurve(SAME, edge="end"), 10 + 24 + 25),
        (StartCurve([SAME, None, SAME, SAME], edge="end", origins=[[4, 20, 0]]), 6 + 5),
        (StartCurve(SAME, scales=[[1], [2], [3], [4]]), 28 + 15),
        (Load(BY_DOOR, 1, Curve([(0, 7), (1, 0), (3, 10)])), 5 + 0 + 7),
        (Load([[0, -1, 0]], [[1], [2], [4], [8]], SAME), 3),
        (Load([[0], [1], [1], [1]], PROBLEM.door_durations, [None, SAME]), 10 + 20),
        (Usage(STAYS, SAME), 10 + 20 + 80),
        (Usage(STAYS, Curve([(4, 0), (6, 20)])), 5 * 10 + 10 * 20),
        (Usage(STAYS, SAME, scales=[3, 0, 0], allowance=[(20, 5)]), 30 + 6 * 6 + 4 * 1),
        (Usage(STAYS, SAME, measure="end_to_end", offsets=(-2, 1)), 3 * 7),
        (Usage(Pairs([0, 2], [1, 0], [3, 9]), SAME, measure="end_to_start"), 3 * 4),
        (Successor(KINDS, [[0, 3], [50, 0]]), 3),
        (Successor(KINDS, [[0, 3], [50, 0]], SAME, scales=[2, 1, 1]), 3 * 4 * 2),
        (Successor(KINDS, np.ones((3, 3)), SAME, day=(0, 30)), 3 * 30 - 40),
        (Largest(StartCurve(SAME, edge="end")), 25),
        (Largest(StartCurve(SAME, edge="end", scales=-1)), 0),
        (Largest(Usage(STAYS, SAME)), 2 + 4),
        (Largest(Flow(Pairs([0, 1, 0], [2, 2, 3], [2, 3, 9]), 5 - 5 * np.eye(3))), 15),
        (Hard(StartCurve(SAME), "late"), 0),
    ],
)
def test_the_price_of_a_plan(term, expected):
    assert price(model(term), PROBLEM, PLAN) == expected


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        (StartCurve(SAME), ["Y; A; 14", "Z; B; 5"]),
        (Largest(StartCurve(SAME)), ["Y; A; 14"]),
        (Load(BY_DOOR, 1, Curve([(1, 0), (9, 8)]), labels=["a", "b", "c"]), ["X, Y; a; 1"]),
        (Usage(STAYS, Curve([(5, 0), (9, 4)])), ["Y, Z; from 14 to 24; 1"]),
        (Successor(KINDS, [[0, 1], [0, 0]]), ["X, Y; A; 1"]),
        (Successor(KINDS, [[0, 0], [1, 0]]), []),
        (DoorUse([0, -2, 1]), ["Z; B; -2"]),
    ],
)
def test_a_hard_term_words_each_item_that_is_not_0(term, expected):
    hard = Hard(term, "{visits}; {where}; {amount}")
    assert broken_rules(model(hard), PROBLEM, PLAN) == expected


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: StartCurve([SAME]), r"there are 1 curves; give one, or one per visit \(4\)"),
        (lambda: StartCurve([SAME, 1, None, None]), r"curves\[1\] must be a Curve"),
        (lambda: StartCurve(SAME, edge="ends"), "did you mean 'end'"),
        (lambda: StartCurve(SAME, origins=[1, 2, 3, 4]), r"write values\[:, None\]"),
        (lambda: StartCurve(SAME, scales=np.ones((3, 4))), "scales .* 3 x 4"),
        (lambda: Load([[0, 1.5, 2]], 1, SAME), r"buckets\[0\]\[1\] must be a whole number"),
        (lambda: Load(BY_DOOR, 1, [SAME]), r"one per bucket \(3\)"),
        (lambda: Load(BY_DOOR, 1, SAME, labels=["a"]), "too few labels"),
        (lambda: Usage(STAYS, Curve([(0, 1)])), "must cost 0 while nothing is in use"),
        (lambda: Usage(Pairs([0], [0], [-1]), SAME), r"amount\[0\] must be at least 0"),
        (lambda: Usage(STAYS, SAME, measure="overlap"), "unknown measure 'overlap'"),
        (lambda: Usage(STAYS, SAME, scales=[1]), "scales .* one value per door"),
        (lambda: Successor(KINDS, [[0]]), r"kinds\[1\] must be a row of costs, from 0 to 0"),
        (lambda: Successor(KINDS, np.ones((2, 2)), day=(0, 9)), r"kinds\[1\] must be a row"),
        (lambda: Largest(Constant(1)), "Largest takes a term other than"),
        (lambda: Hard(Hard(DoorUse([1] * 3), "a"), "b"), "Hard takes a term other than"),
        (lambda: Hard(DoorUse([1] * 3), ""), "message is empty"),
    ],
)
def test_a_bad_term_names_its_author_and_the_mend(make, message):
    with pytest.raises(InputError, match=f"cost model SimpleNamespace: .*{message}"):
        price(SimpleNamespace(terms=lambda problem: make()), PROBLEM, PLAN)


@pytest.mark.parametrize("seed", range(3))
def test_check_cost_walks_a_wide_sample_and_notices_a_hard_term_that_wavers(seed):
    problem, limits = sample_problem(seed, wide=True), iter([0, 0, 0, 99])

    def terms(problem):
        curve = Curve([(limit := next(limits), 0), (limit + 12, 12)])
        return Hard(Load([[0, 1, 2, 3]], 1, curve), "{where} is full")

    check_cost(SimpleNamespace(terms=terms), problem, steps=40)
    with pytest.raises(InputError, match="different terms on each call"):
        check_cost(SimpleNamespace(terms=terms), problem, steps=40)
