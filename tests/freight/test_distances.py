"""Nobody measures the way between two doors that no pallet travels between."""

import pytest

import dockopt
from tests.airport.building import rows
from tests.freight.building import day, errors

UNPLACED = {door: {"x": "", "y": ""} for door in "ABC"}


@pytest.mark.parametrize(
    "matrix",
    [",C,B / A,40,10", ",A / B,10 / C,40", "10,40", "from,to,distance / A,B,10 / C,A,40"],
)
def test_inbound_by_outbound_is_enough(matrix):
    problem = dockopt.load_problem(day(doors=UNPLACED, tables={"distances": rows(matrix)}))
    assert problem.costs[0].options["distances"][0].tolist() == [0, 10, 40]


def test_a_way_that_pallets_may_take_is_needed():
    doors = UNPLACED | {"C": {"mode": "mixed"}}
    (message,) = errors(day(doors=doors, tables={"distances": rows(",B,C / A,10,40")}))
    assert "no value from B to C" in message


def test_congestion_needs_the_neighbours():
    tables, costs = {"distances": rows(",B,C / A,10,40")}, [{"model": "congestion"}]
    assert "are neighbours" in errors(day(doors=UNPLACED, tables=tables, costs=costs))[0]
