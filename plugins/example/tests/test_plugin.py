"""The last test needs the plugin to be installed."""

from pathlib import Path

import dockopt
from dockopt.testing import check_cost, check_move, price, sample_problem
from dockopt_taxi_fuel.cost import TaxiFuel
from dockopt_taxi_fuel.move import TRADE

DEMO = dockopt.load_problem(Path(__file__).parents[1] / "demo.json")


def test_the_price_of_one_plan():
    plan = {"light": ("near", 0), "heavy": ("far", 10)}
    assert price(TaxiFuel(price=2), DEMO, plan) == 2 * (12 * 4 + 40 * 10)


def test_the_search_prices_it_as_the_evaluator_does():
    check_cost(TaxiFuel(), sample_problem(door_attributes={"taxi_minutes": [3, 5, 8, 13]}))


def test_the_move_makes_sense():
    assert check_move(TRADE).feasible > 0


def test_the_thirstiest_flight_gets_the_near_gate():
    moves = {"taxi_fuel_move": 1}
    result = dockopt.solve(DEMO, moves=moves, iterations=2000, workers=1)
    assert result.plan["heavy"].door == "near"
    assert result.cost == 0.5 * (12 * 10 + 40 * 4 + 12 * 4)
