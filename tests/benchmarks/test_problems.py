"""The readers on samples worked out by hand, and the generators' promises."""

import pytest

import dockopt
from benchmarks.catalogue import DEFAULT, HEADLINES, ROWS, chosen_rows
from benchmarks.problems import days, docks, formats
from benchmarks.problems.airports import transfer_minutes
from dockopt import Assignment, InputError, Plan


@pytest.fixture
def sample(tmp_path):
    def write(text):
        (path := tmp_path / "sample.txt").write_text(text)
        return path

    return write


def checked(problem, *stays):
    return dockopt.check(problem, Plan([Assignment(*stay) for stay in stays]))


def test_qaplib_keeps_direction_and_diagonal(sample):
    problem = formats.qaplib(sample("2\n\n1 2\n3 0\n\n5 7\n11 13"))
    found = checked(problem, ("V0", "D1", 0, 1), ("V1", "D0", 0, 1))
    assert found.cost == 1 * 13 + 2 * 11 + 3 * 7


def test_airland_prices_targets_and_keeps_separations(sample):
    problem = formats.airland(sample("2 0\n0 10 20 40 2 3\n99999 8\n0 10 22 40 5 7\n4 99999"), 1)
    found = checked(problem, ("P1", "R1", 17, 18), ("P2", "R1", 25, 26))
    assert (found.valid, found.cost) == (True, 3 * 2 + 3 * 7)
    assert not checked(problem, ("P1", "R1", 18, 19), ("P2", "R1", 25, 26)).valid
    assert checked(problem, ("P1", "R1", 40, 41), ("P2", "R1", 36, 37)).valid


def test_berths_price_weighted_time_in_port(sample):
    problem = formats.berths(sample("2 2\n1 4\n3 0\n5 99999\n6 9\n50 20\n60 60\n2 1"))
    found = checked(problem, ("S1", "B1", 3, 8), ("S2", "B2", 4, 13))
    assert (found.valid, found.cost) == (True, 2 * (8 - 1) + (13 - 4))
    assert not checked(problem, ("S1", "B1", 2, 7), ("S2", "B2", 4, 13)).valid
    assert not checked(problem, ("S1", "B1", 3, 8), ("S2", "B2", 12, 21)).valid
    assert list(problem.visits[0].doors) == ["B1"]


@pytest.mark.parametrize("text", ["", "2 1 2 3", "<html>"])
def test_a_damaged_file_is_named(sample, text):
    with pytest.raises(InputError, match=r"sample\.txt.*fetch the file again"):
        formats.qaplib(sample(text))


def test_pudong_transfer_minutes():
    assert transfer_minutes("DD", ("T", "North"), ("T", "North")) == 15 + 10
    assert transfer_minutes("DI", ("T", "Center"), ("S", "East")) == 40 + 8 + 20


def test_a_missing_file_says_where_to_get_it(tmp_path):
    (row,) = chosen_rows(["qaplib-nug*"], full=False)
    assert "nug30.dat is missing; get it from the GitHub repository mhahsler" in row.missing(
        tmp_path
    )


def test_the_headlines_are_among_the_default_rows():
    assert set(HEADLINES) <= DEFAULT <= {row.name for row in ROWS}


@pytest.mark.parametrize("make", [days.crowded, days.split_stands, days.solid, docks.crews])
def test_a_generated_problem_follows_its_seed(make):
    assert make(6, 4, seed=1).visits == make(6, 4, seed=1).visits != make(6, 4, seed=2).visits
