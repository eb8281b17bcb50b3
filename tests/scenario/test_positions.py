"""At 60 degrees north, a degree of latitude is 111,412 m and one of longitude 55,800 m."""

import pytest

import dockopt
from tests.airport.building import rows

FLIGHTS = rows("flight,arrival,departure,arriving_passengers / X,09:00,10:00,1")
CELLS = " / N,60.002,10 / E,60,10.003"


def walks(gates, entrance, **settings):
    tables = {"flights": FLIGHTS, "gates": {"data": rows(gates), **settings}}
    problem = dockopt.load_problem({"domain": "airport", "entrance": entrance, "tables": tables})
    return problem.costs[0].options["exit_distances"]


@pytest.mark.parametrize(
    ("gates", "columns"),
    [
        ("gate,Latitude,Longitude" + CELLS, {}),
        ("gate,lat (deg),lng (deg)" + CELLS, {}),
        ("gate,lat,lon" + CELLS, {"x": "lon", "y": "lat"}),
        ("gate,lat,lon" + CELLS, {"x": "lat", "y": "lon"}),
        ("gate,y,x" + CELLS, {}),
        ("gate,lat,lon / N,60°00'07.2\"N,10°E / E,60°N,10°00'10.8\"E", {}),
    ],
)
@pytest.mark.parametrize("entrance", [[10, 60], [60, 10]])
def test_degrees_become_metres(gates, columns, entrance):
    assert walks(gates, entrance, columns=columns) == pytest.approx([222.8, 167.4], abs=0.1)


def test_metres_stay_metres():
    assert walks("gate,x,y,lat,lon / A,3,4,60,10 / B,6,8,60,10.1", [0, 0]) == [5, 10]


def test_an_entrance_in_metres_does_not_go_with_degrees():
    with pytest.raises(dockopt.InputError, match="nowhere near"):
        walks("gate,lat,lon" + CELLS, [0, 0])


def test_a_cross_dock_in_degrees():
    tables = {
        "doors": rows("door,lat,lon,capacity / A,-60,-10,5 / B,-60.001,-10,5"),
        "shipments": rows("from,to,pallets / P,Q,1"),
    }
    problem = dockopt.load_problem({"domain": "freight", "standing": True, "tables": tables})
    assert problem.costs[0].options["distances"][0][1] == pytest.approx(111.4, abs=0.1)
