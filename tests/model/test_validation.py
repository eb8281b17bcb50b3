"""Objects check themselves when built, and name the culprit and the mend."""

import pickle
import re
from datetime import datetime

import attrs
import numpy as np
import pytest

from dockopt import (
    Assignment,
    Blocking,
    Clock,
    Cost,
    Door,
    InputError,
    Plan,
    Precedence,
    Problem,
    Search,
    Visit,
)

DOORS = [Door("G1"), Door("G2"), Door("Apron", unlimited=True)]
VISITS = [Visit(name, 0, 60, 20) for name in ("F1", "F2", "F3")]


def problem(**fields):
    return Problem(DOORS, VISITS, **fields)


def cycle(*names):
    return [Precedence(a, b) for a, b in zip(names, [*names[1:], names[0]], strict=True)]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Visit("F1", 0, 30, 40), "visit 'F1': its window from 0 to 30 is shorter"),
        (lambda: Visit("F1", 0, 30, 0), "duration must be at least 1"),
        (lambda: Visit("F1", 0.5, 30, 10), "earliest_start must be a whole number"),
        (lambda: Visit("F1", True, 30, 10), "earliest_start must be a number, not True"),
        (lambda: Visit("F1", 0, 2**63, 10), "latest_end is 9223372036854775808, beyond"),
        (lambda: Visit("F1", 0, 30, 10, delay_cost=-1), "delay_cost must be at least 0"),
        (lambda: Visit("F1", 0, 30, 10, delay_cost=np.nan), "delay_cost must be a number"),
        (lambda: Visit("F1", 0, 30, 10, doors="G1"), "doors must be a list"),
        (lambda: Visit("F1", 0, 30, 10, pinned_start=21), "pin it from 0 to 20"),
        (lambda: Visit("F1", 0, 30, 10, doors=["G1"], pinned_door="G2"), "not among its doors"),
        (lambda: Visit("F1", 0, 30, 10, attributes={"a": {1}}), "attributes.a must be text"),
        (lambda: Visit(7, 0, 30, 10), "id must be text, not 7; put it in quotes"),
        (lambda: Door(" "), "id is empty"),
        (lambda: Door("G\ud800"), "half of a Unicode character"),
        (lambda: Door("G1", closures=[(5, 5)]), "door 'G1': closures[0] runs from 5 to 5"),
        (lambda: Door("G1", closures=[(1, 2, 3)]), "closures[0] must be [from, to]"),
        (lambda: Blocking("G1", "G1"), "a door cannot block itself"),
        (lambda: Cost("flow", weight="2"), "cost 'flow': weight must be a number"),
        (lambda: Search(workers=0), "workers must be at least 1"),
        (lambda: Search(time_limit=-1), "time_limit must be at least 0"),
        (lambda: Assignment("F1", "G1"), "it has a door but no start"),
        (lambda: Plan([], status="optimum"), "did you mean 'optimal'?"),
        (lambda: Clock("2026-03-14", timezone="Europe/Brussel"), "'Europe/Brussels'?"),
        (lambda: Problem([Door("G1")] * 2, []), "door id 'G1' is used 2 times"),
        (lambda: Problem(DOORS, [Visit("F", 0, 9, 1, doors=["g2"])]), "did you mean 'G2'?"),
        (lambda: Problem(["G1"], []), "doors[0] must be a Door"),
        (lambda: Problem([Door(f"G{k}") for k in range(1001)], []), "limit of 1,000"),
        (lambda: problem(blockings=[Blocking("G1", "Apron")]), "'Apron' is unlimited"),
        (lambda: problem(precedences=[Precedence("F1", "F9")]), "unknown visit 'F9'"),
        (lambda: problem(precedences=cycle("F1", "F2", "F3")), "form a cycle ('F"),
        (lambda: problem(precedences=cycle("F1")), "form a cycle ('F1', 'F1')"),
        (lambda: problem(precedences=[Precedence("F1", "F2", travel="bus")]), "matrix 'bus'"),
        (lambda: problem(travel_times={"bus": np.ones((2, 2))}), "it needs one row per door"),
        (lambda: problem(travel_times={"bus": np.eye(3) / 2}), "bus[0][0] must be a whole"),
    ],
)
def test_a_fault_is_named(make, message):
    with pytest.raises(InputError, match=re.escape(message)):
        make()


def test_numpy_numbers_and_whole_floats_become_plain_ones():
    visit = Visit("F1", np.int32(5), 60.0, np.float64(20), attributes={"seats": np.int64(180)})
    assert visit == Visit("F1", 5, 60, 20, attributes={"seats": 180})
    assert {type(visit.latest_end), type(visit.attributes["seats"])} == {int}


def test_objects_are_frozen_and_pickle():
    made = problem(costs=[Cost("placement", costs=np.eye(3))], attributes={"day": "Monday"})
    assert made.allowed.all()
    assert pickle.loads(pickle.dumps(made)) == made
    with pytest.raises(attrs.exceptions.FrozenInstanceError):
        made.buffer = 5
    with pytest.raises(TypeError):
        made.attributes["day"] = "Tuesday"
    plan = Plan([Assignment("F1", "G1", 0, 20)], cost=3, breakdown={"delay": 3})
    assert pickle.loads(pickle.dumps(plan)) == plan


def test_a_cost_can_be_copied_with_another_weight():
    assert attrs.evolve(Cost("constant", cost=2), weight=3) == Cost("constant", weight=3, cost=2)


def test_a_clock_counts_elapsed_time_across_a_change_of_the_clocks():
    spring = Clock(datetime(2026, 3, 29, 1), timezone="Europe/Brussels")
    assert spring.text(60) == "2026-03-29T03:00:00+02:00"
    assert spring.time("2026-03-29T04:00") == 120
    with pytest.raises(InputError, match="skip"):
        spring.time("2026-03-29T02:30")
    with pytest.raises(InputError, match="comes twice"):
        spring.time("2026-10-25T02:30")
