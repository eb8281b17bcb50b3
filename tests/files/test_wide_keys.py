"""Problem files with durations by door, changeovers, resources and a step between starts."""

import json

import attrs
import pytest

import dockopt
from dockopt import Changeover, InputError, Resource, Search, Use
from tests.generators import random_problem, widened

TRUCK = {"id": "T1", "earliest_start": 0, "latest_end": 300, "duration": 40}
CREWS = {"id": "crews", "capacity": 4, "capacity_changes": [[480, 6]]}
DAY = {
    "format": "dockopt-problem",
    "version": 1,
    "doors": [{"id": "D1", "closures": [[100, 300]]}, {"id": "D2"}],
    "visits": [
        TRUCK | {"durations": {"D2": 55}, "kind": "chilled"},
        TRUCK | {"id": "T2", "kind": "dry"},
    ],
    "changeovers": [["chilled", "dry", 20]],
    "resources": [CREWS | {"uses": [{"visit": "T1", "amount": 2}]}],
    "costs": [{"model": "punctuality", "targets": [["T1", 120, 3, 5]]}],
}


def opened(folder, **changes):
    (folder / "day.json").write_text(json.dumps(DAY | changes))
    return dockopt.load_problem(folder / "day.json")


def test_the_keys_open_as_version_1_and_take_effect(tmp_path):
    problem = opened(tmp_path)
    assert problem.changeovers == (Changeover("chilled", "dry", 20),)
    assert problem.resources == (Resource("crews", 4, [Use("T1", 2)], capacity_changes=[(480, 6)]),)
    plan = dockopt.solve(problem, iterations=2000, workers=1).plan
    assert (plan.cost, plan["T1"]) == (0, dockopt.Assignment("T1", "D2", 120, 175))


@pytest.mark.parametrize("seed", range(30))
def test_wide_problems_read_back_equal(seed, tmp_path):
    problem = attrs.evolve(widened(seed, random_problem(seed)), search=Search(waiting=seed > 15))
    dockopt.save_problem(problem, tmp_path / "day.json")
    assert dockopt.load_problem(tmp_path / "day.json") == problem


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"visits": [TRUCK | {"durations": {"D3": 5}}]}, "'T1': durations: unknown door 'D3'"),
        ({"changeovers": [{"ahead": "dry"}]}, r"changeovers\[0\]: write it as"),
        ({"resources": [CREWS | {"uses": [{"visit": "T1", "amount": 7}]}]}, "never more than 6"),
        ({"resources": [CREWS | {"uses": [{"visit": "T1", "amout": 1}]}]}, r"uses\[0\].*'amount'"),
        ({"resources": [CREWS | {"uses": [["T1", 1]]}]}, r"'crews': uses\[0\]: expected a set"),
        ({"resources": [{"id": "crews"}]}, r"resources\[0\] 'crews': the key 'capacity' is miss"),
    ],
)
def test_a_bad_value_names_the_file_and_the_place(changes, message, tmp_path):
    with pytest.raises(InputError, match=f"day.json: .*{message}"):
        opened(tmp_path, **changes)
