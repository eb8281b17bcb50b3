"""Each way to describe a terminal gives the distances that a ruler gives."""

import pytest

import dockopt
from tests.airport.building import airport

FLIGHT = "flight,arrival,departure,arriving_passengers,departing_passengers / F,10:00,11:00,1,1"
FOUR = "gate / A / B / C / D"


def walks(**given):
    options = airport(flights=FLIGHT, **given).costs[0].options
    return options["distances"].tolist(), options["entrance_distances"], options["exit_distances"]


def test_walkways_with_a_bus_and_a_split_stand():
    between, entrance, exit_ = walks(
        gates="gate,bus_distance,part_of / A,, / AL,,A / R,500, / S,600,",
        walkways="from,to,distance / Entrance,hall,10 / exit,hall,20 / bus,hall,5 / hall,A,100",
    )
    assert between[1] == [0, 0, 605, 705]
    assert between[2] == [605, 605, 1000, 1100]
    assert (entrance, exit_) == ([110, 110, 515, 615], [120, 120, 525, 625])


def test_a_matrix_may_hold_the_entrance():
    found = walks(gates="gate / 1 / 2", distances=",1,2,entrance / 1,0,7,3 / 2,7,0,4")
    assert found == ([[0, 7], [7, 0]], [3, 4], [3, 4])


@pytest.mark.parametrize(("metric", "far"), [("straight", 50), ("grid", 70)])
def test_coordinates(metric, far):
    found = walks(gates="gate,x,y / A,0,0 / B,-30,40", entrance=[0, 0], metric=metric)
    assert found == ([[0, far], [far, 0]], [0, far], [0, far])


@pytest.mark.parametrize(
    ("layout", "from_first", "entrance"),
    [
        ({"shape": "linear"}, [0, 80, 130, 180], [240, 190, 190, 240]),
        ({"shape": "pier"}, [0, 30, 80, 80], [215, 215, 265, 265]),
        ({"shape": "pier", "piers": 2}, [0, 30, 380, 380], [340] * 4),
        ({"shape": "satellite"}, [0, 30, 80, 80], [190] * 4),
        ({"shape": "satellite", "piers": 2}, [0, 30, 280, 280], [165, 165, 415, 415]),
    ],
)
def test_standard_layouts(layout, from_first, entrance):
    between, found, _ = walks(gates=FOUR, layout=layout)
    assert (between[0], found) == (from_first, entrance)


def test_bags_take_the_roads():
    problem = airport(
        flights=FLIGHT,
        gates="gate / A / B",
        transfers="from,to,bags / F,F,1",
        roads="from,to,distance / A,sorter,4 / sorter,B,5",
    )
    assert problem.costs[0].options["distances"].tolist() == [[0, 9], [9, 0]]


def test_a_cost_without_distances_says_how_to_give_them():
    with pytest.raises(dockopt.InputError, match="add the table walkways or distances"):
        airport(
            flights=FLIGHT,
            gates=FOUR,
            transfers="from,to,passengers / F,F,1",
            costs=[{"model": "passengers"}],
        )
