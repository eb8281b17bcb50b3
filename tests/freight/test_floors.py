"""Floor plans, against a walk over a grid of the building's floor that knows no aisles."""

import networkx
import numpy as np
import pytest

import dockopt
from dockopt_freight.floors import build_floor, smallest_building
from dockopt_freight.settings import Floor
from tests.freight.building import day

SHAPES = "ILTUHX"
INSIDE_CORNERS = dict(zip(SHAPES, (0, 1, 2, 2, 4, 4), strict=True))


def small(shape):
    """Every door and aisle lies on whole coordinates."""
    return Floor(shape=shape, width=8, door_spacing=2, aisle_offset=2, corner_clearance=4)


def tiles(wings):
    """The building as unit squares, by their lower left corners."""
    return {
        wing.point(along, across)
        for wing in wings
        for along in range(*map(int, wing.along))
        for across in range(*map(int, wing.across))
    }


def around(point, reach):
    steps = range(-reach, reach)
    return {(point[0] + dx, point[1] + dy) for dx in steps for dy in steps}


@pytest.mark.parametrize("shape", SHAPES)
def test_forklifts_take_the_shortest_way_that_stays_inside(shape):
    positions, distances = build_floor(small(shape), 50)
    wings, _ = smallest_building(small(shape), 50)
    floor = tiles(wings)
    clear = {point for point in floor if around(point, 2) <= floor}  # Two from every wall.
    size = int(max(map(max, floor))) + 1
    grid = networkx.grid_2d_graph(size, size).subgraph(clear).copy()
    steps = (2, 0), (-2, 0), (0, 2), (0, -2)
    stops = [({(x + dx, y + dy) for dx, dy in steps} & clear).pop() for x, y in positions]
    walks = [networkx.single_source_shortest_path_length(grid, stop) for stop in stops]
    shortest = np.array([[2 + walk[other] + 2 for other in stops] for walk in walks])
    assert (distances >= shortest).all()
    # Between the two ends of a bridge a forklift keeps to an aisle, where the walk does not.
    low, high = wings[1].across if shape in "UH" else (0, 0)
    on_bridge = np.array([low + 2 < y < high - 2 for _, y in positions])
    assert (distances == shortest)[~np.outer(on_bridge, on_bridge)].all()


@pytest.mark.parametrize("shape", SHAPES)
def test_doors_are_on_outer_walls_and_clear_of_inside_corners(shape):
    wings, bays = smallest_building(small(shape), 50)
    floor = tiles(wings)
    corners = [point for point in around((0, 0), 70) if len(around(point, 1) & floor) == 3]
    assert len(corners) == INSIDE_CORNERS[shape]
    for bay in bays:
        assert len(around(bay.position, 1) & floor) == 2
        assert all(np.abs(np.subtract(bay.position, corner)).max() >= 4 for corner in corners)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("count", [1, 2, 7, 61])
@pytest.mark.parametrize("sizes", [{}, {"width": 17.3, "door_spacing": 3.7, "aisle_offset": 8.65}])
def test_any_count_of_doors_gets_a_connected_floor(shape, count, sizes):
    positions, distances = build_floor(Floor(shape=shape, **sizes), count)
    assert len(set(positions)) == count
    along_axes = np.abs(np.array(positions)[:, None] - positions).sum(axis=2)
    assert (distances >= along_axes - 1e-4).all()


def test_an_i_is_numbered_up_one_wall_and_down_the_other():
    scenario = day(floor={"doors": 6, "width": 20, "door_spacing": 4, "aisle_offset": 2})
    del scenario["tables"]["doors"]
    problem = dockopt.load_problem(scenario)
    places = [(2, 0), (6, 0), (10, 0), (10, 20), (6, 20), (2, 20)]
    assert {door.id: door.position for door in problem.doors} == {
        f"D{number}": place for number, place in enumerate(places, 1)
    }
    assert problem.costs[0].options["distances"][0].tolist() == [4, 8, 12, 28, 24, 20]
