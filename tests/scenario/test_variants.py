"""`batch` and `compare` read `--vary` alike, and change an input alike."""

from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest

import dockopt
from dockopt.batch import solve_batch
from dockopt.files.inputs import load_varied
from dockopt.registry.plugins import Registry
from dockopt.scenario.variants import parse_vary

# Two comes 5 minutes after One leaves the whole stand. With a longer buffer it pays 40 at Far.
SPLIT_STAND = """
domain = "airport"
[tables]
flights = [
  { flight = "One", arrival = "06:00", departure = "07:00", allowed_gates = "Big" },
  { flight = "Two", arrival = "07:05", departure = "08:00", allowed_gates = "Half, Far" },
]
gates = [{ gate = "Big" }, { gate = "Half", part_of = "Big" }, { gate = "Far", cost = 40 }]
"""
STANDING = """
domain = "freight"
standing = true
[tables]
doors = [{ door = "A", capacity = 9, x = 0, y = 0 }]
shipments = [{ from = "Lyon", to = "Metz", pallets = 2 }]
"""
QUICK = "--iterations", 20_000, "--workers", 1


@pytest.fixture
def scenario(tmp_path):
    (tmp_path / "scenario.toml").write_text(SPLIT_STAND)
    return tmp_path / "scenario.toml"


def costs(ran):
    return next(line for line in ran.out.splitlines() if line.startswith("Cost")).split()[1:]


def test_a_value_is_json_toml_or_text():
    assert parse_vary(["a=1, null,'x'", " b =2026-03-14,I", "a=true"]) == {
        "a": [1, None, "x", True],
        "b": [date(2026, 3, 14), "I"],
    }


@pytest.mark.parametrize(
    ("vary", "wanted"),
    [
        ({"seed": [1, 2], "buffer": [5, 6]}, [0, 40, 0, 40]),
        ({"buffer": [6], "weights.stands": [2], "apron.cost": [7, 50]}, [14, 80]),
    ],
)
def test_batch_changes_a_scenario_before_its_domain_reads_it(scenario, tmp_path, vary, wanted):
    search = dockopt.Search(iterations=20_000)
    with ThreadPoolExecutor(1) as pool:
        runs = solve_batch([scenario], tmp_path / "out", search=search, vary=vary, executor=pool)
    assert [run.cost for run in runs] == wanted


def test_compare_takes_what_batch_takes(cli, scenario):
    flags = "--vary", "buffer=5,6", "--vary", "weights.stands=2", "--vary", "seed=3"
    assert costs(cli("compare", scenario, *flags, *QUICK)) == ["0", "80"]


def test_compare_edits_a_problem_file(cli, scenario):
    path = scenario.with_name("problem.json")
    dockopt.save_problem(load_varied(scenario, {"buffer": 6}, Registry()), path)
    assert costs(cli("compare", path, "--vary", "weights.stands=1,3", *QUICK)) == ["40", "120"]
    assert "unknown setting" in cli("compare", path, "--vary", "apron.cost=1").err


def test_the_buffer_varies_even_if_the_domain_has_no_such_setting(scenario):
    scenario.write_text(STANDING)
    assert load_varied(scenario, {"buffer": 3}, Registry()).buffer == 3
    scenario.write_text(f"buffer = 3{STANDING}")
    with pytest.raises(dockopt.InputError, match="unknown setting 'buffer'"):
        dockopt.load_problem(scenario)
