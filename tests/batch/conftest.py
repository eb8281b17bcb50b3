"""Small days to solve, and an executor that costs no start-up."""

import csv
from concurrent.futures import ThreadPoolExecutor

import pytest

import dockopt
from dockopt.batch import solve_batch
from dockopt.testing import sample_problem

QUICK = dockopt.Search(iterations=300)


def summary(out):
    with (out / "summary.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def days(tmp_path):
    paths = [tmp_path / f"day{seed}.json" for seed in range(2)]
    for seed, path in enumerate(paths):
        dockopt.save_problem(sample_problem(seed), path)
    return paths


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def batch(out):
    with ThreadPoolExecutor(1) as executor:
        yield lambda inputs, **given: solve_batch(
            inputs, out, **{"search": QUICK, "executor": executor} | given
        )
