"""The summary's figures by hand, and a baseline that keeps the rules that the solver keeps."""

import attrs
import pytest

import dockopt
from benchmarks.freight import generated_day
from dockopt import Assignment, Plan
from dockopt_freight.baseline import first_come_first_served
from tests.freight.building import day, solved
from tests.freight.test_optimum import random_day
from tests.freight.test_rules import CASES

SAVING = "Saving on first come, first served"
HURRIED = {"direction": "inbound", "arrival": "06:01", "delay_cost": 5}


def figures(scenario, *rows):
    plan = Plan([Assignment(*row) for row in rows])
    return dockopt.check(dockopt.load_problem(scenario), plan).figures


def test_figures_of_a_plan_made_by_hand():
    scenario = day({"OUT": {"due": "06:40"}})
    assert figures(scenario, ("IN", "A", 360), ("OUT", "C", 390)) == {
        "Forklift distance, loaded": "400",
        "Forklift hours, loaded": "0.7",
        "Mean wait in the yard": "10.0 min",
        "Late trucks": "1, by 10 min",
        "Missed pallets": "0",
        "Peak pallets on the floor": "10 at 06:20",
        SAVING: "-283.9% of 112",  # 400 + 20 + 10 against 100 + 11 + 1.
    }


def test_the_floor_fills_and_empties_evenly_and_keeps_what_is_missed():
    """At 06:50 the first 10 are gone, the 4 that missed OUT remain, and IN2 has brought 30."""
    loads = [("IN", "OUT", 10), ("IN2", "OUT", 4), ("IN2", "OUT2", 30)]
    scenario = day(
        {"IN2": HURRIED, "OUT2": {"direction": "outbound", "arrival": "06:00"}},
        tables={"shipments": [{"from": a, "to": b, "pallets": n} for a, b, n in loads]},
        precedence="soft",
    )
    plan = ("IN", "A", 360), ("OUT", "B", 384), ("IN2", "A", 380), ("OUT2", "B", 420)
    found = figures(scenario, *plan)
    assert found["Missed pallets"] == "4"
    assert found["Peak pallets on the floor"] == "36 at 06:40"  # 44 are in, and 8 loaded.


def test_pallets_of_a_truck_that_is_turned_away_are_stranded():
    found = figures(day({"OUT": {"turn_away_cost": 5}}), ("IN", "A", 360), ("OUT",))
    assert (found["Stranded pallets"], found["Forklift distance, loaded"]) == ("10", "0")


def test_the_saving_comes_from_letting_the_dearer_truck_go_first():
    """In order of arrival IN2 waits 19 minutes at 5; else IN and OUT wait 21 more at 1."""
    assert solved(day({"IN2": HURRIED})).figures[SAVING] == "25.7% of 206"


def test_a_baseline_that_misses_a_window_is_not_compared():
    result = solved(day({"IN2": HURRIED | {"max_wait": 5}}))
    assert result.figures[SAVING] == "it finds no valid plan (1 left out)"


def test_the_baseline_waits_for_pallets_where_that_is_cheaper():
    """Against one that always left them behind, any plan would show a large saving."""
    plan = ("IN", "A", 360), ("OUT", "B", 381)
    assert figures(day(precedence="soft"), *plan)[SAVING] == "0.0% of 111"
    assert figures(day(precedence="soft", trucks={"OUT": {"max_wait": 11}}), *plan)[SAVING] == (
        "0.0% of 111"
    )


def test_the_baseline_keeps_a_pinned_start_free():
    problem = dockopt.load_problem(day({"IN2": HURRIED | {"pinned_start": "06:10"}}, buffer=5))
    plan = first_come_first_served(problem)
    assert [plan[truck].start for truck in ("IN2", "IN", "OUT")] == [370, 395, 416]


def test_the_baseline_breaks_no_rule():
    scenarios = [scenario for scenario, _ in CASES.values()]
    for scenario in [*scenarios, *map(random_day, range(20)), generated_day(60, 15, 150)]:
        problem = dockopt.load_problem(scenario)
        broken = dockopt.check(problem, first_come_first_served(problem)).violations
        assert {violation.rule for violation in broken} <= {"unassigned"}


@pytest.mark.parametrize("name", ["a class's own way", "soft precedence", "due time"])
def test_a_saved_problem_gives_the_same_figures(name, tmp_path):
    result = solved(CASES[name][0])
    dockopt.save_problem(result.problem, tmp_path / "day.json")
    again = dockopt.load_problem(tmp_path / "day.json")
    assert again == result.problem
    assert dockopt.check(again, result.plan).figures == result.figures != {}


def test_a_problem_made_by_hand_has_no_figures():
    result = solved(day())
    assert dockopt.check(attrs.evolve(result.problem, attributes={}), result.plan).figures == {}
