"""The generator follows the recipe, repeats, and gives only instances that can be solved."""

import pytest

import dockopt
from dockopt import paper


def test_it_follows_the_recipe():
    problem = paper.generate(300, 30, seed=1)
    visits = problem.visits
    windows = [visit.latest_end - visit.earliest_start for visit in visits]
    arrival = {visit.id: visit.earliest_start for visit in visits}
    flows = problem.costs[0].options["flows"]
    assert 1 <= min(arrival.values()) < 20
    assert 680 < max(arrival.values()) <= 700
    assert set(windows) == set(range(45, 75))
    assert [visit.duration for visit in visits] == [7 * window // 10 for window in windows]
    assert {visit.delay_cost for visit in visits} == set(range(10, 15))
    assert {amount for *_, amount in flows} == set(range(6, 61))
    in_order = [[a, b] for a in arrival for b in arrival if arrival[a] < arrival[b]]
    assert [flow[:2] for flow in flows] == in_order


def test_the_terminal_has_the_distances_that_the_paper_gives():
    distances = paper.generate(2, 6).costs[0].options["distances"]
    assert (distances[0][2], distances[0][1], distances[2][1], distances[0][5]) == (1, 3, 4, 5)


def test_des_1_gives_the_classical_problem():
    assert all(v.latest_start == v.earliest_start for v in paper.generate(20, 5, des=1).visits)


@pytest.mark.parametrize("seed", range(5))
def test_even_a_crowded_instance_has_a_plan(seed):
    problem = paper.generate(60, 3, seed=seed, des=0.9)
    assert dockopt.solve(problem, iterations=20_000, workers=1).plan is not None


def test_the_command_writes_the_instance_of_its_seed(cli, tmp_path):
    assert cli("generate", 12, 3, "--seed", 4, "--out", tmp_path / "a.json").status == 0
    written = dockopt.load_problem(tmp_path / "a.json")
    assert written == paper.generate(12, 3, seed=4)
    assert written.visits != paper.generate(12, 3, seed=5).visits


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((0, 3), "flights must be at least 1"),
        ((10**6, 3), "flights must be at most 3000"),
        ((5, 0), "gates must be at least 1"),
        ((5, 3, "--des", 70), "des must be at most 1"),
    ],
)
def test_bad_arguments_write_nothing(arguments, message, cli, tmp_path):
    ran = cli("generate", *arguments, "--out", tmp_path / "a.json")
    assert (ran.status, list(tmp_path.iterdir())) == (2, [])
    assert message in ran.err
