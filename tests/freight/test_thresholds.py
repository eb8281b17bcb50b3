"""Roundings and limits to the minute, and costs that must add up, on plans made by hand."""

import pytest

import dockopt
from dockopt import Assignment, Plan
from tests.freight.building import day


def checked(scenario, out_starts):
    """IN is unloaded at A by 06:20, which is minute 380, and OUT is at B."""
    plan = Plan([Assignment("IN", "A", 360), Assignment("OUT", "B", out_starts)])
    return dockopt.check(dockopt.load_problem(scenario), plan)


@pytest.mark.parametrize(("start", "missed"), [(380, "10"), (381, "0")])
def test_pallets_that_cross_just_in_time_are_not_missed(start, missed):
    assert checked(day(precedence="soft"), start).figures["Missed pallets"] == missed


@pytest.mark.parametrize(("due", "late"), [("06:40", "1, by 1 min"), ("06:41", "0")])
def test_a_truck_that_ends_when_it_is_due_is_not_late(due, late):
    assert checked(day({"OUT": {"due": due}}), 381).figures["Late trucks"] == late


@pytest.mark.parametrize(("start", "valid"), [(383, False), (384, True)])
def test_the_time_to_cross_is_rounded_up(start, valid):
    assert checked(day(transfer_speed=3), start).valid == valid  # 10 / 3 minutes.


def test_the_handling_time_is_rounded_up():
    scenario = day({"IN": {"duration": None}}, handling_rate=45, setup_time=5)
    assert dockopt.load_problem(scenario).visits[0].duration == 5 + 14  # 10 pallets take 13.3.


def test_two_broken_soft_rules_both_count():
    scenario = day(
        {"OUT": {"team": "red", "shift": "early"}},
        {"B": {"team": "blue", "shift": "late"}},
        rules=[
            {"truck": "team", "door": "team", "cost": 3},
            {"truck": "shift", "door": "shift", "cost": 40},
        ],
    )
    assert checked(scenario, 381).breakdown["rules"] == 43


@pytest.mark.parametrize(("away", "served"), [("IN", ("OUT", "B", 370)), ("OUT", ("IN", "A", 360))])
def test_turning_either_truck_away_strands_the_pallets(away, served):
    problem = dockopt.load_problem(day({away: {"turn_away_cost": 20}}))
    found = dockopt.check(problem, Plan([Assignment(away), Assignment(*served)]))
    assert found.breakdown["stranded_pallets"] == 10 * 40  # The longest way is from A to C.
