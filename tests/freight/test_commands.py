"""The example as a planner meets it, and `dockopt compare`."""

import re

import pytest

QUICK = "--iterations", 3000, "--workers", 1
PAIR = """
domain = "freight"
floor = { doors = 2, width = 20 }
costs = [{ model = "pallets" }]

[tables]
trucks = [
    { truck = "IN", direction = "in", arrival = "06:00", duration = 20, pinned_door = "D1" },
    { truck = "OUT", direction = "out", arrival = "06:00", duration = 20, pinned_door = "D2", max_wait = 30 },
]
shipments = [{ from = "IN", to = "OUT", pallets = 10 }]
"""  # noqa: E501 - TOML keeps a row on one line


@pytest.fixture
def example(cli, tmp_path):
    assert cli("init", "freight", tmp_path).status == 0
    return tmp_path / "scenario.toml"


@pytest.fixture
def pair(tmp_path):
    """Ten pallets go straight across the floor."""
    (tmp_path / "pair.toml").write_text(PAIR)
    return tmp_path / "pair.toml"


def row(output, title):
    [line] = [line for line in output.splitlines() if line.startswith(title)]
    return re.split(r"  +", line)[1:]


def test_the_example_solves_and_its_plan_checks(cli, example, tmp_path):
    solved = cli("solve", example, *QUICK, "--out", tmp_path / "plan.xlsx")
    assert (solved.status, "(120 trucks, 40 doors)" in solved.out) == (0, True)
    assert "warning" not in solved.err
    checked = cli("check", example, tmp_path / "plan.xlsx")
    assert checked.status == 0
    assert row(checked.out, "Cost") == row(solved.out, "Cost")
    assert re.search(r"first come, first served: .*% of", checked.out)


def test_errors_in_files_come_together_with_file_and_row(cli, example, tmp_path):
    (tmp_path / "shipments.csv").write_text("from,to,pallets\nIN-99,OUT-01,2\nOUT-02,OUT-01,1\n")
    ran = cli("solve", example)
    assert ran.status == 2
    assert "shipments.csv, row 2, column from: unknown truck 'IN-99'" in ran.err
    assert "shipments.csv, row 3, column from: 'OUT-02' is outbound" in ran.err


def test_compare_sets_the_six_shapes_side_by_side(cli, example):
    ran = cli("compare", example, "--vary", "floor.shape=I,L,T,U,H,X", *QUICK)
    assert (ran.status, row(ran.out, "floor.shape")) == (0, list("ILTUHX"))
    assert len(set(row(ran.out, "Forklift distance"))) == 6


def test_compare_solves_each_combination(cli, pair):
    ran = cli(
        "compare",
        pair,
        "--vary",
        "floor.width=20,30",
        "--vary",
        "costs.pallets.weight=1,0.5",
        *QUICK,
    )
    assert row(ran.out, "floor.width") == ["20, 1", "20, 0.5", "30, 1", "30, 0.5"]
    assert row(ran.out, "Cost") == ["200", "100", "300", "150"]
    assert row(ran.out, "Above the cheapest") == ["100.0%", "0.0%", "200.0%", "50.0%"]


def test_compare_shows_a_value_with_no_plan(cli, pair):
    ran = cli("compare", pair, "--vary", "transfer_speed=1,2", *QUICK)
    assert (ran.status, row(ran.out, "Cost")) == (1, ["no valid plan", "200"])


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ("floor.shape=I,Q", "with floor.shape=Q: "),
        ("floor.shap=I", "did you mean 'shape'?"),
        ("floor.shape", "write --vary NAME=A,B"),
        ("floor.width.x=1", "20 is a single value"),
        ("costs.palets.weight=1", "did you mean 'pallets'?"),
    ],
)
def test_compare_refuses_bad_settings_before_solving(cli, pair, vary, message):
    ran = cli("compare", pair, "--vary", vary)
    assert (ran.status, ran.out, "[1/" in ran.err) == (2, "", False)
    assert message in ran.err
