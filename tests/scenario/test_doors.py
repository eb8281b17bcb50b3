"""Distances, closures and matching rules: what every domain asks about its doors."""

import numpy as np
import pytest

from dockopt import InputError
from dockopt.tables import Column, Scenario, fits, point_distances
from tests.scenario.reading import scenario_with, values, workbook

DISTANCES = [[0, 2, 3.5], [2, 0, 1], [3.5, 1, 0]]


@pytest.mark.parametrize("ids", ["ABC", "123"])
@pytest.mark.parametrize(
    "content",
    [
        ",{0},{1},{2}\n{0},0,2,3.5\n{1},2,0,1\n{2},3.5,1,0",
        "Metres\n\ngate;{2};{0};{1};;note\n{1};1;2;0\n{2};0;3,5;1\n{0};3,5;0;2",
        "{2},{1},{0},\n3.5,2,0,{0}\n0,1,3.5,{2}\n1,0,2,{1}",
        "{2},{0},{1}\n0,3.5,1\n3.5,0,2\n1,2,0",
        "{1},0,2,1\n{0},2,0,3.5\n{2},1,3.5,0",
        "0,2,3.5\n2,0,1\n3.5,1,0",
        ",{0},{1},{2}\n{0},,2,3.5\n{1},,,1\n{2},,,",
        "From,To,Distance\n{0},{1},2\n{2},{0},3.5\n{1},{2},1",
    ],
)
def test_each_form_of_matrix(tmp_path, content, ids):
    scenario = scenario_with(tmp_path, content.format(*ids))
    found = scenario.matrix("t", list(ids), "door")
    scenario.raise_errors()
    assert found.tolist() == DISTANCES


def test_gaps_in_a_matrix(tmp_path):
    content, ids = ",A,B\nA,8,2\nB,3,8", list("ABC")
    filled = scenario_with(tmp_path, content, {"missing": 9}).matrix("t", ids, "door")
    assert filled.tolist() == [[8, 2, 9], [3, 8, 9], [9, 9, 0]]
    scenario = scenario_with(tmp_path, content)
    assert np.isnan(scenario.matrix("t", ids, "door", optional=["C"])[2]).all()
    scenario.matrix("t", ids, "door")
    with pytest.raises(InputError, match="no value from A to C, B to C"):
        scenario.raise_errors()


def test_a_matrix_as_rows(tmp_path):
    scenario = scenario_with(tmp_path, "x,A,B\nA,0,2\nB,,0", {"matrix": "n"})
    assert values(scenario, [Column("from"), Column("to"), Column("n", "whole")]) == [("A", "B", 2)]


def test_links_give_shortest_paths(tmp_path):
    content = "from,to,distance,one_way\na,Hall,1,\nhall,B,2,\nA,B,9,\nB,A,1,yes"
    scenario = scenario_with(tmp_path, content)
    assert scenario.network("t", ["A", "B"], "door").tolist() == [[0, 3], [1, 0]]
    scenario.network("t", ["A", "B", "C"], "door")
    with pytest.raises(InputError, match="to and from door C;"):
        scenario.raise_errors()


def test_a_misspelt_junction_is_pointed_out(tmp_path, caplog):
    scenario = scenario_with(tmp_path, "from,to,distance\nA,hall,1\nhall,B,2\nexit,hal,3")
    scenario.network("t", ["A", "B", "exit"], "place", optional=["exit"])
    assert "only one link has 'hal'" in caplog.text
    with pytest.raises(InputError, match="to and from place exit;"):
        scenario.raise_errors()


def test_a_matrix_on_a_later_sheet(tmp_path):
    content = workbook([[None, "A", "B"], ["A", 0, 2], ["B", 3, 0]])
    found = scenario_with(tmp_path, content, name="t.xlsx").matrix("t", ["A", "B"], "door")
    assert found.tolist() == [[0, 2], [3, 0]]


def test_points():
    assert point_distances([(0, 0), (3, 4)])[0, 1] == 5
    assert point_distances([(0, 0), (3, 4)], "grid")[0, 1] == 7


def test_closures_with_no_date_recur(tmp_path):
    tables = {
        "visits": [{"at": "2026-03-28 10:00"}, {"at": "2026-03-29 10:00"}],
        "doors": [{"door": "A"}, {"door": "B"}],
        "closures": [{"door": "all", "from": "12:00", "to": "12:30"}],
    }
    scenario = Scenario({"tables": tables, "timezone": "Europe/Brussels"}, tmp_path)
    scenario.table("visits", [Column("at", "time")])
    closures = scenario.closures(scenario.table("doors", [Column("door", "id")]), "door")
    assert {(720, 750), (2100, 2130)} <= set(closures["B"])  # The second day is an hour short.


@pytest.mark.parametrize(
    ("test", "expected"),
    [
        ("accepts", [[1, 1, 1], [0, 1, 1], [0, 0, 1], [0, 1, 1]]),
        ("any", [[1, 1, 1], [1, 1, 1], [1, 1, 1], [0, 1, 1]]),
        ("needs", [[1, 1, 0], [0, 1, 0], [1, 1, 1], [0, 1, 0]]),
    ],
)
def test_matching(test, expected):
    assert fits(["d", "D;I", None, "I"], ["D", "D, I", None], test).tolist() == expected


def test_matching_numbers():
    assert fits([30, 40, None], [35, None], "at_most").tolist() == [[1, 1], [0, 1], [1, 1]]
