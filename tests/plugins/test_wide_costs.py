"""The cost models on times, loads, use and order: by hand, in the search and at the optimum."""

import attrs
import pytest

import dockopt
from dockopt import Assignment, Cost, Door, InputError, Plan, Problem, Resource, Use, Visit
from dockopt.registry.options import structure
from dockopt.testing import check_cost
from dockopt_costs import dockopt_cost_models
from tests.oracle import optimum

DOORS = [
    Door("G1", position=(0, 0), attributes={"pier": "North"}),
    Door("G2", position=(1, 0), attributes={"pier": "north"}),
    Door("G3", position=(9, 0), attributes={"pier": "South"}),
    Door("Yard", unlimited=True),
]
VISITS = [
    Visit("A", 1, 7, 2, kind="dry", attributes={"line": "X", "slot": 3, "pax": 10, "fee": 5}),
    Visit("B", 1, 8, 3, kind="cold", attributes={"line": "X", "slot": 2, "pax": 20, "crew": 1}),
    Visit("C", 2, 8, 1, durations={"G2": 5}, kind="dry", attributes={"slot": 4, "pax": 30}),
    Visit("D", 3, 6, 2, unassigned_cost=9, attributes={"line": "Y", "pax": 40}),
]
RESOURCES = [
    Resource("crews", 9, [Use("A", 2), Use("B", 1), Use("C", 3)]),
    Resource("tugs", 9, [Use(v, during="end", offsets=(-1, 2)) for v in "ABCD"], doors=["G1"]),
    Resource("odd", 9, [Use("A"), Use("B", offsets=(0, 1))]),
]
# A is at G1 from 1 to 3, B at G1 from 4 to 7, C at G2 from 2 to 7, and D in the yard from 4 to 6.
PLAN = Plan([*map(Assignment, "ABCD", ["G1", "G1", "G2", "Yard"], [1, 4, 2, 4])])
SLOTS = {"target_attribute": "slot"}
STOCK = {"stock": True, "shipments": [["A", "B", 4], ["D", "C", 3], ["C", "A", 50]]}
NORTH = {"doors": "north", "door_key": "pier"}

PRICED = [
    ("punctuality", {"targets": [["A", 4, 3, 5], ["B", 2, 3, 5]]}, 3 * 3 + 2 * 5),
    ("punctuality", {"targets": [["B", 2, 3, 5], ["B", 5, 1, 9]]}, 2 * 5 + 1),
    ("punctuality", {"targets": [["A", -10, 3, 2], ["B", 100.5, 2, 0]]}, 22 + 193),
    ("punctuality", SLOTS, 2 + 2 + 2),
    ("punctuality", SLOTS | {"early_rate_attribute": "fee", "late_rate": 3}, 10 + 6 + 2),
    ("punctuality", SLOTS | {"edge": "end"}, 0 + 5 + 3),
    ("punctuality", SLOTS | {"free_period": 1.5}, 3 * 0.5),
    ("tardiness", {"due": "slot", "rate": 2}, 2 * (0 + 5 + 3)),
    ("congestion", {"radius": 1}, 1 + 3),
    ("makespan", {}, 7 - 1),
    ("makespan", {"since": 5, "rate": 3}, 6),
    ("makespan", {"since": 50}, 0),
    # The usual durations come to 8, so an even share is 8/3. G1 and G2 each have 5.
    ("balance", {}, 2 * (5 - 8 / 3)),
    ("balance", {"worst_only": True, "cost": 3}, 15 - 8),
    ("balance", {"door_key": "pier"}, 10 - 16 / 3),
    ("balance", {"amount_attribute": ["pax", "crew"], "limit": 28}, 3 + 2),
    ("changeovers", {}, 1),
    ("changeovers", {"attribute": "line", "cost": 7}, 0),
    ("changeovers", {"rules": [{"ahead": "cold", "behind": "dry", "cost": 5}]}, 0),
    ("changeovers", {"rules": [{"ahead": "cold", "cost": 5}], "cost": 2}, 2),
    (
        "changeovers",
        {"rules": [{"ahead": "Dry", "behind": "cold", "cost": 5}, {"behind": "cold", "cost": 8}]},
        5,
    ),
    ("peak", {}, 2),
    ("peak", {"doors": ["G1", "Yard"], "cost": 4}, 8),
    ("peak", {"amount_attribute": "pax"}, 20 + 30 + 40),
    ("peak", {"amount_attribute": "pax", "limit": 35, "charge": "throughout"} | NORTH, 5 + 3 * 15),
    ("peak", {"resource": "crews"}, 2 + 3),
    ("peak", {"resource": "tugs", "charge": "throughout"}, 3 + 3),
    ("peak", STOCK, 4 + 3),
    ("peak", {"shipments": STOCK["shipments"], "doors": "G1"}, 4),
    ("together", {"visit_key": "line"}, 2),
    ("together", {"visit_key": "line", "door_key": "pier", "cost": 6}, 6),
    ("share", NORTH | {"at_least": 0.9, "cost": 10}, 10 * (3.6 - 3)),
    ("share", {"doors": "G2, Yard", "at_most": 0.5, "amount_attribute": "pax"}, 70 - 50),
    ("share", NORTH | {"at_least": 0.5, "at_most": 0.75}, 0),
]
HARD = [
    (
        "share",
        NORTH | {"at_least": 0.7, "amount_attribute": "pax"},
        "at least 70% of the pax must be at pier north; there are 10 too few",
    ),
    (
        "share",
        {"doors": ["G2"], "at_most": 0.25, "amount_attribute": "pax"},
        "at most 25% of the pax must be at door G2; there are 5 too many",
    ),
    ("peak", STOCK | {"limit": 5}, "stock: 2 above the limit of 5 from 6 to 7 (A, D)"),
]
EACH = [row[:2] for row in PRICED] + [(model, own | {"hard": True}) for model, own, _ in HARD]


def day(model, options):
    return Problem(DOORS, VISITS, [Cost(model, options=options)], resources=RESOURCES)


@pytest.mark.parametrize(("model", "options", "expected"), PRICED)
def test_the_price_of_a_plan(model, options, expected):
    assert dockopt.check(day(model, options), PLAN).cost == pytest.approx(expected)


@pytest.mark.parametrize(("model", "options", "message"), HARD)
def test_a_hard_limit_costs_nothing_and_says_what_is_wrong(model, options, message):
    found = dockopt.check(day(model, options | {"hard": True}), PLAN)
    assert (found.cost, [broken.message for broken in found.violations]) == (0, [message])


@pytest.mark.parametrize(("model", "options"), EACH)
def test_the_search_prices_it_as_the_evaluator_does(model, options):
    check_cost(structure(dockopt_cost_models()[model], options), day(model, options), steps=30)


@pytest.mark.parametrize(
    ("model", "options"), [*dict(EACH[::-1]).items(), *EACH[-2:], ("peak", STOCK)]
)
def test_the_search_finds_the_exhaustive_optimum(model, options):
    visits = [attrs.evolve(visit, delay_cost=0.25) for visit in VISITS]
    rent = Cost("placement", costs=[[0, 0.5]] * 4)
    problem = Problem(DOORS[1:3], visits, [Cost(model, options=options), rent])
    best = optimum(problem)
    assert best is not None
    assert dockopt.solve(problem, iterations=5000, workers=1).cost == pytest.approx(best)


def test_congestion_counts_all_of_an_overlap_at_slow_doors():
    slow = {"G1": 9, "G2": 9}
    visits = [
        Visit("A", 0, 9, 1, durations=slow, pinned_start=0),
        Visit("B", 3, 12, 1, durations=slow),
    ]
    plan = Plan([Assignment("A", "G1", 0), Assignment("B", "G2", 3)])
    assert dockopt.check(Problem(DOORS, visits, [Cost("congestion")]), plan).cost == 6


@pytest.mark.parametrize(
    ("model", "options", "message"),
    [
        ("punctuality", {}, "give target_attribute or targets"),
        ("punctuality", {"targets": [["a", 1, 1, 1]]}, r"targets\[0\]: unknown visit 'a'"),
        ("punctuality", {"targets": [["A", 1, -2, 1]]}, r"targets\[0\]: .* at least 0, not -2"),
        ("punctuality", {"targets": [["A", 1, 1]]}, r"targets\[0\] must have 4 values"),
        ("punctuality", {"targets": [], "late_rate": 2}, "remove the other rates"),
        ("balance", {"door_key": "peir"}, "did you mean 'pier'"),
        ("balance", {"amount_attribute": "line"}, "visit 'A': line: it must be a number"),
        ("changeovers", {"attribute": "size"}, "unknown column of the visits 'size'"),
        ("peak", {"resource": "crew"}, "did you mean 'crews'"),
        ("peak", {"resource": "odd"}, "differ in during, offsets or doors"),
        ("peak", {"resource": "crews", "stock": True}, "give only one of"),
        ("peak", {"stock": True}, "stock needs shipments"),
        ("peak", {"hard": True}, "needs a limit"),
        ("peak", {"hard": True, "limit": 1, "cost": 5}, "has no price"),
        ("share", NORTH | {"at_least": 1, "hard": True, "cost": 5}, "has no price"),
        ("peak", {"door_key": "pier"}, "doors is empty"),
        ("share", NORTH, "give at_least or at_most"),
        ("share", NORTH | {"at_least": 80}, "for 80%, write 0.8"),
        ("share", NORTH | {"at_least": 0.8, "at_most": 0.2}, "swap them"),
        ("share", {"doors": ["G9"], "at_least": 1}, "doors: unknown door 'G9'"),
    ],
)
def test_bad_options_name_the_model_and_the_place(model, options, message):
    with pytest.raises(InputError, match=f"cost model '{model}'.*{message}"):
        dockopt.check(day(model, options), PLAN)


@pytest.mark.parametrize(
    "cost",
    [
        *map(Cost, ["makespan", "balance", "changeovers", "peak"]),
        Cost("punctuality", **SLOTS),
        Cost("together", visit_key="line"),
        Cost("share", doors="G1", at_least=1, hard=True),
    ],
)
def test_a_day_without_visits_costs_nothing(cost):
    assert dockopt.solve(Problem(DOORS, [], [cost]), iterations=1, workers=1).cost == 0
