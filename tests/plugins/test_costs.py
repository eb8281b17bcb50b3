"""Each shipped cost model against a hand calculation, and its answer to bad options."""

from datetime import datetime
from itertools import combinations

import attrs
import numpy as np
import pytest

import dockopt
from dockopt import Assignment, Clock, Cost, Door, InputError, Plan, Problem, Visit
from dockopt.registry.options import structure
from dockopt.testing import check_cost
from dockopt_costs import dockopt_cost_models
from tests.oracle import optimum

DISTANCES = [[0, 10, 25], [12, 0, 15], [25, 15, 0]]
DOORS = [
    Door("G1", position=(0, 0), attributes={"pier": 1.0, "rent": 7}),
    Door("G2", position=(10, 0), attributes={"pier": 1.0}),
    Door("G3", position=(25, 0), attributes={"pier": 2.0}),
]
VISITS = [
    Visit("A", 0, 99, 20, attributes={"due": 15, "line": "X", "preferred_doors": "G2, G3"}),
    Visit("B", 0, 99, 20, attributes={"due": 45, "line": "X", "fee": 3, "piers": 2}),
    Visit("C", 5, 99, 30, attributes={"line": "Y", "preferred_doors": ["G2"]}),
    Visit("D", 0, 99, 10, unassigned_cost=0, attributes={"due": 0}),
]
# A is at G1 from 0 to 20, B at G1 from 30 to 50, C at G2 from 10 to 40, and D has no door.
PLAN = Plan(
    [
        Assignment("A", "G1", 0),
        Assignment("B", "G1", 30),
        Assignment("C", "G2", 10),
        Assignment("D"),
    ]
)
FLOWS = [["A", "C", 2], ["C", "B", 3], ["A", "D", 50]]
LOADS = [["A", "C", 2, "A"], ["C", "B", 3, "B"], ["A", "D", 50, "A"]]
TRANSFERS = {"transfers": FLOWS, "distances": DISTANCES}
SHIPMENTS = {"shipments": FLOWS, "distances": DISTANCES}
CARGO = {"shipments": LOADS, "distances": DISTANCES}
WALK = TRANSFERS | {"walking_speed": 2, "tight_cost": 10, "missed_cost": 100}
ONWARD = {"shipments": [["A", "B", 2], ["B", "B", 9]], "distances": np.full((3, 3), 2.1)}

PRICED = [
    ("passengers", TRANSFERS, 2 * 10 + 3 * 12),
    ("passengers", {"arriving": {"A": 4, "C": 1, "D": 9}, "exit_distances": [5, 6, 7]}, 26),
    ("passengers", {"departing": {"C": 2}, "entrance_distances": [5, 6, 7]}, 12),
    ("passengers", {"transfers": []}, 0),
    ("baggage", TRANSFERS, 56),
    ("pallets", SHIPMENTS, 56),
    ("cargo", CARGO, 56),
    ("cargo", CARGO | {"classes": {"A": {"handling_cost": 4}, "B": {"handling_cost": 1}}}, 67),
    ("cargo", CARGO | {"classes": {"A": {}, "B": {"distances": np.full((3, 3), 2)}}}, 20 + 6),
    # Both transfers have 40 units of time; the walks take 5 and 6.
    ("connections", WALK | {"minimum_time": 30, "margin": 10}, 2 * 5 + 3 * 6),
    ("connections", WALK | {"minimum_time": 34.5}, 2 * 10 + 3 * 100),
    ("connections", WALK | {"minimum_time": 35, "margin": 0}, 3 * 100),
    ("connections", WALK | {"minimum_time": 0}, 0),
    ("missed_pallets", SHIPMENTS | {"cost": 7}, 5 * 7),
    ("missed_pallets", ONWARD | {"transfer_speed": 0.21}, 0),
    ("missed_pallets", ONWARD | {"transfer_speed": 0.2}, 200),
    ("congestion", {}, 10 + 10),
    ("congestion", {"distances": DISTANCES, "radius": 10, "cost": 2}, 40),
    ("congestion", {"distances": DISTANCES, "radius": 9}, 0),
    ("robustness", {}, 10 * (30 - 10)),
    ("robustness", {"safe_gap": 10}, 0),
    ("robustness", {"curve": [[0, 90], [5, 20], [15, 0]]}, 10),
    ("robustness", {"risk_attribute": "due", "rate": 1}, 15 * 20),
    ("tardiness", {}, 5 + 5),
    ("tardiness", {"rate": 2, "rate_attribute": "fee", "free_period": 1}, 2 * 4 + 3 * 4),
    ("tardiness", {"due": "earliest_start", "free_period": 30}, 0 + 20 + 5),
    ("preferences", {}, 100),
    ("preferences", {"attribute": "piers", "door_key": "pier", "cost": 8}, 8),
    ("preferences", {"rules": [{"visit": "C", "cost": 1}, {"door": "G1", "cost": -4}]}, -7),
    (
        "preferences",
        {
            "rules": [{"visit": "X", "door": "1", "cost": 3}, {"visit": "Z", "cost": 99}],
            "visit_key": "line",
            "door_key": "pier",
        },
        6,
    ),
    ("doors_used", {}, 2),
    ("doors_used", {"cost": 2, "cost_attribute": "rent"}, 9),
]


def price(model, options, visits=VISITS, plan=PLAN, **settings):
    problem = Problem(DOORS, visits, [Cost(model, options=options)], **settings)
    return dockopt.check(problem, plan).breakdown.get(model, 0)


@pytest.mark.parametrize(("model", "options", "expected"), PRICED)
def test_the_price_of_a_plan(model, options, expected):
    assert price(model, options) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("model", "options", "message"),
    [
        ("passengers", {}, "there are no passengers"),
        ("passengers", {"transfers": FLOWS}, "'distances' is missing"),
        ("passengers", {"arriving": {"A": 1}}, "'exit_distances' is missing"),
        ("passengers", {"arriving": {"a": 1}, "exit_distances": [1] * 3}, "arriving: unknown vis"),
        ("passengers", {"arriving": {"A": -1}, "exit_distances": [1] * 3}, "arriving.A must be at"),
        ("passengers", {"departing": {"A": 1}, "entrance_distances": [1]}, "one value per door"),
        ("baggage", TRANSFERS | {"transfers": [["A", "B", -1]]}, r"transfers\[0\] must be at"),
        ("pallets", SHIPMENTS | {"distances": [[0]]}, "size 1 x 1; it needs"),
        ("cargo", SHIPMENTS, r"shipments\[0\]: write it as .*class"),
        ("cargo", CARGO | {"classes": {"A": {}}}, r"shipments\[1\]: unknown class 'B'"),
        ("cargo", CARGO | {"classes": {"A": {"handling": 1}}}, "did you mean 'handling_cost'"),
        ("connections", TRANSFERS | {"walking_speed": 0}, "walking_speed must be more than 0"),
        ("missed_pallets", SHIPMENTS | {"transfer_speed": 0}, "transfer_speed must be more than"),
        ("congestion", {"radius": -1}, "radius must be at least 0"),
        ("robustness", {"risk_attribute": "line"}, "visit 'A': line: it must be a number"),
        ("tardiness", {"due": "dues"}, "unknown column of the visits 'dues'; did you mean 'due'"),
        ("tardiness", {"due": "line"}, "visit 'A': line: 'X' is not a whole number"),
        ("preferences", {"attribute": "line"}, "visit 'A': line: unknown door 'X'"),
        ("preferences", {"rules": [{"visit": "Q", "cost": 1}]}, r"rules\[0\]: unknown visit 'Q'"),
        ("doors_used", {"cost_attribute": "toll"}, "unknown column of the doors"),
    ],
)
def test_bad_options_name_the_model_and_the_place(model, options, message):
    with pytest.raises(InputError, match=f"cost model '{model}'.*{message}"):
        price(model, options)


def test_a_due_time_may_be_a_date():
    visits = [Visit("A", 0, 99, 20, attributes={"due": "2026-03-14T06:12"})]
    clock = Clock(datetime(2026, 3, 14, 6))
    assert price("tardiness", {}, visits, Plan([PLAN["A"]]), clock=clock) == 8


def test_congestion_lists_exactly_the_pairs_whose_windows_overlap():
    random = np.random.default_rng(1)
    windows = zip(random.integers(0, 60, 40), random.integers(3, 15, 40), strict=True)
    visits = [Visit(f"V{n}", first, first + span, 3) for n, (first, span) in enumerate(windows)]
    [term] = dockopt_cost_models()["congestion"]().terms(Problem(DOORS, visits))
    assert sorted(map(sorted, zip(term.pairs.source, term.pairs.target, strict=True))) == [
        [i, j]
        for (i, one), (j, other) in combinations(enumerate(visits), 2)
        if one.earliest_start < other.latest_end and other.earliest_start < one.latest_end
    ]


def test_every_option_is_explained():
    fields = [field for model in dockopt_cost_models().values() for field in attrs.fields(model)]
    assert all(field.metadata["help"] for field in fields)


def test_all_together_solve_to_the_exhaustive_optimum():
    """Fixed times keep the exhaustive search short."""
    visits = [
        attrs.evolve(visit, earliest_start=start, latest_end=start + visit.duration)
        for visit, start in zip(VISITS, (0, 30, 10, 15), strict=True)
    ]
    costs = [Cost(model, options=options) for model, options, _ in PRICED]
    problem = Problem(DOORS, visits, costs)
    result = dockopt.solve(problem, iterations=5000, workers=1)
    assert result.plan.cost == pytest.approx(optimum(problem))


@pytest.mark.parametrize(("model", "options"), {row[0]: row[1] for row in PRICED}.items())
def test_the_search_prices_each_model_as_the_evaluator_does(model, options):
    check_cost(structure(dockopt_cost_models()[model], options), Problem(DOORS, VISITS), steps=60)


@pytest.mark.parametrize(
    "model", ["congestion", "doors_used", "preferences", "robustness", "tardiness"]
)
def test_a_day_without_visits_costs_nothing(model):
    assert price(model, {}, [], Plan([])) == 0
